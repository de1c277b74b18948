package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.Snapshot;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntToLongFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongBiFunction;
import java.util.stream.Stream;

/**
 * A column, or one made from several, as each forecast saw it. Features have no other way to values, and every method
 * here goes through a {@link Snapshot}, so no feature can see the future.
 *
 * @param name the column, which is also the group of its features
 * @param parts the table's column, or the one that this starts from and those that are taken off it
 * @param shortestLag by horizon: the shortest lag, in seconds, that is known for all of an ordinary delivery day
 * @param snapshots by delivery day and horizon
 */
public record ColumnAsOf(
        String name,
        List<String> parts,
        Set<Trait> traits,
        IntToLongFunction shortestLag,
        BiFunction<LocalDate, Integer, Snapshot> snapshots) {
    /** What decides which features a column gets. */
    public enum Trait {
        /** It has values for the delivery day itself, be they known, on trust or estimated. */
        FORECAST,
        /** The user declared it known ahead. */
        DECLARED,
        /** It is not available for the first delivery day, and not taken on trust either. */
        WITHHELD,
        /** What is not known of it is estimated. */
        COMPLETED,
        PRICE,
        DAILY,
        /** What is not out yet gives way to the newest value that is. */
        CARRIED
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** What the names of its features start with. */
    String label() {
        return is(Trait.COMPLETED) && is(Trait.WITHHELD) ? name + "_estimate" : name;
    }

    /** The shortest lag in whole days. */
    public long nearestLag(int horizon) {
        return Math.ceilDiv(shortestLag.applyAsLong(horizon), TimeText.DAY) * TimeText.DAY;
    }

    /** This column less others, known when the last of them is. */
    ColumnAsOf minus(String resultName, List<ColumnAsOf> others) {
        List<ColumnAsOf> all = Stream.concat(Stream.of(this), others.stream()).toList();
        Set<Trait> both = EnumSet.noneOf(Trait.class);
        all.forEach(part -> both.addAll(part.traits));
        both.removeIf(trait -> (trait == Trait.FORECAST && !all.stream().allMatch(part -> part.is(trait)))
                || (trait == Trait.DAILY && !is(trait)));
        return new ColumnAsOf(
                resultName,
                all.stream().map(ColumnAsOf::name).toList(),
                both,
                horizon -> all.stream()
                        .mapToLong(part -> part.shortestLag.applyAsLong(horizon))
                        .max()
                        .orElseThrow(),
                (day, horizon) -> {
                    List<Snapshot> each = all.stream()
                            .map(part -> part.snapshots.apply(day, horizon))
                            .toList();
                    Snapshot last = Collections.min(each, Comparator.comparingLong(Snapshot::dueUntil));
                    return last.withMeans((from, to) -> {
                        double sum = 0;
                        for (int i = 1; i < each.size(); i++) {
                            sum += each.get(i).mean(from, to);
                        }
                        return each.getFirst().mean(from, to) - sum;
                    });
                });
    }

    /** Refuses a lag, in seconds, that reaches past what is known even for the first delivery day. */
    void requireKnown(long lag, Sources sources) {
        long shortest = is(Trait.DAILY) ? nearestLag(1) : shortestLag.applyAsLong(1);
        if (lag < shortest && !is(Trait.FORECAST) && !is(Trait.DECLARED)) {
            throw new MuskoxException(
                    (lag == 0 ? name + " for the delivery day" : "A lag of " + TimeText.length(lag) + " on " + name)
                            + " is not known at " + sources.moment() + ": it is available "
                            + sources.stored(parts.getFirst())
                                    .timing
                                    .describe(sources.issue().market())
                            + ". Use a lag of " + TimeText.length(shortest) + " or more, or its latest value."
                            + (is(Trait.PRICE) || name.equals(sources.target())
                                    ? ""
                                    : " If it is published in advance, say when with available(\"" + name
                                            + "\", \"D-1 09:00\") on the table, or take it on trust with knownAhead(\""
                                            + name + "\")."));
        }
    }

    /** For each period, the mean over the same period {@code lag} seconds earlier; NaN where that is not known. */
    double[] lagged(Periods periods, long lag) {
        return lagged(periods, lag, false);
    }

    /** The same, but what was not out yet is taken from the same time on the newest day that was. */
    double[] laggedOrNewest(Periods periods, long lag) {
        return lagged(periods, lag, is(Trait.CARRIED));
    }

    private double[] lagged(Periods periods, long lag, boolean carries) {
        long[] starts = periods.startsEarlierBy(lag);
        return periods.column(day -> {
            Snapshot known = snapshots.apply(day, periods.horizon);
            long newest = carries ? known.newestEnd() : Long.MIN_VALUE;
            return row -> {
                long back = lag;
                long start = starts[row];
                while (newest != Long.MIN_VALUE && end(periods, row, start, back) > newest) {
                    back += TimeText.DAY;
                    start = periods.startsEarlierBy(back)[row];
                }
                long end = end(periods, row, start, back);
                return end > start ? known.mean(start, end) : Double.NaN;
            };
        });
    }

    /** A whole day may be an hour shorter or longer than the day that it looks back to. */
    private static long end(Periods periods, int row, long start, long lag) {
        long length = periods.end(row) - periods.start(row);
        return length <= TimeText.HOUR ? start + length : periods.days.earlier(periods.end(row), lag);
    }

    /** For each day, the newest value. */
    double[] latest(Periods periods) {
        return periods.daily(day -> {
            Snapshot known = snapshots.apply(day, periods.horizon);
            long end = known.newestEnd();
            return end
                            > periods.days.start(day)
                                    - Math.max(0, nearestLag(periods.horizon) - 2 * TimeText.DAY)
                                    - Snapshot.STALE
                    ? known.mean(end - 1, end)
                    : Double.NaN;
        });
    }

    /** For each day, a statistic of the values in the last {@code window} seconds that are due; NaN if there are none. */
    double[] rolling(Periods periods, long window, ToDoubleFunction<double[]> statistic) {
        return rolling(periods, window, statistic, (known, _) -> known.dueUntil());
    }

    /** The same, but where the newest values are overdue, the window ends with the last that came. */
    double[] rollingToNewest(Periods periods, long window, ToDoubleFunction<double[]> statistic) {
        return rolling(periods, window, statistic, (known, _) -> {
            long newest = is(Trait.CARRIED) ? known.newestEnd() : Long.MIN_VALUE;
            return newest != Long.MIN_VALUE && newest <= known.dueUntil() - window ? newest : known.dueUntil();
        });
    }

    double[] rolling(
            Periods periods,
            long window,
            ToDoubleFunction<double[]> statistic,
            ToLongBiFunction<Snapshot, LocalDate> windowEnd) {
        return periods.daily(day -> {
            Snapshot known = snapshots.apply(day, periods.horizon);
            long end = windowEnd.applyAsLong(known, day);
            double[] values = known.values(periods.days.earlier(end, window), end);
            return values.length == 0 ? Double.NaN : statistic.applyAsDouble(values);
        });
    }
}
