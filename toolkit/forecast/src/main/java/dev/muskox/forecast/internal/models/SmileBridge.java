package dev.muskox.forecast.internal.models;

import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.process.MissingLibraryException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import java.util.Arrays;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.data.vector.DoubleVector;
import smile.data.vector.ValueVector;
import smile.regression.DataFrameRegression;

/** Hands columns to Smile, and gives it the BLAS that it expects the system to have. */
public final class SmileBridge {
    private static final String TARGET = "y";
    private static boolean blasLoaded;
    private static String blasFailure = "";

    /** One of Smile's fits. */
    public interface Trainer {
        DataFrameRegression train(Formula formula, DataFrame data);
    }

    private SmileBridge() {}

    public static Predictor fit(Model model, Inputs inputs, double[] targets, Trainer trainer) {
        return Learner.fit(model, inputs, targets, Learner.Scaling.DAMPED, (columns, scaled) -> {
            DataFrameRegression fitted = trainer.train(Formula.lhs(TARGET), frame(columns, scaled));
            Cancellation.check();
            return SmileFits.copy(fitted).orElseThrow();
        });
    }

    static DataFrame frame(double[][] columns, double[] targets) {
        ValueVector[] vectors = new ValueVector[columns.length + 1];
        Arrays.setAll(
                vectors,
                c -> c < columns.length ? new DoubleVector("x" + c, columns[c]) : new DoubleVector(TARGET, targets));
        return new DataFrame(vectors);
    }

    /** macOS has a BLAS built in, and {@code -Dsmile.lib.blas} names another. */
    public static synchronized void loadBlas() {
        if (blasLoaded
                || System.getProperty("smile.lib.blas") != null
                || System.getProperty("os.name").startsWith("Mac")) {
            return;
        }
        System.getProperties()
                .putIfAbsent(
                        "org.bytedeco.javacpp.cachedir",
                        CacheFolder.resolve("openblas").toString());
        try {
            Loader.load(openblas.class);
        } catch (LinkageError e) {
            // A second try would only say that the class is broken.
            blasFailure = blasFailure.isEmpty() ? String.valueOf(e.getMessage()) : blasFailure;
            throw new MissingLibraryException(
                    "Cannot load the bundled OpenBLAS (" + blasFailure
                            + "). Set MUSKOX_CACHE to a folder that can be written and run from.",
                    e);
        }
        // Smile insists on opening a library by name, and then looks among those already loaded. libjava always opens.
        System.setProperty("smile.lib.blas", "java");
        System.setProperty("smile.lib.lapack", "java");
        // Fits run side by side, and one thread each also keeps the sums in the same order on every machine.
        openblas.blas_set_num_threads(1);
        blasLoaded = true;
    }
}
