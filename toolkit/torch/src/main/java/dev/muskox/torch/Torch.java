package dev.muskox.torch;

import ai.djl.Device;
import ai.djl.engine.Engine;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.CacheFolder;
import org.jspecify.annotations.Nullable;

/** Starts DJL's PyTorch engine on first use. */
final class Torch {
    private static @Nullable Engine engine;

    private Torch() {}

    static synchronized Engine engine() {
        if (engine == null) {
            // Left alone, DJL reports its use to a server and asks the cloud's metadata service where it runs.
            System.setProperty("OPT_OUT_TRACKING", "true");
            System.getProperties()
                    .putIfAbsent("DJL_CACHE_DIR", CacheFolder.resolve("djl").toString());
            // Fits run side by side, which suits small networks better than splitting each product.
            System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", "1");
            System.getProperties().putIfAbsent("ai.djl.pytorch.num_interop_threads", "1");
            try {
                engine = Engine.getEngine("PyTorch");
            } catch (RuntimeException | LinkageError e) {
                throw new MuskoxException(
                        "Cannot load PyTorch (" + e.getMessage() + "). It is unpacked into "
                                + CacheFolder.resolve("djl")
                                + ", and downloaded for a GPU or a platform other than Linux on x86-64. To stay on the CPU, set MUSKOX_DEVICE=cpu.",
                        e);
            }
        }
        return engine;
    }

    /** A GPU if the engine has one. */
    static Device device() {
        return engine().getGpuCount() > 0 && !"cpu".equals(System.getenv("MUSKOX_DEVICE"))
                ? Device.gpu()
                : Device.cpu();
    }
}
