package dev.muskox.weather.internal.latents;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.TableData;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.LatentGrid;
import dev.muskox.weather.Latents;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The states that a {@link Latents} has chosen, for the CNN, datasets and maps. {@code delay} is written like "6h". */
public record SelectedStates(
        LatentStore store,
        Cut cut,
        LatentSelection selection,
        List<LatentStore.State> states,
        LatentGrid grid,
        String delay) {
    /** The name of the table of {@link #pointers}, and of its column. */
    public static final String POINTER = "latent_state";

    public static SelectedStates of(Latents latents) {
        return Wrappers.unwrap(latents);
    }

    /** With no targets named, of the price. */
    public LatentDataset dataset(TimeTable market, List<String> targets) {
        String[] names = targets.isEmpty() ? new String[] {"price"} : targets.toArray(String[]::new);
        TimeTable chosen = market.select(names);
        if (chosen.columns().size() != names.length) {
            throw new MuskoxException("Name each target once; got " + targets + ".");
        }
        return new LatentDataset(
                new SampleCandidates(store, cut, selection, states, TimeText.delay(delay), chosen, false));
    }

    /** The samples that a dataset on these terms would have if the market had every time. Their target is 0. */
    public LatentDataset samples(SampleTerms terms) {
        terms.selection().require(selection);
        long[] times = states.stream()
                .mapToLong(LatentStore.State::validAt)
                .sorted()
                .distinct()
                .toArray();
        TimeTable zeros = TableData.assembled(
                        new long[0],
                        Map.of(),
                        ZoneId.of(terms.timeZone()),
                        Optional.of(terms.biddingZone()).filter(zone -> !zone.isEmpty()))
                .with(
                        "unknown",
                        Series.of(times, SampleCandidates.ends(times, terms.stepSeconds()), new double[times.length]));
        return new LatentDataset(new SampleCandidates(
                store, cut, terms.selection(), states, TimeText.delay(delay), zeros, terms.strict()));
    }

    /** The first selected channel and level of the state that is valid at a UTC time, such as "2023-06-01T12:00". */
    public LatentField field(String time) {
        long wanted = TimeText.instant(time).getEpochSecond();
        LatentStore.State nearest = Collections.min(
                states,
                Comparator.<LatentStore.State>comparingLong(state -> Math.abs(state.validAt() - wanted))
                        .thenComparingDouble(LatentStore.State::leadHours));
        if (nearest.validAt() != wanted) {
            throw new MuskoxException("No state is valid at " + Instant.ofEpochSecond(wanted) + ". The nearest is at "
                    + Instant.ofEpochSecond(nearest.validAt()) + ".");
        }
        float[] cells = firstLayer().read(store, new int[] {nearest.index()});
        return field(
                "Latent channel " + cut.channels()[0] + ", level " + cut.levels()[0] + ", at "
                        + Instant.ofEpochSecond(wanted),
                IntStream.range(0, cells.length)
                        .mapToDouble(cell -> cells[cell])
                        .toArray(),
                store.labels());
    }

    /** Each cell's correlation with a column over up to 600 states: the strongest of the selected channels and levels. */
    public LatentField correlation(TimeTable table, String column) {
        LatentDataset dataset = dataset(table, List.of(column));
        return field(
                (cut.channels().length * cut.levels().length > 1 ? "Strongest correlation" : "Correlation") + " with "
                        + table.columnName(column),
                CellCorrelation.strongest(dataset),
                dataset.toTimeTable().labels());
    }

    /** {@code cells} run from the north-west. */
    private LatentField field(String title, double[] cells, List<String> dataLabels) {
        int height = cut.rows().length;
        int width = cut.columns().length;
        double step = 360.0 / store.shape[4];
        double west = Math.IEEEremainder(grid.firstLongitude() + step * cut.columns()[0], 360);
        // The whole globe is turned so that Europe is in the middle.
        int turn = width == store.shape[4] ? Math.floorMod(Math.round((180 - west) / step), width) : 0;
        double start = turn == 0 && west < 180 ? west : west + turn * step - 360;
        int southernRow = grid.rowsRunSouth() ? store.shape[3] - 1 - cut.rows()[height - 1] : cut.rows()[height - 1];
        return new LatentField(
                title,
                IntStream.rangeClosed(0, width)
                        .mapToDouble(edge -> start + step * edge)
                        .toArray(),
                IntStream.rangeClosed(0, height)
                        .mapToDouble(edge -> 180.0 * (southernRow + edge) / store.shape[3] - 90)
                        .toArray(),
                IntStream.range(0, height)
                        .mapToObj(row -> IntStream.range(0, width)
                                .mapToDouble(column -> cells[(height - 1 - row) * width + (column + turn) % width])
                                .toArray())
                        .toArray(double[][]::new),
                Stream.concat(
                                dataLabels.stream(),
                                Stream.of("The store has no coordinates, so this grid is an assumption"))
                        .toList());
    }

    /** Each state's position in the store, for models that {@link #read} states themselves. */
    public IssuedTable pointers() {
        return IssuedTable.of(
                        POINTER,
                        List.of(POINTER),
                        states.stream()
                                .map(state -> new IssuedTable.Row(
                                        state.validAt(), state.issuedAt(), new float[] {(float) state.index()}))
                                .toList())
                .arrivesAfter(delay)
                .labelled(store.labels());
    }

    /** Reads the selection from the states at these positions, one after another, into an array that can be used again. */
    public void read(int[] pointers, float[] batch) {
        cut.read(store, pointers, batch);
    }

    /** Differs between selections, and between stores whose first or last state does. */
    public String contentKey() {
        float[] ends = cut.read(
                store, new int[] {states.getFirst().index(), states.getLast().index()});
        return CacheFolder.key(selection.key(), Integer.toString(Arrays.hashCode(ends)));
    }

    private Cut firstLayer() {
        int scaled = Math.min(1, cut.means().length);
        return new Cut(
                Arrays.copyOf(cut.channels(), 1),
                Arrays.copyOf(cut.levels(), 1),
                cut.rows(),
                cut.columns(),
                Arrays.copyOf(cut.means(), scaled),
                Arrays.copyOf(cut.deviations(), scaled));
    }
}
