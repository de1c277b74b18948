package dev.muskox.atoms;

import dev.muskox.atoms.internal.files.StructureFiles;
import dev.muskox.atoms.internal.forces.EnergyOnly;
import dev.muskox.atoms.internal.forces.PotentialSum;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A model of the energy. Your own needs {@link #cutoff} and {@link #add}, and must keep no state: systems are computed side by side.
 *
 * {@snippet :
 * Structure computed = lennardJones(0.05, 2.5, 8).plus(ewald(8, 1e-6)).compute(salt);
 * }
 */
public interface Potential extends Serializable {
    /** How far its pairs reach, or 0 if it has none. */
    double cutoff();

    /** Adds its share to the system's energy, forces and, if that is wanted, stress. */
    void add(LiveSystem system);

    /** Which of "energy", "forces" and "stress" it gives. */
    default Set<String> provides() {
        return Set.of(Structure.ENERGY, Structure.FORCES, Structure.STRESS);
    }

    /** The sum is flat however it is built, and its terms share one neighbour list. */
    default Potential plus(Potential other) {
        return new PotentialSum(
                Stream.concat(terms().stream(), other.terms().stream()).toList());
    }

    /** Gives energies alone, for every term of a sum. A TorchScript model then needs no gradient. */
    default Potential withoutForces() {
        return new EnergyOnly(this);
    }

    default List<Potential> terms() {
        return List.of(this);
    }

    /** The structure with its energy and forces, and its stress if it has a volume. */
    default Structure compute(Structure structure) {
        var system = new LiveSystem(structure);
        system.use(this, 0, true);
        system.compute();
        system.requireFinite();
        return system.snapshot();
    }

    default Batch compute(Batch batch) {
        try (var progress = new Progress("Computing", batch.size())) {
            return Batch.of(Parallel.map(batch.size(), index -> {
                Structure computed =
                        StructureFiles.within("Structure " + batch.get(index).id(), () -> compute(batch.get(index)));
                progress.advance(1);
                return computed;
            }));
        }
    }
}
