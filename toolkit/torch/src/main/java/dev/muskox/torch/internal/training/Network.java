package dev.muskox.torch.internal.training;

import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.ParameterStore;
import ai.djl.util.Pair;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.process.PyTorchStart;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A DJL block on a device, for as long as it trains or predicts. */
public final class Network implements AutoCloseable {
    private static final int PREDICTION_BATCH = 512;

    final NDManager manager;
    private final Block block;
    private final ParameterStore store;

    private Network(Block block, String device) {
        this.block = block;
        manager = PyTorchStart.engine(device).newBaseManager(PyTorchStart.device(device));
        store = new ParameterStore(manager, false);
        // A new thread takes PyTorch's thread count only once it asks. Until then it uses all cores, and sums in
        // another order.
        JniUtils.getNumThreads();
        // PyTorch's switch is for each thread, and starts on.
        JniUtils.setGradMode(false);
    }

    /** Initialises the block for these inputs, does the work, and frees all native memory. */
    static <T> T use(Block block, String device, List<Feed> inputs, Function<Network, T> work) {
        if (block.getParameters().values().stream().anyMatch(Parameter::isInitialized)) {
            throw new MuskoxException(
                    "The block has been used before. Let the function given to block(...) make a new one each time.");
        }
        Shape[] shapes =
                inputs.stream().map(feed -> new Shape(1).addAll(feed.shape())).toArray(Shape[]::new);
        try (var network = new Network(block, device)) {
            block.initialize(network.manager, DataType.FLOAT32, shapes);
            return work.apply(network);
        } catch (EngineException | IllegalArgumentException | UnsupportedOperationException e) {
            throw new MuskoxException(
                    "The network cannot run on inputs of the shape " + Arrays.toString(shapes)
                            + ", with the batch first: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    /** One array for each output. */
    public static double[][] predict(Block block, Parameters parameters, String device, List<Feed> inputs, int rows) {
        setWeights(block, parameters.values);
        return use(block, device, inputs, network -> {
            DoubleStream.Builder all = DoubleStream.builder();
            try (var batches = new Batches(inputs, Math.min(rows, PREDICTION_BATCH))) {
                batches.forEach(IntStream.range(0, rows).toArray(), network.manager, batch -> {
                    for (float value : network.forward(batch, false).toFloatArray()) {
                        all.add(value);
                    }
                });
            }
            double[] flat = all.build().toArray();
            double[][] outputs = new double[parameters.outputs][rows];
            for (int i = 0; i < flat.length; i++) {
                outputs[i % outputs.length][i / outputs.length] = flat[i];
            }
            return outputs;
        });
    }

    private static void setWeights(Block block, float[][] values) {
        List<Parameter> parameters = block.getParameters().values();
        Supplier<MuskoxException> mismatch =
                () -> new MuskoxException("The saved weights do not fit this block. Pass the block that was trained.");
        if (parameters.size() != values.length) {
            throw mismatch.get();
        }
        for (int i = 0; i < values.length; i++) {
            float[] saved = values[i];
            parameters.get(i).setInitializer((owner, shape, _) -> {
                if (shape.size() != saved.length) {
                    throw mismatch.get();
                }
                return owner.create(saved, shape);
            });
        }
    }

    NDArray forward(NDList inputs, boolean training) {
        return block.forward(store, inputs, training).singletonOrThrow();
    }

    List<NDArray> trainable() {
        return block.getParameters().values().stream()
                .filter(Parameter::requiresGradient)
                .map(Parameter::getArray)
                .toList();
    }

    /** Copies, by the parameters' names. */
    Map<String, float[]> gradients() {
        Map<String, float[]> copies = new LinkedHashMap<>();
        for (Pair<String, Parameter> named : block.getParameters()) {
            if (named.getValue().requiresGradient()) {
                try (NDArray gradient = named.getValue().getArray().getGradient()) {
                    copies.put(named.getKey(), gradient.toFloatArray());
                }
            }
        }
        return copies;
    }

    float[][] weights() {
        return block.getParameters().values().stream()
                .map(parameter -> parameter.getArray().toFloatArray())
                .toArray(float[][]::new);
    }

    @Override
    public void close() {
        manager.close();
    }
}
