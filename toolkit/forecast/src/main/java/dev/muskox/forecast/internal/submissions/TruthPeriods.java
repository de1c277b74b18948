package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Some of the periods in which the truth has a value of one target. Arrays have a value for each. */
public final class TruthPeriods {
    public final String target;
    public final double[] actual;

    final Series truth;
    final MarketDays days;
    /** Into the truth. */
    final int[] indices;

    TruthPeriods(String target, Series truth, MarketDays days, int[] indices) {
        this.target = target;
        this.truth = truth;
        this.days = days;
        this.indices = indices;
        actual = IntStream.of(indices).mapToDouble(truth::value).toArray();
    }

    public int size() {
        return indices.length;
    }

    public long start(int period) {
        return truth.start(indices[period]);
    }

    long end(int period) {
        return truth.end(indices[period]);
    }

    public LocalDate day(int period) {
        return days.dayOf(start(period));
    }

    public int hour(int period) {
        return days.local(start(period)).getHour();
    }

    TruthPeriods where(IntPredicate keep) {
        return new TruthPeriods(
                target,
                truth,
                days,
                IntStream.range(0, size()).filter(keep).map(i -> indices[i]).toArray());
    }

    /** A finer series is averaged, and a coarser one repeated. */
    double[] of(Series series) {
        return IntStream.range(0, size())
                .mapToDouble(i -> series.mean(start(i), end(i)))
                .toArray();
    }

    public Series series(double[] values) {
        return Series.of(
                IntStream.range(0, size()).mapToLong(this::start).toArray(),
                IntStream.range(0, size()).mapToLong(this::end).toArray(),
                values);
    }

    /**
     * The naive forecast. Where the truth does not go back a week, it is given its mean error elsewhere, so that a model's
     * rMAE counts all its periods. NaN throughout if it is known for less than a quarter of them.
     */
    public double[] weekEarlier() {
        double[] naive = IntStream.range(0, size())
                .mapToDouble(i -> {
                    long start = days.earlier(start(i), 7 * TimeText.DAY);
                    return truth.mean(start, start + end(i) - start(i));
                })
                .toArray();
        var errors = IntStream.range(0, size())
                .mapToDouble(i -> Math.abs(naive[i] - actual[i]))
                .filter(Double::isFinite)
                .summaryStatistics();
        return IntStream.range(0, size())
                .mapToDouble(i -> 4 * errors.getCount() < size()
                        ? Double.NaN
                        : Double.isNaN(naive[i]) ? actual[i] + errors.getAverage() : naive[i])
                .toArray();
    }

    /** The mean absolute error where there is a forecast. */
    public double mae(double[] forecast) {
        return IntStream.range(0, size())
                .mapToDouble(i -> Math.abs(forecast[i] - actual[i]))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    String spans() {
        return Spans.of(indices, truth::start, days.zone());
    }
}
