package dev.muskox.market.internal.table;

import dev.muskox.market.Series;
import dev.muskox.market.TimeRow;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.time.Intervals;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a table that pass a test, and each column's values in them. */
public final class Selection {
    private final TimeTable table;
    private final long[] times;
    private final int[] kept;
    private final IdentityHashMap<long[], long[]> picked = new IdentityHashMap<>();
    private long @Nullable [] rowEnds;

    public Selection(TimeTable table, long[] times, Predicate<TimeRow> test) {
        this.table = table;
        this.times = times;
        var cursor = new Cursor(table, times);
        int[] passed = new int[times.length];
        int count = 0;
        for (int row = 0; row < times.length; row++) {
            passed[count] = row;
            count += test.test(cursor.at(row)) ? 1 : 0;
        }
        kept = Arrays.copyOf(passed, count);
    }

    public long[] rows() {
        return pick(times);
    }

    private long[] pick(long[] ofEachRow) {
        return picked.computeIfAbsent(ofEachRow, _ -> pick(ofEachRow, kept));
    }

    /** A value that spans several rows stays whole if they all stay. Else the column takes the rows' resolution. */
    public Series of(String name, Series series) {
        Intervals all = SeriesData.of(series).intervals();
        Timings timings = Timings.of(table);
        Timing timing = timings.of(name, series);
        if (Arrays.equals(all.starts(), times) && !(timing instanceof Vintages)) {
            return timings.part(
                    name, series, new Series(new Intervals(rows(), pick(all.ends()), pick(all.values(), kept))));
        }
        int[] holding = all.holdingAt(times);
        var whole = new IntArrayList();
        boolean isCut = false;
        for (int k = 0; k < kept.length; k++) {
            int row = kept[k];
            int interval = holding[row];
            if (interval >= 0) {
                boolean begins = row == 0 || holding[row - 1] != interval;
                boolean ends = row + 1 == times.length || holding[row + 1] != interval;
                isCut |= !begins && (k == 0 || kept[k - 1] != row - 1);
                isCut |= !ends && (k + 1 == kept.length || kept[k + 1] != row + 1);
                if (begins) {
                    whole.add(interval);
                }
            }
        }
        if (!isCut && !(timing instanceof Vintages)) {
            int[] intervals = whole.toIntArray();
            return timings.part(
                    name,
                    series,
                    new Series(new Intervals(
                            pick(all.starts(), intervals),
                            pick(all.ends(), intervals),
                            pick(all.values(), intervals))));
        }
        // A day's prices come out at once, so their pieces keep the rule.
        Optional<long[]> ends =
                isCut && timing instanceof Rule rule && rule.isAuction() ? endsOfAFullColumn() : Optional.empty();
        if (ends.isPresent()) {
            int[] held = IntStream.of(kept).map(row -> holding[row]).toArray();
            if (IntStream.range(0, held.length).allMatch(k -> held[k] >= 0 && ends.get()[k] <= all.ends()[held[k]])) {
                return timings.part(
                        name, series, new Series(new Intervals(rows(), ends.get(), pick(all.values(), held))));
            }
        }
        Vintages versions = timings.vintages(name, series);
        var built = new Vintages.Builder();
        if (isCut) {
            rowEnds = rowEnds == null ? RowPeriods.ends(table, times) : rowEnds;
            for (int row : kept) {
                if (holding[row] >= 0) {
                    copy(versions, times[row], rowEnds[row], built);
                }
            }
        } else {
            whole.forEach((int interval) -> copy(versions, all.starts()[interval], all.ends()[interval], built));
        }
        return timings.recut(name, series, built.build());
    }

    /** Those of the kept rows, if some column has a value in every row. */
    private Optional<long[]> endsOfAFullColumn() {
        return table.columns().stream()
                .map(name -> SeriesData.of(table.series(name)).intervals())
                .filter(column -> Arrays.equals(column.starts(), times))
                .findFirst()
                .map(column -> pick(column.ends()));
    }

    private static void copy(Vintages from, long start, long end, Vintages.Builder into) {
        int period = from.countEndedBy(start);
        for (int version = from.firstVersion(period); version < from.firstVersion(period + 1); version++) {
            into.add(start, end, from.availableAt(version), from.value(version));
        }
    }

    private static long[] pick(long[] all, int[] indices) {
        long[] some = new long[indices.length];
        for (int i = 0; i < some.length; i++) {
            some[i] = all[indices[i]];
        }
        return some;
    }

    private static double[] pick(double[] all, int[] indices) {
        double[] some = new double[indices.length];
        for (int i = 0; i < some.length; i++) {
            some[i] = all[indices[i]];
        }
        return some;
    }
}
