package dev.muskox.torch;

import ai.djl.Device;
import ai.djl.engine.Engine;
import dev.muskox.core.internal.PyTorchStart;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Starts DJL's PyTorch engine on first use. */
final class Torch {
    static final String AUTO = PyTorchStart.AUTO;
    private static @Nullable Engine engine;

    private Torch() {}

    static synchronized Engine engine() {
        if (engine == null) {
            engine = PyTorchStart.guarded(() -> Engine.getEngine("PyTorch"));
        }
        return engine;
    }

    static Device device(String wanted) {
        OptionalInt gpu = PyTorchStart.gpu(wanted, engine().getGpuCount());
        return gpu.isPresent() ? Device.gpu(gpu.getAsInt()) : Device.cpu();
    }
}
