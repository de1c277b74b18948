package dev.muskox.weather.internal.latents;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import java.io.Serial;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The arrays of the hackathon's store, checked against each other. {@code latent_states_target} is never opened. */
public final class LatentStore implements Serializable {
    private static final String STATES = "latent_states_input";
    private static final int HOURS_PER_LEAD_UNIT = 12;
    private static final long VALUES_PER_READ = 8 << 20;

    /** One stored state. Times are seconds since 1970. */
    public record State(int index, long validAt, long issuedAt) implements Serializable {
        public double leadHours() {
            return (double) (validAt - issuedAt) / TimeText.HOUR;
        }
    }

    public final String location;
    final ZarrArray states;
    /** Time, channel, level, y, x. In a copy, the last four are the original's. */
    public final int[] shape;

    public final Optional<CopyContents> copied;

    private final ZarrStore origin;
    private final ZarrGroup group;
    private final List<Optional<Instant>> timestamps;
    private final double[] leads;
    private final AtomicBoolean warned = new AtomicBoolean();

    public LatentStore(ZarrStore store) {
        origin = store.absolute();
        group = store.group();
        location = store.location();
        Optional<Object> copy = Optional.ofNullable(group.attributes().get(CopyContents.ATTRIBUTE));
        if (copy.isPresent() && !group.attributes().containsKey(LatentCopy.COMPLETE)) {
            throw new MuskoxException(
                    location + " is an unfinished copy. Call copyTo again, which goes on where it stopped.");
        }
        states = withoutLostChunks(group.array(copy.isPresent() ? LatentCopy.STATES : STATES));
        long[] lengths = states.shape();
        if (lengths.length != 5
                || LongStream.of(lengths).anyMatch(length -> length < 1 || length > Integer.MAX_VALUE)) {
            throw new MuskoxException(location + ": " + STATES + " has the shape " + Arrays.toString(lengths)
                    + ", but latent states are (time, channel, level, y, x), with at least one of each.");
        }
        shape = LongStream.of(lengths).mapToInt(length -> (int) length).toArray();
        copied = copy.map(attribute -> CopyContents.of(location, attribute, lengths));
        copied.ifPresent(part -> IntStream.range(1, shape.length)
                .forEach(axis -> shape[axis] = part.shape().get(axis - 1)));
        timestamps = vector("timestamps", shape[0]).readTimes();
        leads = vector("leadtimes", shape[0]).read().toDoubles();
    }

    /** No state is the same all over a chunk, so an absent one is lost, and its fill value must not pass for weather. */
    private ZarrArray withoutLostChunks(ZarrArray array) {
        return array.type().isFloating()
                ? OpenArray.whenAbsent(array, Double.NaN, key -> warnOfLost("at least one chunk", key))
                : array.strict();
    }

    /** Only the first time. */
    void warnOfLost(String chunks, String example) {
        if (!warned.getAndSet(true)) {
            Warnings.warn(location + " lacks " + chunks + ", such as " + example
                    + ". The values there are missing. If the download stopped early, finish it.");
        }
    }

    /** The states that have a time and a lead, in the store's order. */
    public List<State> states(boolean timestampsAreIssueTimes) {
        List<State> dated = new ArrayList<>();
        for (int i = 0; i < shape[0]; i++) {
            if (timestamps.get(i).isEmpty() || Double.isNaN(leads[i])) {
                continue;
            }
            if (leads[i] < 0 || leads[i] > 1e4) {
                throw new MuskoxException(location + ": leadtimes[" + i + "] is " + leads[i]
                        + ", which is not a lead time in units of 12 hours.");
            }
            // Twelfths are not exact in float32, so round to the minute.
            long lead = 60 * Math.round(leads[i] * HOURS_PER_LEAD_UNIT * 60);
            long validAt = timestamps.get(i).orElseThrow().getEpochSecond() + (timestampsAreIssueTimes ? lead : 0);
            dated.add(new State(i, validAt, validAt - lead));
        }
        return dated;
    }

    /** Where these states' cuts lie in the array. */
    Slice[] slices(Cut cut, int[] indices) {
        int[][] axes = {cut.channels(), cut.levels(), cut.rows(), cut.columns()};
        Slice[] slices = new Slice[shape.length];
        Arrays.setAll(
                slices,
                axis -> axis == 0
                        ? Slice.at(indices)
                        : copied.isPresent()
                                ? copied.get().place(location, axis - 1, axes[axis - 1])
                                : Slice.at(axes[axis - 1]));
        return slices;
    }

    /** States that share a chunk are read together, so that it is decoded once. */
    int statesPerRead(Cut cut) {
        return Math.clamp(VALUES_PER_READ / cut.size(), 1, states.chunkShape()[0]);
    }

    /** The stored timestamps of states that have one. */
    long[] seconds(int[] indices) {
        return IntStream.of(indices)
                .mapToLong(i -> timestamps.get(i).orElseThrow().getEpochSecond())
                .toArray();
    }

    /** In the store's unit. */
    double[] leads(int[] indices) {
        return IntStream.of(indices).mapToDouble(i -> leads[i]).toArray();
    }

    boolean has(String array) {
        return group.findArray(array).isPresent();
    }

    public double[] perChannel(String name) {
        return vector(name, shape[1]).read().toDoubles();
    }

    /** The store's title, which is where a generated store says so. */
    public List<String> labels() {
        return group.attributes().get("title") instanceof String title && !title.isBlank()
                ? List.of(Text.printable(title))
                : List.of();
    }

    private ZarrArray vector(String name, int length) {
        ZarrArray array = group.array(name);
        if (!Arrays.equals(array.shape(), new long[] {length})) {
            throw new MuskoxException(location + ": " + name + " has the shape " + Arrays.toString(array.shape())
                    + ", but " + STATES + " needs [" + length + "].");
        }
        return array;
    }

    @Serial
    private Object writeReplace() {
        return new Closed(origin);
    }

    /** Another process opens the store for itself. */
    private record Closed(ZarrStore origin) implements Serializable {
        @Serial
        private Object readResolve() {
            return new LatentStore(origin);
        }
    }
}
