package dev.muskox.forecast.internal.models;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.UserPaths;
import io.github.metarank.lightgbm4j.LGBMBooster;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Loads LightGBM's native library on first use. */
public final class LightGbmLibrary {
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";
    /** Empty once it is loaded. The wrapper tries only once. */
    private static @Nullable String failure;

    private LightGbmLibrary() {}

    public static synchronized void load() {
        if (failure == null) {
            OpenMp.provide();
            failure = unpackAndLoad();
        }
        if (!failure.isEmpty()) {
            throw new MuskoxException("Cannot load LightGBM (" + failure + "). " + remedy(failure)
                    + "The model smile-boosted needs no native library.");
        }
    }

    private static String remedy(String reason) {
        return reason.matches("(?s).*lib(g|i?)omp.*")
                ? "It needs OpenMP: run \"apt install libgomp1\" or \"brew install libomp\". "
                : reason.contains("dependent libraries")
                        ? "It needs Microsoft's Visual C++ Redistributable. "
                        : reason.contains("failed to map segment")
                                ? "Name a folder that allows programs, with MUSKOX_JAVA_OPTIONS=-Djava.io.tmpdir=FOLDER. "
                                : "";
    }

    /**
     * The wrapper overwrites one fixed file in the temporary folder, which crashes any other process that has it loaded.
     * So for that moment the temporary folder is a private one.
     */
    private static String unpackAndLoad() {
        String shared = System.getProperty(TEMPORARY_FOLDER);
        try {
            File own = Files.createTempDirectory("muskox").toFile();
            own.deleteOnExit();
            System.setProperty(TEMPORARY_FOLDER, own.getPath());
            boolean loaded = LGBMBooster.isNativeLoaded();
            Stream.of(Objects.requireNonNullElse(own.listFiles(), new File[0])).forEach(File::deleteOnExit);
            return loaded ? "" : reason(new File(own, System.mapLibraryName("_lightgbm")));
        } catch (IOException e) {
            return String.valueOf(UserPaths.failure("unpack it in", shared, e).getMessage());
        } catch (LinkageError e) {
            return String.valueOf(e.getMessage());
        } finally {
            System.setProperty(TEMPORARY_FOLDER, shared);
        }
    }

    /** On Linux the wrapper keeps the system's error to itself, so this provokes it again. */
    @SuppressWarnings("restricted")
    private static String reason(File unpacked) {
        if (!unpacked.exists()) {
            return "it has no build for " + System.getProperty("os.name") + " on " + System.getProperty("os.arch")
                    + ", or that could not be unpacked";
        }
        System.load(unpacked.getPath());
        return "its Java binding does not load";
    }
}
