package dev.muskox.atoms.internal.forces;

import dev.muskox.arrays.NdArray;
import dev.muskox.atoms.internal.files.Npz;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** The reference values of DFT-D3, in atomic units, from the {@code dftd3_params.npz} of the Python package torch-dftd. */
public final class D3Tables implements Serializable {
    public static final int ELEMENTS = 95;
    public static final int REFERENCES = 5;

    public final double[] covalentRadii;
    /** The root of the ratio of the fourth and second moments, scaled so that C8 is 3 C6 times those of both atoms. */
    public final double[] multipoles;
    /** By both elements and both references: C6, and the two coordination numbers. */
    private final double[] references;

    public D3Tables(Path file) {
        if (!Files.exists(file)) {
            throw new MuskoxException("D3 needs its tables, and " + file
                    + " does not exist. Name a dftd3_params.npz, or get it with \"./muskox atoms fetch-d3\".");
        }
        Map<String, NdArray> arrays = Npz.read(file);
        BiFunction<String, Integer, double[]> table = (name, count) -> Optional.ofNullable(arrays.get(name))
                .filter(array -> array.size() == count)
                .orElseThrow(() -> new MuskoxException(
                        file + " is not torch-dftd's dftd3_params.npz: it needs " + count + " values of " + name + "."))
                .toDoubles();
        covalentRadii = table.apply("rcov", ELEMENTS);
        multipoles = table.apply("r2r4", ELEMENTS);
        references = table.apply("c6ab", ELEMENTS * ELEMENTS * REFERENCES * REFERENCES * 3);
    }

    /** Not above 0 for a reference that does not exist. */
    public double c6(int first, int second, int firstReference, int secondReference) {
        return references[
                3 * (((first * ELEMENTS + second) * REFERENCES + firstReference) * REFERENCES + secondReference)];
    }

    public double coordination(int element, int reference) {
        return references[3 * (((element * ELEMENTS + element) * REFERENCES + reference) * REFERENCES + reference) + 1];
    }

    /** Where they are looked for if none are named. */
    public static Path cached() {
        return CacheFolder.resolve("dftd3_params.npz");
    }
}
