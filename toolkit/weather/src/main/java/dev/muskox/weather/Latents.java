package dev.muskox.weather;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.weather.internal.latents.CopyContents;
import dev.muskox.weather.internal.latents.Cut;
import dev.muskox.weather.internal.latents.LatentCopy;
import dev.muskox.weather.internal.latents.LatentSelection;
import dev.muskox.weather.internal.latents.LatentStore;
import dev.muskox.weather.internal.latents.Pooling;
import dev.muskox.weather.internal.latents.Reduction;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A lazy selection from a store of latent weather states. No state is read until it is pooled or sampled.
 *
 * {@snippet :
 * IssuedTable weather = latents("latents.zarr").region(GERMANY).channels(0, 1, 2).pool();
 * }
 */
public final class Latents extends Wrapper<SelectedStates> implements Serializable {

    private final LatentStore store;
    // These change only in a fresh copy, before it is handed out.
    private int[] channels;
    private int[] levels;
    private Region region = Region.GLOBE;
    private LatentGrid grid = LatentGrid.ASSUMED;
    private long from = Long.MIN_VALUE;
    private long until = Long.MAX_VALUE;
    private boolean issueTimes;
    private String delay = "6h";
    private boolean normalised;
    private transient @Nullable Backend backend;

    private Latents(LatentStore store) {
        this.store = store;
        channels = IntStream.range(0, store.shape[1]).toArray();
        levels = IntStream.range(0, store.shape[2]).toArray();
    }

    /** Opens a Zarr 2 or 3 store in the hackathon's layout, or one that {@link #copyTo} made. */
    public static Latents open(ZarrStore store) {
        var latents = new Latents(new LatentStore(store));
        latents.store.copied.ifPresent(part -> {
            latents.channels = part.axis(0);
            latents.levels = part.axis(1);
            latents.region = part.region();
            latents.grid = part.grid();
            latents.issueTimes = part.issueTimes();
            latents.delay = part.delay();
        });
        return latents;
    }

    /**
     * Copies the selection into a local folder, uncompressed, and opens that. Pools, maps and the CNN give the same values from it
     * many times faster. A copy that was stopped goes on when it is called again, and a finished one is used as it is.
     *
     * {@snippet :
     * Latents europe = latents("latents.zarr").region(EUROPE).between("2023", "2023").copyTo("europe.zarr");
     * }
     */
    public Latents copyTo(String folder) {
        Path path = UserPaths.requireDisk(UserPaths.of(folder), "A copy of latent states");
        var part = new CopyContents(
                IntStream.of(store.shape).skip(1).boxed().toList(),
                CopyContents.indices(cut()),
                region,
                grid,
                issueTimes,
                delay);
        int[] indices =
                statesToRead().stream().mapToInt(LatentStore.State::index).toArray();
        new LatentCopy(store, cut(), indices, part).to(path);
        return open(ZarrStore.at(path)).change(copy -> {
            copy.normalised = normalised;
            copy.backend = backend;
        });
    }

    /** Keeps the cells that overlap the box. */
    public Latents region(Region box) {
        return change(copy -> copy.region = box);
    }

    /** Keeps these of the store's channels, counted from 0, in this order. */
    public Latents channels(int... indices) {
        return change(copy -> copy.channels = checked("channel", indices, store.shape[1]));
    }

    /** Keeps these of the store's levels, counted from 0, in this order. */
    public Latents levels(int... indices) {
        return change(copy -> copy.levels = checked("level", indices, store.shape[2]));
    }

    /** Keeps the states that are valid on these UTC days, both included. */
    public Latents between(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return change(copy -> {
            copy.from = TimeText.firstDay(from).toEpochDay() * TimeText.DAY;
            copy.until = (TimeText.lastDay(to).toEpochDay() + 1) * TimeText.DAY;
        });
    }

    /** Replaces {@link LatentGrid#ASSUMED}. */
    public Latents grid(LatentGrid layout) {
        return change(copy -> copy.grid = layout);
    }

    /** Reads {@code timestamps} as the times of issue, so that each state is valid one lead time later. */
    public Latents timestampsAreIssueTimes() {
        return change(copy -> copy.issueTimes = true);
    }

    /** How long after its run's start a state can be read; by default "6h", as for GFS. */
    public Latents arrivesAfter(String length) {
        TimeText.delay(length);
        return change(copy -> copy.delay = length);
    }

    /** Subtracts each channel's stored mean and divides by the root of its stored variance. */
    public Latents normalised() {
        if (DoubleStream.of(channelVariances()).anyMatch(variance -> !(variance > 0))) {
            throw new MuskoxException(store.location
                    + ": running_variance has values that are not above 0, so these channels cannot be normalised.");
        }
        return change(copy -> copy.normalised = true);
    }

    /** Pools on this back end, such as Spark. Its workers must be able to open the store. */
    public Latents on(Backend chosen) {
        return change(copy -> copy.backend = chosen);
    }

    /** The store's {@code running_mean} for the selected channels. */
    public double[] channelMeans() {
        return selected(store.perChannel("running_mean"));
    }

