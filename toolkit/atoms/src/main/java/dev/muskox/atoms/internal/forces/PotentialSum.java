package dev.muskox.atoms.internal.forces;

import dev.muskox.atoms.LiveSystem;
import dev.muskox.atoms.Potential;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Several potentials as one. */
public record PotentialSum(List<Potential> terms) implements Potential {
    @Override
    public double cutoff() {
        return terms.stream().mapToDouble(Potential::cutoff).max().orElse(0);
    }

    @Override
    public void add(LiveSystem system) {
        terms.forEach(term -> term.add(system));
    }

    @Override
    public Set<String> provides() {
        return terms.getFirst().provides().stream()
                .filter(name -> terms.stream().allMatch(term -> term.provides().contains(name)))
                .collect(Collectors.toSet());
    }

    @Override
    public String toString() {
        return terms.stream().map(String::valueOf).collect(Collectors.joining(" + "));
    }
}
