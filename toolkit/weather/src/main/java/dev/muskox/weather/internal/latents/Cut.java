package dev.muskox.weather.internal.latents;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The part of each state that is read. The means and deviations are for each channel, or empty for raw values. */
@SuppressWarnings("ArrayRecordComponent")
public record Cut(int[] channels, int[] levels, int[] rows, int[] columns, double[] means, double[] deviations)
        implements Serializable {
    public int[] shape() {
        return new int[] {channels.length, levels.length, rows.length, columns.length};
    }

    /** The values in one state's cut. */
    public long size() {
        return IntStream.of(shape()).asLongStream().reduce(1, Math::multiplyExact);
    }

    /** The cuts of these states, one after another. */
    public float[] read(LatentStore store, int[] states) {
        float[] values = new float[Math.toIntExact(states.length * size())];
        read(store, states, values);
        return values;
    }

    public void read(LatentStore store, int[] states, float[] values) {
        store.states.readInto(values, store.slices(this, states));
        int perChannel = levels.length * rows.length * columns.length;
        for (int start = 0; means.length > 0 && start < states.length * size(); start += perChannel) {
            int channel = start / perChannel % channels.length;
            for (int i = start; i < start + perChannel; i++) {
                values[i] = (float) ((values[i] - means[channel]) / deviations[channel]);
            }
        }
    }

    /** Differs between any two cuts that give different values. */
    public String key() {
        return Arrays.deepToString(new Object[] {channels, levels, rows, columns, means, deviations});
    }
}
