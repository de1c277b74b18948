package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.numbers.Statistic;
import dev.muskox.forecast.internal.periods.Issue;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.market.Series;
import dev.muskox.market.internal.availability.Vintages;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The target over a run of days, and what was known of it at one horizon. Arrays have a value for each period. */
public final class Target {
    /** The days before a window that weather's changes and anomalies look back on. */
    private static final int LEAD_IN_DAYS = 8;

    private static final long WEEK = 7 * TimeText.DAY;

    public final String name;
    public final Periods periods;
    /** What happened. It is the answer to score against, and never an input. */
    public final double[] actual;
    /** The target as first published, without implausible values. Ensemble weights and quantiles learn from errors against it. */
    public final double[] firstPublished;
    /** The same time on the newest known day of the same weekday. */
    public final double[] weekEarlier;
    /** The mean of the last known week. */
    public final double[] level;
    /** The mean absolute deviation of the last four known weeks; never 0. */
    final double[] spread;
    /** Models predict the offset from the level, so they can be asked only about the periods that have one. */
    public final BitSet askable = new BitSet();

    private final Issue issue;
    private final Series series;
    private final Vintages versions;
    private final long[] publishedAt;
    private final ColumnAsOf past;

    private Target(Sources sources, Periods periods) {
        this.periods = periods;
        name = sources.target();
        issue = sources.issue();
        series = sources.table().series(name);
        versions = sources.stored(name).versions(StoredColumn.Values.PLAUSIBLE);
        actual = periods.column(_ -> row -> series.mean(periods.start(row), periods.end(row)));
        publishedAt = IntStream.range(0, periods.size())
                .mapToLong(row -> versions.firstAvailable(periods.start(row), periods.end(row)))
                .toArray();
        firstPublished = periods.column(_ -> row -> asOf(row, publishedAt[row]));
        past = sources.get(name);
        weekEarlier = sources.targetsPast(Set.of(), StoredColumn.Values.PLAUSIBLE)
                .lagged(periods, Math.ceilDiv(past.nearestLag(periods.horizon), WEEK) * WEEK);
        level = sources.sameTime() ? new double[periods.size()] : past.rolling(periods, WEEK, Statistic.MEAN::of);
        spread = sources.sameTime() ? periods.daily(_ -> 1) : past.rolling(periods, 4 * WEEK, Target::spread);
        IntStream.range(0, periods.size())
                .filter(row -> !Double.isNaN(level[row]))
                .forEach(askable::set);
    }

    /** The target at each horizon, made when it is first asked for. */
    public static IntFunction<Target> byHorizon(Sources sources, Periods periods) {
        Map<Integer, Target> made = new ConcurrentHashMap<>();
        return horizon -> made.computeIfAbsent(horizon, _ -> new Target(sources, periods.at(horizon)));
    }

    /** The periods of these delivery days, and of the days before them that features look back on. */
    public static Periods periods(Sources sources, LocalDate firstDay, LocalDate lastDay, long step) {
        return new Periods(sources.days(), firstDay.minusDays(LEAD_IN_DAYS + sources.horizon() - 1L), lastDay, step);
    }

    /** The target's finest resolution on these days, or on the last day before them that has a value. */
    public static long step(Sources sources, LocalDate firstDay, LocalDate lastDay) {
        Series all = sources.table().series(sources.target());
        int last = Math.max(0, all.countEndedBy(sources.days().end(lastDay)) - 1);
        long from = Math.min(sources.days().start(firstDay), all.end(last) - TimeText.DAY);
        long step = all.between(Math.min(from, all.start(last)), all.end(last)).step();
        if (step > TimeText.DAY) {
            throw new MuskoxException(sources.target() + " has a value every " + TimeText.length(step)
                    + ", but a day-ahead forecast needs at least one a day.");
        }
        return step;
    }

    private static double spread(double[] values) {
        double mean = Statistic.MEAN.of(values);
        double sum = 0;
        for (double value : values) {
            sum += Math.abs(value - mean);
        }
        return Math.max(sum / values.length, 1e-6 + 0.01 * Math.abs(mean));
    }

    private double asOf(int row, long time) {
        return versions.meanAsOf(periods.start(row), periods.end(row), time);
    }

    /** When the forecast for this delivery day is made. */
    public long issuedAt(LocalDate day) {
        return issue.of(day, periods.horizon);
    }

    public boolean isKnown(int row, long time) {
        return publishedAt[row] <= time;
    }

    /** The newest value that was available by the time. */
    double known(int row, long time) {
        return versions.firstVersion(versions.size()) == versions.size() ? firstPublished[row] : asOf(row, time);
    }

    /** The period's own value, if it was out when its forecast was made; else NaN. */
    public double published(int row) {
        return asOf(row, issuedAt(periods.day(row)));
    }

    /** The first period that was not yet due when the forecast for the day was made. */
    public int firstUnknown(LocalDate day) {
        long due = past.snapshots().apply(day, periods.horizon).dueUntil();
        int end = periods.firstRow(day);
        while (end > 0 && periods.end(end - 1) > due) {
            end--;
        }
        return end;
    }

    /** The MAE of the value a week earlier, over up to two years before the day. It is the scale of MASE. */
    public double naiveErrorBefore(LocalDate day) {
        return IntStream.range(
                        series.countEndedBy(periods.days.start(day.minusYears(2))),
                        series.countEndedBy(periods.days.start(day)))
                .mapToDouble(i -> {
                    long start = periods.days.earlier(series.start(i), WEEK);
                    return Math.abs(series.value(i) - series.mean(start, start + series.end(i) - series.start(i)));
                })
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}
