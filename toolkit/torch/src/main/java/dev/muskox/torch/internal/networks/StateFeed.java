package dev.muskox.torch.internal.networks;

import ai.djl.ndarray.types.Shape;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.numbers.Scaler;
import dev.muskox.torch.internal.training.Feed;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Latent states from a store, standardised for each channel and level. Those that fit in a budget are read only once. */
final class StateFeed implements Feed {
    private static final int SAMPLED_STATES = 64;
    private static final int MOST_KEPT_VALUES = 32 << 20;

    /** Reads states one after another into an array. */
    public interface Reader {
        void read(int[] states, float[] values);
    }

    final Scaler scaler;
    private final Reader reader;
    private final Shape shape;
    private final int length;

    /** For each row its state, or -1 for none, which counts as the mean. */
    private final int[] states;

    private final Map<Integer, float[]> kept = new HashMap<>();
    private float[] scratch = {};

    /** {@code cut} is channels, levels, rows and columns. Without a scaler, one is fitted on some of these states. */
    StateFeed(Reader reader, int[] cut, int[] states, @Nullable Scaler scaler) {
        this.reader = reader;
        this.states = states;
        shape = new Shape((long) cut[0] * cut[1], cut[2], cut[3]);
        length = Math.toIntExact(shape.size());
        this.scaler = scaler != null ? scaler : sampledScaler(reader, states, (int) shape.head(), length);
    }

    private static Scaler sampledScaler(Reader reader, int[] states, int planes, int length) {
        int[] present =
                IntStream.of(states).filter(state -> state >= 0).distinct().toArray();
        int cells = length / planes;
        double[] counts = new double[planes];
        double[] means = new double[planes];
        double[] squares = new double[planes];
        float[] values = new float[length];
        // Drawn by chance, since even steps could always meet the same hour of the day.
        for (int index : new SplittableRandom(0)
                .ints(0, Math.max(1, present.length))
                .limit(Math.min(SAMPLED_STATES, present.length))
                .toArray()) {
            Cancellation.check();
            reader.read(new int[] {present[index]}, values);
            for (int plane = 0; plane < planes; plane++) {
                for (int i = plane * cells; i < (plane + 1) * cells; i++) {
                    if (Float.isFinite(values[i])) {
                        counts[plane]++;
                        means[plane] += values[i];
                        squares[plane] += (double) values[i] * values[i];
                    }
                }
            }
        }
        Arrays.setAll(means, plane -> means[plane] / Math.max(1, counts[plane]));
        Arrays.setAll(
                squares,
                plane -> Math.sqrt(
                        Math.max(0, squares[plane] / Math.max(1, counts[plane]) - means[plane] * means[plane])));
        return new Scaler(means, squares);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public boolean isSlow() {
        return true;
    }

    @Override
    public void put(int[] rows, FloatBuffer batch) {
        int[] unread = IntStream.of(rows)
                .map(row -> states[row])
                .filter(state -> state >= 0 && !kept.containsKey(state))
                .sorted()
                .distinct()
                .toArray();
        if (unread.length > 0) {
            scratch = scratch.length == unread.length * length ? scratch : new float[unread.length * length];
            reader.read(unread, scratch);
        }
        for (int i = 0; i < unread.length; i++) {
            standardise(i * length);
            if ((kept.size() + 1L) * length <= MOST_KEPT_VALUES) {
                kept.put(unread[i], Arrays.copyOfRange(scratch, i * length, (i + 1) * length));
            }
        }
        for (int row : rows) {
            int fresh = Arrays.binarySearch(unread, states[row]);
            if (fresh >= 0) {
                batch.put(scratch, fresh * length, length);
            } else {
                batch.put(Objects.requireNonNullElseGet(kept.get(states[row]), () -> new float[length]));
            }
        }
    }

    private void standardise(int start) {
        int cells = length / (int) shape.head();
        for (int plane = 0; plane < shape.head(); plane++) {
            float mean = (float) scaler.mean(plane);
            float factor = scaler.deviation(plane) > 1e-6 * Math.abs(mean) ? (float) (1 / scaler.deviation(plane)) : 0;
            for (int i = start + plane * cells; i < start + (plane + 1) * cells; i++) {
                scratch[i] = Float.isFinite(scratch[i]) ? (scratch[i] - mean) * factor : 0;
            }
        }
    }
}
