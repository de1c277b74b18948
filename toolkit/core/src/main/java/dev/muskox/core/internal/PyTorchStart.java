package dev.muskox.core.internal;

import dev.muskox.core.MuskoxException;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** What has to be set before DJL loads PyTorch, for each module that may be the first to. */
public final class PyTorchStart {
    public static final String AUTO = "auto";

    private PyTorchStart() {}

    public static String checkedDevice(String device) {
        String name = Text.lower(device.strip());
        if (!name.matches("auto|cpu|gpu(:\\d{1,3})?")) {
            throw new MuskoxException("There is no device " + Text.quote(device) + ". Use auto, cpu, gpu, or gpu:N.");
        }
        return name;
    }

    /** Which of so many GPUs to use; empty is the CPU. "auto" is what MUSKOX_DEVICE says, or else a GPU if there is one. */
    public static OptionalInt gpu(String wanted, int gpus) {
        String setting = Objects.requireNonNullElse(System.getenv("MUSKOX_DEVICE"), "");
        String name = wanted.equals(AUTO) && !setting.isBlank() ? checkedDevice(setting) : wanted;
        if (name.equals("cpu") || (name.equals(AUTO) && gpus == 0)) {
            return OptionalInt.empty();
        }
        int index = name.contains(":") ? Integer.parseInt(name.substring("gpu:".length())) : 0;
        if (index >= gpus) {
            throw new MuskoxException("The device " + name + " was asked for, but PyTorch finds "
                    + (gpus == 0 ? "no GPU" : "only " + Text.count(gpus, "GPU"))
                    + ". Use cpu or auto, or see \"GPU\" in docs/neural.md.");
        }
        return OptionalInt.of(index);
    }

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
