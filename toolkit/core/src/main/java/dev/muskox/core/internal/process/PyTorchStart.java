package dev.muskox.core.internal.process;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.pytorch.jni.LibUtils;
import ai.djl.util.cuda.CudaUtils;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts DJL's PyTorch once, for whichever module needs it first: its CUDA build where that can work, or else the bundled one. */
public final class PyTorchStart {
    public static final String AUTO = "auto";
    /** As CUDA counts versions. DJL has one CUDA build of this PyTorch. */
    private static final int OLDEST_CUDA = 12_080;

    private static @Nullable Engine engine;
    private static String whyCpu = "";
    private static boolean warned;

    private PyTorchStart() {}

    public static String checkedDevice(String device) {
        String name = Text.lower(device.strip());
        if (!name.matches("auto|cpu|gpu(:\\d{1,3})?")) {
            throw new MuskoxException("There is no device " + Text.quote(device) + ". Use auto, cpu, gpu, or gpu:N.");
        }
        return name;
    }

    private static String chosen(String wanted) {
        String setting = Objects.requireNonNullElse(System.getenv("MUSKOX_DEVICE"), "");
        return wanted.equals(AUTO) && !setting.isBlank() ? checkedDevice(setting) : wanted;
    }

    /** "auto" is what MUSKOX_DEVICE says, or else a GPU if one can be used. */
    public static synchronized Device device(String wanted) {
        String name = chosen(wanted);
        int gpus = engine(name).getGpuCount();
        if (name.equals(AUTO) && !whyCpu.isEmpty() && !warned) {
            warned = true;
            Warnings.warn("Neural models run on the CPU. " + whyCpu + " MUSKOX_DEVICE=cpu ends this warning.");
        }
        if (name.equals("cpu") || (name.equals(AUTO) && gpus == 0)) {
            return Device.cpu();
        }
        int index = name.contains(":") ? Integer.parseInt(name.substring("gpu:".length())) : 0;
        if (index >= gpus) {
            throw new MuskoxException(("The device " + name + " was asked for, but PyTorch finds "
                                    + (gpus == 0 ? "no GPU" : "only " + Text.count(gpus, "GPU")) + ". " + whyCpu)
                            .strip()
                    + " Use cpu or auto, or see \"GPU\" in docs/neural.md.");
        }
        return Device.gpu(index);
    }

    /** Why a graphics card that is there is not used. */
    public static synchronized Optional<String> whyCpu() {
        return Optional.of(whyCpu).filter(reason -> !reason.isEmpty());
    }

    /** A process has one build of PyTorch, so the first device that is wanted decides. */
    public static synchronized Engine engine(String wanted) {
        return engine != null ? engine : start(chosen(wanted));
    }

    private static Engine start(String device) {
        // Left alone, DJL reports its use to a server and asks the cloud's metadata service where it runs.
        System.setProperty("OPT_OUT_TRACKING", "true");
        System.getProperties()
                .putIfAbsent("DJL_CACHE_DIR", CacheFolder.resolve("djl").toString());
        // Work runs side by side, which suits small networks better than splitting each product.
        System.getProperties().putIfAbsent("ai.djl.pytorch.num_threads", "1");
        System.getProperties().putIfAbsent("ai.djl.pytorch.num_interop_threads", "1");
        try {
            if (hasCard()) {
                whyCpu = device.equals("cpu")
                        ? "PyTorch was started for the CPU in this process."
                        : obstacle().orElseGet(PyTorchStart::startForCuda);
            }
            if (engine == null) {
                engine = Engine.getEngine("PyTorch");
            }
            return engine;
        } catch (RuntimeException | LinkageError e) {
            Cancellation.check();
            throw new MissingLibraryException(
                    "Cannot load PyTorch (" + reason(e) + "). It is unpacked into "
                            + System.getProperty("DJL_CACHE_DIR") + ", which must allow writing and programs.",
                    e);
        }
    }

    private static Optional<String> obstacle() {
        if (!CudaUtils.hasCuda()) {
            return Optional.of(
                    "There is an NVIDIA card, but no CUDA runtime that can use it. Install CUDA 12.8 or newer, with libcudart on the library path.");
        }
        int version = CudaUtils.getCudaVersion();
        return version >= OLDEST_CUDA
                ? Optional.empty()
                : Optional.of("There is an NVIDIA card, but its CUDA runtime is " + version / 1000 + "."
                        + version % 1000 / 10 + ", and PyTorch needs 12.8 or newer.");
    }

    /** DJL prefers a bundled build, and without one downloads the CUDA build. Returns why that failed, or nothing. */
    private static String startForCuda() {
        Thread thread = Thread.currentThread();
        ClassLoader usual = thread.getContextClassLoader();
        thread.setContextClassLoader(new ClassLoader(Engine.class.getClassLoader()) {
            @Override
            public Enumeration<URL> getResources(String name) throws IOException {
                return name.equals("native/lib/pytorch.properties")
                        ? Collections.emptyEnumeration()
                        : super.getResources(name);
            }
        });
        Warnings.note("Loading PyTorch for CUDA. The first time, that downloads gigabytes.");
        try {
            // Unlike the engine, this can be tried again after a failure.
            LibUtils.loadLibrary();
            engine = Engine.getEngine("PyTorch");
            return "";
        } catch (RuntimeException | LinkageError e) {
            Cancellation.check();
            return "There is an NVIDIA card, but PyTorch's CUDA build did not load (" + reason(e) + ").";
        } finally {
            thread.setContextClassLoader(usual);
        }
    }

    private static String reason(Throwable failed) {
        Throwable first = failed;
        while (first.getCause() != null) {
            first = first.getCause();
        }
        return first instanceof IOException ? first.toString() : String.valueOf(first.getMessage());
    }

    private static boolean hasCard() {
        return Programs.ask(10, "nvidia-smi", "-L").orElse("").lines().anyMatch(line -> line.startsWith("GPU"));
    }
}