    /** The store's {@code running_variance} for the selected channels. */
    public double[] channelVariances() {
        return selected(store.perChannel("running_variance"));
    }

    /** The number of states, repeated valid times included. */
    public int size() {
        return states().size();
    }

    /** Channels, levels, rows and columns of one selected state. Rows run south and columns east. */
    public int[] shape() {
        return cut().shape();
    }

    public List<String> labels() {
        return store.labels();
    }

    /**
     * The area-weighted mean and standard deviation over the region, for each channel and level. Columns are named
     * like {@code latent_c5_l0_mean} and {@code latent_c5_l0_spread}. Results are cached on disk.
     */
    public IssuedTable pool() {
        return new Pooling(store, cut(), Reduction.meanAndSpread(cut(), store.shape[3]))
                .run(statesToRead(), backend)
                .arrivesAfter(delay);
    }

    /** Area-weighted means on a coarser grid. Columns are named like {@code latent_c5_l0_y0_x1}, from the north-west. */
    public IssuedTable pool(int rows, int columns) {
        return new Pooling(store, cut(), Reduction.coarser(cut(), store.shape[3], rows, columns))
                .run(statesToRead(), backend)
                .arrivesAfter(delay);
    }

    /** Pairs each state with the market's values at its valid time, as the hackathon's dataset does. */
    public LatentDataset dataset(TimeTable market, String... targets) {
        return unwrap().dataset(market, List.of(targets));
    }

    /** Differs between selections of other cells, channels or levels. */
    private LatentSelection selection() {
        Cut cut = cut();
        return new LatentSelection(
                CacheFolder.key(cut.key()),
                cut.rows().length + " x " + cut.columns().length + " cells over "
                        + grid.extent(cut.rows(), store.shape[3], cut.columns(), store.shape[4]),
                IntStream.of(channels).boxed().toList(),
                IntStream.of(levels).boxed().toList(),
                normalised);
    }

    private List<LatentStore.State> states() {
        return store.states(issueTimes).stream()
                .filter(state -> state.validAt() >= from && state.validAt() < until)
                .toList();
    }

    private List<LatentStore.State> statesToRead() {
        List<LatentStore.State> states = states();
        if (states.isEmpty()) {
            throw new MuskoxException(store.location + " has no state on the chosen days. It is valid "
                    + span(store.states(issueTimes)) + ".");
        }
        return states;
    }

    private Cut cut() {
        double[] means = normalised ? channelMeans() : new double[0];
        double[] deviations =
                normalised ? DoubleStream.of(channelVariances()).map(Math::sqrt).toArray() : new double[0];
        return new Cut(
                channels,
                levels,
                grid.rows(region, store.shape[3]),
                grid.columns(region, store.shape[4]),
                means,
                deviations);
    }

    private double[] selected(double[] perChannel) {
        return IntStream.of(channels)
                .mapToDouble(channel -> perChannel[channel])
                .toArray();
    }

    private Latents change(Consumer<Latents> edit) {
        var copy = new Latents(store);
        copy.channels = channels;
        copy.levels = levels;
        copy.region = region;
        copy.grid = grid;
        copy.from = from;
        copy.until = until;
        copy.issueTimes = issueTimes;
        copy.delay = delay;
        copy.normalised = normalised;
        copy.backend = backend;
        edit.accept(copy);
        return copy;
    }

    private static int[] checked(String kind, int[] indices, int count) {
        if (indices.length == 0
                || IntStream.of(indices)
                                .filter(index -> index >= 0 && index < count)
                                .distinct()
                                .count()
                        != indices.length) {
            throw new MuskoxException("Choose each " + kind + " once, from 0 to " + (count - 1) + "; got "
                    + Arrays.toString(indices) + ".");
        }
        return indices.clone();
    }

    static String span(List<LatentStore.State> states) {
        LongSummaryStatistics times =
                states.stream().mapToLong(LatentStore.State::validAt).summaryStatistics();
        return states.isEmpty()
                ? "at no time"
                : "from " + Instant.ofEpochSecond(times.getMin()) + " to " + Instant.ofEpochSecond(times.getMax());
    }

    @Override
    public String toString() {
        List<LatentStore.State> states = states();
        DoubleSummaryStatistics leads =
                states.stream().mapToDouble(LatentStore.State::leadHours).summaryStatistics();
        int[] shape = shape();
        List<String> lines = new ArrayList<>(labels());
        lines.add("Latent states in " + store.location.replaceFirst("^/.*/(?=.)", ""));
        lines.add(Text.count(states.size(), "state") + ", valid " + span(states)
                + (states.isEmpty()
                        ? ""
                        : ", with leads of " + CsvText.number(leads.getMin()) + " to " + CsvText.number(leads.getMax())
                                + " h"));
        lines.add(Text.count(shape[0], "channel") + " x " + Text.count(shape[1], "level") + " x "
                + Text.count(shape[2], "row") + " x " + Text.count(shape[3], "column") + ", over " + region
                + (normalised ? ", normalised" : ""));
        return String.join("\n", lines);
    }

    @Override
    protected SelectedStates unwrap() {
        return new SelectedStates(store, cut(), selection(), statesToRead(), grid, delay);
    }
}
