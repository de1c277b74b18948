package dev.muskox.forecast.internal.models;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.UserPaths;
import io.github.metarank.lightgbm4j.LGBMBooster;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import java.util.stream.Stream;

/** Loads LightGBM's native library on first use. */
final class LightGbmLibrary {
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";
    private static final String REMEDY =
            "Cannot load LightGBM, which needs OpenMP: run \"apt install libgomp1\" or \"brew install libomp\". The model smile-boosted needs neither.";
    private static boolean loaded;

    private LightGbmLibrary() {}

    /**
     * The wrapper overwrites one fixed file in the temporary folder, which crashes any other process that has it loaded.
     * So for that moment the temporary folder is a private one.
     */
    static synchronized void load() {
        if (loaded) {
            return;
        }
        String shared = System.getProperty(TEMPORARY_FOLDER);
        try {
            File own = Files.createTempDirectory("muskox").toFile();
            own.deleteOnExit();
            System.setProperty(TEMPORARY_FOLDER, own.getPath());
            loaded = LGBMBooster.isNativeLoaded();
            Stream.of(Objects.requireNonNullElse(own.listFiles(), new File[0])).forEach(File::deleteOnExit);
        } catch (IOException e) {
            throw UserPaths.failure("unpack LightGBM in", shared, e);
        } catch (LinkageError e) {
            throw new MuskoxException(REMEDY, e);
        } finally {
            System.setProperty(TEMPORARY_FOLDER, shared);
        }
        if (!loaded) {
            throw new MuskoxException(REMEDY);
        }
    }
}
