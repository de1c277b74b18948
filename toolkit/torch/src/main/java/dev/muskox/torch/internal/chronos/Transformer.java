package dev.muskox.torch.internal.chronos;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.core.Linear;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The network of Chronos-2 (Ansari and others, arXiv 2510.15821). Each series is cut into patches of 16 values, which become
 * tokens. Each layer attends along time within a series, then across the series at each time. The tokens of the future hold what
 * is known of it, and the target's come out as quantiles. Threads may share one.
 */
public final class Transformer {
    /** The levels of the quantiles that it gives. */
    public static final List<Double> LEVELS = IntStream.rangeClosed(0, 20)
            .mapToObj(i -> i == 0 ? 0.01 : i == 20 ? 0.99 : i / 20.0)
            .toList();

    public static final int LONGEST_CONTEXT = 8192;

    private static final int PATCH = 16;
    private static final int HEAD_SIZE = 64;
    private static final double ROTARY_BASE = 10_000;
    private static final float EPSILON = 1e-6f;
    private static final float UNSEEN = -1e30f;

    private final NDManager manager;
    private final Map<String, NDArray> weights;
    private final int layers;
    private final long width;
    private final long heads;

    public Transformer(Path file, NDManager engine, Device device) {
        manager = engine.newSubManager(device);
        weights = SafeTensors.read(file, manager);
        layers = (int) weights.keySet().stream()
                .filter(name -> name.endsWith("layer.2.mlp.wi.weight"))
                .count();
        if (layers == 0
                || !weights.containsKey("input_patch_embedding.hidden_layer.weight")
                || weight("output_patch_embedding.output_layer.weight")
                                .getShape()
                                .get(0)
                        != (long) PATCH * LEVELS.size()) {
            throw new MuskoxException(file + " does not hold the weights of Chronos-2.");
        }
        width = weight("shared.weight").getShape().get(1);
        heads = weight("encoder.block.0.layer.0.self_attention.q.weight")
                        .getShape()
                        .get(0)
                / HEAD_SIZE;
    }

    private NDArray weight(String name) {
        return Optional.ofNullable(weights.get(name))
                .orElseThrow(() -> new MuskoxException("The weights of Chronos-2 lack " + name + "."));
    }

    /**
     * For each level, the first series' quantiles in the periods after {@code past}.
     *
     * @param series of one length, with NaN for what is not known
     */
    public float[][] quantiles(float[][] series, int past) {
        int ahead = series[0].length - past;
        List<Scaling> scalings =
                Stream.of(series).map(values -> Scaling.of(values, past)).toList();
        float[] out;
        try (NDManager scope = manager.newSubManager()) {
            out = new Pass(scope, series, scalings, past).run();
        }
        float[][] quantiles = new float[LEVELS.size()][ahead];
        for (int level = 0; level < quantiles.length; level++) {
            for (int i = 0; i < ahead; i++) {
                quantiles[level][i] =
                        scalings.getFirst().unscaled(out[(i / PATCH * LEVELS.size() + level) * PATCH + i % PATCH]);
            }
        }
        return quantiles;
    }

    private NDArray linear(NDArray x, String name) {
        return Linear.linear(x, weight(name + ".weight"), weights.get(name + ".bias"))
                .singletonOrThrow();
    }

    private NDArray residualBlock(NDArray x, String name) {
        return linear(Activation.relu(linear(x, name + ".hidden_layer")), name + ".output_layer")
                .addi(linear(x, name + ".residual_layer"));
    }

    private NDArray normalised(NDArray x, String name) {
        return x.div(x.square().mean(new int[] {2}, true).addi(EPSILON).sqrt()).muli(weight(name + ".weight"));
    }

    /** One forecast. Its states are [series, token, width]: the past's patches, a separator, and the future's. */
    private final class Pass {
        private final NDManager scope;
        private final int count;
        private final int pastTokens;
        private final int tokens;
        private final NDArray patches;

        /** 0 where a token has a value, and else so low that none attends to it. */
        private final NDArray hidden;

        private final NDArray cosines;
        private final NDArray sines;

        Pass(NDManager scope, float[][] series, List<Scaling> scalings, int past) {
            this.scope = scope;
            count = series.length;
            pastTokens = Math.ceilDiv(past, PATCH);
            int cut = pastTokens + Math.ceilDiv(series[0].length - past, PATCH);
            tokens = cut + 1;
            float[] cells = new float[count * cut * 3 * PATCH];
            float[] mask = new float[count * tokens];
            for (int s = 0; s < count; s++) {
                Arrays.fill(mask, s * tokens, s * tokens + pastTokens, UNSEEN);
                for (int place = 0; place < cut * PATCH; place++) {
                    // A patch is its 16 times, its values, and whether each is known. Time 0 is the first period ahead.
                    int time = place - pastTokens * PATCH;
                    int at = (s * cut + place / PATCH) * 3 * PATCH + place % PATCH;
                    cells[at] = (float) time / LONGEST_CONTEXT;
                    int index = past + time;
                    if (index >= 0
                            && index < series[s].length
                            && !Float.isNaN(series[s][index])
                            && (s > 0 || time < 0)) {
                        cells[at + PATCH] = scalings.get(s).scaled(series[s][index]);
                        cells[at + 2 * PATCH] = 1;
                        mask[s * tokens + place / PATCH] = 0;
                    }
                }
            }
            patches = scope.create(cells, new Shape(count, cut, 3 * PATCH));
            hidden = scope.create(mask, new Shape(count, tokens));
            cosines = rotation(true);
            sines = rotation(false);
        }

