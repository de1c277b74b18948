package dev.muskox.atoms.internal.files;

import dev.muskox.atoms.Structure;
import dev.muskox.atoms.Units;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where ASE's files differ from a {@link Structure}. */
final class AseConventions {
    private static final int[] VOIGT = {0, 5, 4, 5, 1, 3, 4, 3, 2};

    private AseConventions() {}

    /** Six numbers are xx, yy, zz, yz, xz and xy. */
    static double[] fullStress(double[] stress) {
        return stress.length == 6
                ? IntStream.of(VOIGT).mapToDouble(i -> stress[i]).toArray()
                : stress;
    }

    /** Momenta are in ASE's own unit of time. */
    static Structure withMomenta(Structure structure, double @Nullable [] momenta) {
        if (momenta == null) {
            return structure;
        }
        double[] masses = structure.masses();
        return structure.withField(
                Structure.VELOCITIES,
                IntStream.range(0, momenta.length)
                        .mapToDouble(i -> momenta[i] / masses[i / 3 % masses.length] / Units.NATURAL_TIME)
                        .toArray());
    }
}
