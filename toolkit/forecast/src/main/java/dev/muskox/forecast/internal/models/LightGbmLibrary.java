package dev.muskox.forecast.internal.models;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.ProcessFolder;
import dev.muskox.core.internal.process.MissingLibraryException;
import dev.muskox.core.internal.process.NativeLibrary;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * LightGBM's C API, on the native library in lightgbm4j's jar. That jar's own loader is not used: it overwrites one fixed file
 * in the temporary folder, which crashes any other process that has it loaded.
 */
public final class LightGbmLibrary {
    private static final int FLOAT32 = 0;
    private static final int ROW_MAJOR = 1;
    private static final int IMPORTANCE_BY_GAIN = 1;
    /** Enough for the text of a few hundred trees. A longer one is asked for again. */
    private static final long USUAL_TEXT_BYTES = 4 << 20;

    private static @Nullable LightGbmLibrary loaded;

    private final NativeLibrary library;

    private LightGbmLibrary(NativeLibrary library) {
        this.library = library;
    }

    public static synchronized LightGbmLibrary load() {
        if (loaded == null) {
            OpenMp.provide();
            try {
                loaded = new LightGbmLibrary(NativeLibrary.open(unpacked()));
            } catch (IOException | MuskoxException | UnsatisfiedLinkError e) {
                String reason = String.valueOf(e.getMessage());
                throw new MissingLibraryException(
                        "Cannot load LightGBM (" + reason + "). " + remedy(reason)
                                + "The model smile-boosted needs no native library.",
                        e);
            }
        }
        return loaded;
    }

    private static Path unpacked() throws IOException {
        String system = System.getProperty("os.name");
        String processor = System.getProperty("os.arch");
        String name = system.startsWith("Mac")
                ? "osx/%s/lib_lightgbm.dylib"
                : system.startsWith("Windows") ? "windows/%s/lib_lightgbm.dll" : "linux/%s/lib_lightgbm.so";
        String resource = "/lightgbm4j/" + name.replace("%s", processor.replace("amd64", "x86_64"));
        try (InputStream bytes = LightGbmLibrary.class.getResourceAsStream(resource)) {
            if (bytes == null) {
                throw new IOException("it has no build for " + system + " on " + processor);
            }
            Path file = Files.createDirectory(ProcessFolder.newPath())
                    .resolve(resource.substring(resource.lastIndexOf('/') + 1));
            Files.copy(bytes, file);
            return file.toAbsolutePath();
        }
    }

    private static String remedy(String reason) {
        if (reason.matches("(?s).*lib(g|i?)omp.*")) {
            return "It needs OpenMP: run \"apt install libgomp1\" or \"brew install libomp\". ";
        }
        if (reason.contains("dependent libraries")) {
            return "It needs Microsoft's Visual C++ Redistributable. ";
        }
        return reason.contains("failed to map segment")
                ? "Name a folder that allows programs, with MUSKOX_JAVA_OPTIONS=-Djava.io.tmpdir=FOLDER. "
                : "";
    }

    /** Grows up to so many trees on a matrix that is laid out row after row, and returns the model as LightGBM's text. */
    String train(float[] matrix, float[] targets, int trees, String options) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment settings = arena.allocateFrom(options);
            MemorySegment result = arena.allocate(ADDRESS);
            call(
                    "LGBM_DatasetCreateFromMat",
                    arena.allocateFrom(JAVA_FLOAT, matrix),
                    FLOAT32,
                    targets.length,
                    matrix.length / targets.length,
                    ROW_MAJOR,
                    settings,
                    MemorySegment.NULL,
                    result);
            MemorySegment data = result.get(ADDRESS, 0);
            try {
                call(
                        "LGBM_DatasetSetField",
                        data,
                        arena.allocateFrom("label"),
                        arena.allocateFrom(JAVA_FLOAT, targets),
                        targets.length,
                        FLOAT32);
                call("LGBM_BoosterCreate", data, settings, result);
                return grow(result.get(ADDRESS, 0), trees, arena);
            } finally {
                call("LGBM_DatasetFree", data);
            }
        }
    }

    private String grow(MemorySegment booster, int trees, Arena arena) {
        try {
            MemorySegment finished = arena.allocate(JAVA_INT);
            for (int tree = 0; tree < trees && finished.get(JAVA_INT, 0) == 0; tree++) {
                call("LGBM_BoosterUpdateOneIter", booster, finished);
                Cancellation.check();
            }
            MemorySegment needed = arena.allocateFrom(JAVA_LONG, USUAL_TEXT_BYTES);
            MemorySegment text;
            do {
                text = arena.allocate(needed.get(JAVA_LONG, 0));
                call("LGBM_BoosterSaveModelToString", booster, 0, 0, IMPORTANCE_BY_GAIN, text.byteSize(), needed, text);
            } while (needed.get(JAVA_LONG, 0) > text.byteSize());
            return text.getString(0);
        } finally {
            call("LGBM_BoosterFree", booster);
        }
    }

    private void call(String function, Object... arguments) {
        if ((int) library.call(function, JAVA_INT, arguments) != 0) {
            throw new MuskoxException("LightGBM failed: " + library.text("LGBM_GetLastError"));
        }
    }
}