        /** Each number is paired with the one half a head away. The sines carry the sign of the swap. */
        private NDArray rotation(boolean cosine) {
            float[] values = new float[tokens * HEAD_SIZE];
            for (int i = 0; i < values.length; i++) {
                int token = i / HEAD_SIZE;
                double angle = token * Math.pow(ROTARY_BASE, -2.0 * (i % (HEAD_SIZE / 2)) / HEAD_SIZE);
                values[i] =
                        (float) (cosine ? Math.cos(angle) : Math.sin(angle) * (i % HEAD_SIZE < HEAD_SIZE / 2 ? -1 : 1));
            }
            return scope.create(values, new Shape(tokens, HEAD_SIZE));
        }

        float[] run() {
            NDArray embedded = residualBlock(patches, "input_patch_embedding");
            NDArray separator =
                    weight("shared.weight").get(scope, new NDIndex("1:2")).broadcast(count, 1, width);
            NDArray x = NDArrays.concat(
                    new NDList(embedded.get(":, :{}", pastTokens), separator, embedded.get(":, {}:", pastTokens)), 1);
            for (int layer = 0; layer < layers; layer++) {
                Cancellation.check();
                try (NDManager step = scope.newSubManager()) {
                    x.attach(step);
                    x = layer(x, "encoder.block." + layer + ".layer.", layer == layers - 1);
                    x.attach(scope);
                }
            }
            return residualBlock(normalised(x, "encoder.final_layer_norm"), "output_patch_embedding")
                    .toFloatArray();
        }

        /** Of the last layer only the target's future is needed. */
        private NDArray layer(NDArray input, String name, boolean last) {
            int from = last ? pastTokens + 1 : 0;
            NDArray x = alongTime(normalised(input, name + "0.layer_norm"), name + "0.self_attention.", from)
                    .addi(input.get(":, {}:", from));
            x = acrossSeries(normalised(x, name + "1.layer_norm"), name + "1.self_attention.", from)
                    .addi(x);
            x = last ? x.get("0:1") : x;
            return linear(
                            Activation.relu(linear(normalised(x, name + "2.layer_norm"), name + "2.mlp.wi")),
                            name + "2.mlp.wo")
                    .addi(x);
        }

        private NDArray inHeads(NDArray x, String name, int... axes) {
            return linear(x, name).reshape(count, -1, heads, HEAD_SIZE).transpose(axes);
        }

        private NDArray alongTime(NDArray x, String name, int from) {
            NDArray keys = rotated(inHeads(x, name + "k", 0, 2, 1, 3), 0);
            NDArray queries = rotated(inHeads(x.get(":, {}:", from), name + "q", 0, 2, 1, 3), from);
            NDArray mixed =
                    attend(queries, keys, inHeads(x, name + "v", 0, 2, 1, 3), hidden.reshape(count, 1, 1, tokens));
            return linear(mixed.transpose(0, 2, 1, 3).reshape(count, tokens - from, -1), name + "o");
        }

        private NDArray rotated(NDArray x, int from) {
            NDArray swapped = x.get("..., {}:", HEAD_SIZE / 2).concat(x.get("..., :{}", HEAD_SIZE / 2), 3);
            return swapped.muli(sines.get("{}:", from)).addi(x.mul(cosines.get("{}:", from)));
        }

        private NDArray acrossSeries(NDArray x, String name, int from) {
            if (count == 1) {
                return linear(linear(x, name + "v"), name + "o");
            }
            NDArray mixed = attend(
                    inHeads(x, name + "q", 1, 2, 0, 3),
                    inHeads(x, name + "k", 1, 2, 0, 3),
                    inHeads(x, name + "v", 1, 2, 0, 3),
                    hidden.get(":, {}:", from).transpose().reshape(tokens - from, 1, 1, count));
            return linear(mixed.transpose(2, 0, 1, 3).reshape(count, tokens - from, -1), name + "o");
        }

        /** As in T5, the scores are not divided by the root of a head's size. */
        private static NDArray attend(NDArray queries, NDArray keys, NDArray values, NDArray mask) {
            return queries.matMul(keys.swapAxes(2, 3)).addi(mask).softmax(3).matMul(values);
        }
    }
}
