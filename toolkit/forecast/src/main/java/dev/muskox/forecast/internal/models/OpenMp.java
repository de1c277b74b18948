package dev.muskox.forecast.internal.models;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CacheFolder;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;

/** Lends LightGBM the OpenMP in PyTorch's jar, where the system has none. */
final class OpenMp {
    /** By PyTorch's platform, the name that LightGBM asks for, where PyTorch's copy answers to it too. */
    private static final Map<String, String> NAMES =
            Map.of("linux-x86_64", "libgomp.so.1", "osx-aarch64", "/opt/homebrew/opt/libomp/lib/libomp.dylib");

    private OpenMp() {}

    /** If this fails, loading LightGBM says what is missing. */
    static void provide() {
        var pyTorch = new Properties();
        try (InputStream description = OpenMp.class.getResourceAsStream("/native/lib/pytorch.properties")) {
            if (description != null) {
                pyTorch.load(description);
            }
            String platform = pyTorch.getProperty("classifier", "");
            String name = NAMES.get(platform);
            if (name == null || loads(name)) {
                return;
            }
            for (String library : pyTorch.getProperty("libraries", "").split(",", -1)) {
                if (library.matches("libg?omp.*")) {
                    loads(unpacked("/pytorch/" + pyTorch.getProperty("flavor") + "/" + platform, library)
                            .toString());
                }
            }
        } catch (IOException | MuskoxException e) {
            // The cache cannot be written.
        }
    }

    private static Path unpacked(String folder, String library) throws IOException {
        Path file = CacheFolder.resolve("openmp").resolve(library);
        try (InputStream bytes = OpenMp.class.getResourceAsStream(folder + "/" + library)) {
            if (bytes != null && !Files.exists(file)) {
                AtomicFiles.write(file, bytes.readAllBytes());
            }
        }
        return file;
    }

    @SuppressWarnings("restricted")
    private static boolean loads(String library) {
        try {
            SymbolLookup _ = SymbolLookup.libraryLookup(library, Arena.global());
            return true;
        } catch (IllegalArgumentException absent) {
            return false;
        }
    }
}
