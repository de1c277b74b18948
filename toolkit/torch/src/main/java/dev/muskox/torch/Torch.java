package dev.muskox.torch;

import ai.djl.Device;
import ai.djl.engine.Engine;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.PyTorchStart;
import dev.muskox.core.internal.Text;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Starts DJL's PyTorch engine on first use. */
final class Torch {
    static final String AUTO = "auto";
    private static @Nullable Engine engine;

    private Torch() {}

    static synchronized Engine engine() {
        if (engine == null) {
            engine = PyTorchStart.guarded(() -> Engine.getEngine("PyTorch"));
        }
        return engine;
    }

    static String checked(String device) {
        String name = Text.lower(device.strip());
        if (!name.matches("auto|cpu|gpu(:\\d{1,3})?")) {
            throw new MuskoxException("There is no device " + Text.quote(device) + ". Use auto, cpu, gpu, or gpu:N.");
        }
        return name;
    }

    /** "auto" is what MUSKOX_DEVICE says, or else a GPU if the engine has one. */
    static Device device(String wanted) {
        String setting = Objects.requireNonNullElse(System.getenv("MUSKOX_DEVICE"), "");
        String name = wanted.equals(AUTO) && !setting.isBlank() ? checked(setting) : wanted;
        int gpus = engine().getGpuCount();
        if (name.equals("cpu") || (name.equals(AUTO) && gpus == 0)) {
            return Device.cpu();
        }
        int index = name.contains(":") ? Integer.parseInt(name.substring("gpu:".length())) : 0;
        if (index >= gpus) {
            throw new MuskoxException("The device " + name + " was asked for, but PyTorch finds "
                    + (gpus == 0 ? "no GPU" : "only " + Text.count(gpus, "GPU"))
                    + ". Use cpu or auto, or see \"GPU\" in docs/neural.md.");
        }
        return Device.gpu(index);
    }
}
