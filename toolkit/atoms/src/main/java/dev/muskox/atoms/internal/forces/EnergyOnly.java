package dev.muskox.atoms.internal.forces;

import dev.muskox.atoms.LiveSystem;
import dev.muskox.atoms.Potential;
import dev.muskox.atoms.Structure;
import java.util.Set;

/** A potential whose forces and stress nobody wants. */
public record EnergyOnly(Potential model) implements Potential {
    @Override
    public double cutoff() {
        return model.cutoff();
    }

    @Override
    public void add(LiveSystem system) {
        model.add(system);
    }

    @Override
    public Set<String> provides() {
        return Set.of(Structure.ENERGY);
    }

    @Override
    public String toString() {
        return model + ", without forces";
    }
}
