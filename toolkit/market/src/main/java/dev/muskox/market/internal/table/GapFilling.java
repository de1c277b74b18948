package dev.muskox.market.internal.table;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.internal.time.MarketDays;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Fills gaps from earlier values only. A filled interval is as long as the last real one before it. */
public final class GapFilling {
    /** The value for an interval in the gap that follows the real value at {@code before}, or NaN. */
    private interface Filler {
        double value(int before, long start, long end);
    }

    private GapFilling() {}

    public static Series forward(Series series, long until, long limit) {
        return fill(
                series,
                until,
                limit,
                (before, _, end) -> end - series.end(before) <= limit ? series.value(before) : Double.NaN);
    }

    public static Series fromEarlier(Series series, long until, long lag, MarketDays days) {
        return fill(
                series,
                until,
                lag + TimeText.HOUR,
                (_, start, end) ->
                        series.mean(days.earlier(start, lag), days.earlier(start, lag) + Math.min(lag, end - start)));
    }

    /** {@code reach} is how far into a gap the filler can give anything. */
    private static Series fill(Series series, long until, long reach, Filler filler) {
        LongStream.Builder starts = LongStream.builder();
        LongStream.Builder ends = LongStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        for (int i = 0; i < series.size(); i++) {
            boolean last = i + 1 == series.size();
            long stop = Math.min(series.end(i) + reach, last ? until : series.start(i + 1));
            long step = series.end(i) - series.start(i);
            for (long start = series.start(i); start == series.start(i) || start < stop; start += step) {
                long end = last ? start + step : Math.min(start + step, series.start(i + 1));
                starts.add(start);
                ends.add(end);
                values.add(start == series.start(i) ? series.value(i) : filler.value(i, start, end));
            }
        }
        return Series.of(
                starts.build().toArray(), ends.build().toArray(), values.build().toArray());
    }
}
