package dev.muskox.core.internal;

import dev.muskox.core.MuskoxException;
import java.util.function.Supplier;

/** What has to be set before DJL loads PyTorch, for each module that may be the first to. */
public final class PyTorchStart {
    private PyTorchStart() {}

    public static <T> T guarded(Supplier<T> load) {
        // Left alone, DJL reports its use to a server and asks the cloud's metadata service where it runs.
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.getProperties()
                .putIfAbsent("DJL_CACHE_DIR", CacheFolder.resolve("djl").toString());
        // Work runs side by side, which suits small networks better than splitting each product.
        System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", "1");
        System.getProperties().putIfAbsent("ai.djl.pytorch.num_interop_threads", "1");
        try {
            return load.get();
        } catch (RuntimeException | LinkageError e) {
            throw new MuskoxException(
                    "Cannot load PyTorch (" + e.getMessage() + "). It is unpacked into " + CacheFolder.resolve("djl")
                            + ", and downloaded for a GPU or a platform other than Linux on x86-64. To stay on the CPU, set MUSKOX_DEVICE=cpu.",
                    e);
        }
    }
}
