package dev.muskox.weather;

import dev.muskox.arrays.NdArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.weather.internal.latents.LatentStore;
import java.time.Instant;
import java.util.Arrays;

/** One weather state, the market's values at the time that it is valid for, and where it came from. */
public final class LatentSample {
    private final NdArray state;
    private final double[] targets;
    private final LatentStore.State source;

    LatentSample(NdArray state, double[] targets, LatentStore.State source) {
        this.state = state;
        this.targets = targets;
        this.source = source;
    }

    /** float32 values with the shape (channel, level, y, x). */
    public NdArray state() {
        return state;
    }

    /** The value of a dataset's only target. */
    public double target() {
        if (targets.length != 1) {
            throw new MuskoxException("This sample has " + targets.length + " targets. Use targets().");
        }
        return targets[0];
    }

    /** One value for each of the dataset's targets, in their order. */
    public double[] targets() {
        return targets.clone();
    }

    /** The valid time. */
    public Instant timestamp() {
        return Instant.ofEpochSecond(source.validAt());
    }

    public Instant issuedAt() {
        return Instant.ofEpochSecond(source.issuedAt());
    }

    public double leadHours() {
        return source.leadHours();
    }

    /** The state's position along the store's {@code time_idx}. */
    public int storeIndex() {
        return source.index();
    }

    @Override
    public String toString() {
        return "Sample at " + timestamp() + ", lead " + CsvText.number(leadHours()) + " h: state "
                + Arrays.toString(state.shape()) + ", targets " + Arrays.toString(targets);
    }
}
