package dev.muskox.weather;

import dev.muskox.arrays.NdArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.numbers.Scaler;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.weather.internal.latents.LatentStore;
import dev.muskox.weather.internal.latents.SampleCandidates;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Samples of a weather state and the market's values at exactly its valid time, in time order. A state is read only
 * when its sample is asked for.
 *
 * {@snippet :
 * LatentDataset dataset = latents("latents.zarr").dataset(market, "price_eur_mwh").normalisedTargets();
 * double[] price = dataset.denormalise(dataset.get(0).targets());
 * }
 */
public final class LatentDataset extends Wrapper<SampleCandidates> implements Iterable<LatentSample> {
    /** What became of the states. The other counts add up to {@code states}. */
    public record Summary(
            int states, int issuedAfterGateClosure, int repeatedTime, int noMarketRow, int missingTarget, int samples) {

        @Override
        public String toString() {
            return Text.format(
                    "%,d of %,d states matched. Dropped: %,d issued after gate closure, %,d repeating a time, %,d without a market row, %,d with a missing target.",
                    samples, states, issuedAfterGateClosure, repeatedTime, noMarketRow, missingTarget);
        }
    }

    /** The samples before a day, and those from that day on. */
    public record Split(LatentDataset training, LatentDataset test) {}

    private final SampleCandidates source;
    private final List<LatentStore.State> matched = new ArrayList<>();
    /** For each target, one value for each sample. */
    private final double[][] values;

    private final Summary summary;
    private final @Nullable Scaler scaler;

    /** For the toolkit: samples whose targets are not scaled. */
    public LatentDataset(SampleCandidates source) {
        this(source, _ -> null);
    }

    /** {@code scaling} is given this dataset's values and says how to scale them, if at all. */
    private LatentDataset(SampleCandidates source, Function<double[][], @Nullable Scaler> scaling) {
        this.source = source;
        MarketRules market = MarketRules.of(source.targets());
        List<LatentStore.State> allowed = source.states().stream()
                .filter(state -> !source.strict()
                        || state.issuedAt() + Math.max(1, source.delay())
                                <= market.gateClosure(market.days().dayOf(state.validAt())))
                .toList();
        Map<Long, LatentStore.State> shortestLeads = new TreeMap<>();
        allowed.forEach(state -> shortestLeads.merge(
                state.validAt(), state, (first, next) -> next.issuedAt() > first.issuedAt() ? next : first));

        List<Instant> times = source.targets().timestamps();
        double[][] columns = source.targets().columns().stream()
                .map(source.targets()::values)
                .toArray(double[][]::new);
        List<Integer> rows = new ArrayList<>();
        int withoutRow = 0;
        for (LatentStore.State state : shortestLeads.values()) {
            int row = Collections.binarySearch(times, Instant.ofEpochSecond(state.validAt()));
            if (row < 0) {
                withoutRow++;
            } else if (Stream.of(columns).noneMatch(column -> Double.isNaN(column[row]))) {
                matched.add(state);
                rows.add(row);
            }
        }
        int states = source.states().size();
        summary = new Summary(
                states,
                states - allowed.size(),
                allowed.size() - shortestLeads.size(),
                withoutRow,
                shortestLeads.size() - withoutRow - matched.size(),
                matched.size());
        if (allowed.isEmpty()) {
            throw new MuskoxException("None of these " + Text.count(states, "state")
                    + " had arrived by gate closure, as a strict dataset needs. The store must have leads that long.");
        }
        if (matched.isEmpty()) {
            throw new MuskoxException("The weather and the market data do not overlap. The states are valid "
                    + Latents.span(source.states()) + ", and " + targets().getFirst() + " has "
                    + source.targets().series(targets().getFirst()) + ". " + summary);
        }
        values = Stream.of(columns)
                .map(column -> rows.stream().mapToDouble(row -> column[row]).toArray())
                .toArray(double[][]::new);
        scaler = scaling.apply(values);
    }

    /** Of the states for each time, keeps the shortest lead that had arrived by gate closure. */
    public LatentDataset strict() {
        return new LatentDataset(
                new SampleCandidates(
                        source.store(),
                        source.cut(),
                        source.selection(),
                        source.states(),
                        source.delay(),
                        source.targets(),
                        true),
                this::refitted);
    }

    /** Gives each target a mean of 0 and a standard deviation of 1 over these samples. */
    public LatentDataset normalisedTargets() {
        return new LatentDataset(source, Scaler::fit);
    }

    /** Splits in time order, at the start of a market day. Both parts are normalised by the training part alone. */
    public Split splitAt(String firstTestDay) {
        long boundary = new MarketDays(source.targets().timeZone()).start(TimeText.firstDay(firstTestDay));
        if (boundary <= matched.getFirst().validAt()
                || boundary > matched.getLast().validAt()) {
            throw new MuskoxException("A split at " + firstTestDay + " leaves one part empty: the samples run "
                    + Latents.span(matched) + ".");
        }
        var training = new LatentDataset(source.only(state -> state.validAt() < boundary), this::refitted);
        return new Split(
                training, new LatentDataset(source.only(state -> state.validAt() >= boundary), _ -> training.scaler));
    }

    private @Nullable Scaler refitted(double[][] newValues) {
        return scaler == null ? null : Scaler.fit(newValues);
    }

    public int size() {
        return matched.size();
    }

    public List<String> targets() {
        return source.targets().columns();
    }

    /** Channels, levels, rows and columns of each sample's state. */
    public int[] stateShape() {
        return source.cut().shape();
    }

    /** The targets in the market's units, with a row for each sample. */
    public TimeTable toTimeTable() {
        long[] starts = matched.stream().mapToLong(LatentStore.State::validAt).toArray();
        long[] ends = SampleCandidates.ends(starts, source.step());
        TimeTable table = TimeTable.empty()
                .timeZone(source.targets().timeZone())
                .labelled(source.store().labels())
                .labelled(source.targets().labels());
        for (int t = 0; t < values.length; t++) {
            table = table.with(targets().get(t), Series.of(starts, ends, values[t]));
        }
        return table;
    }

    public Summary summary() {
        return summary;
    }

    public LatentSample get(int index) {
        LatentStore.State state = state(index);
        float[] cut = source.cut().read(source.store(), new int[] {state.index()});
        return new LatentSample(NdArray.of(cut, source.cut().shape()), targetsOf(index), state);
    }

    /** A sample's targets as {@link #get} gives them, normalised if the dataset is, without reading its state. */
    public double[] targetsOf(int index) {
        state(index);
        return IntStream.range(0, values.length)
                .mapToDouble(t -> scaler == null ? values[t][index] : scaler.standardise(t, values[t][index]))
                .toArray();
    }

    /**
     * Reads these samples' states, one after another, into the start of an array that can be used again. Each is laid out as
     * {@link #stateShape}, with the columns changing fastest. This is the fast way to train.
     *
     * {@snippet :
     * LatentDataset dataset = states.dataset(market, "price_eur_mwh");
     * var batch = new float[2 * dataset.get(0).state().size()];
     * dataset.readStates(new int[] {7, 3}, batch);
     * }
     */
    public void readStates(int[] samples, float[] batch) {
        long needed = samples.length * source.cut().size();
        if (needed > batch.length) {
            throw new MuskoxException(Text.format(
                    "An array of %,d floats is too short for %s of the shape %s. It needs %,d.",
                    batch.length, Text.count(samples.length, "state"), Arrays.toString(stateShape()), needed));
        }
        source.cut()
                .read(
                        source.store(),
                        IntStream.of(samples).map(index -> state(index).index()).toArray(),
                        batch);
    }

    private LatentStore.State state(int index) {
        if (index < 0 || index >= size()) {
            throw new MuskoxException("There is no sample " + index + ". They run from 0 to " + (size() - 1) + ".");
        }
        return matched.get(index);
    }

    /** Turns one value for each target, such as a model's output, back into the market's units. */
    public double[] denormalise(double... normalised) {
        if (normalised.length != values.length) {
            throw new MuskoxException("Give one value for each of " + targets() + "; got " + normalised.length + ".");
        }
        return IntStream.range(0, values.length)
                .mapToDouble(t -> scaler == null ? normalised[t] : scaler.restore(t, normalised[t]))
                .toArray();
    }

    @Override
    public Iterator<LatentSample> iterator() {
        return IntStream.range(0, size()).mapToObj(this::get).iterator();
    }

    @Override
    public String toString() {
        List<String> lines =
                new ArrayList<>(Stream.concat(source.store().labels().stream(), source.targets().labels().stream())
                        .distinct()
                        .toList());
        lines.add("Latent dataset: states " + Arrays.toString(source.cut().shape()) + " " + Latents.span(matched));
        lines.add(summary.toString());
        Scaler statistics = scaler == null ? Scaler.fit(values) : scaler;
        for (int t = 0; t < values.length; t++) {
            lines.add(Text.format(
                    "%s: %smean %,.2f, standard deviation %,.2f",
                    targets().get(t),
                    scaler == null ? "" : "normalised by ",
                    statistics.mean(t),
                    statistics.deviation(t)));
        }
        return String.join("\n", lines);
    }

    @Override
    protected SampleCandidates unwrap() {
        return source;
    }
}
