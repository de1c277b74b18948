package dev.muskox.forecast.internal.periods;

import dev.muskox.core.internal.text.TimeText;
import java.util.stream.DoubleStream;

/** What one forecast may see of one column, for one of its delivery days. Times are seconds since 1970. */
public interface Snapshot {
    /** How far back a value may be carried forward. */
    long STALE = 10 * TimeText.DAY;

    /** NaN if any part is missing or was not yet available. */
    double mean(long from, long to);

    /** The end of what should be known by now. */
    long dueUntil();

    /** The end of the newest value that is known, or MIN_VALUE if that is long ago. */
    default long newestEnd() {
        return dueUntil();
    }

    /** Hands over each period that ends after {@code from} and by {@code to}; hours, unless the column has its own. */
    default void periods(long from, long to, PeriodConsumer each) {
        for (long start = from; start < to; start += TimeText.HOUR) {
            each.accept(start, Math.min(to, start + TimeText.HOUR));
        }
    }

    /** Takes a period. */
    interface PeriodConsumer {
        void accept(long start, long end);
    }

    /** The known values of those periods. */
    default double[] values(long from, long to) {
        DoubleStream.Builder values = DoubleStream.builder();
        periods(from, to, (start, end) -> {
            double value = mean(start, end);
            if (!Double.isNaN(value)) {
                values.add(value);
            }
        });
        return values.build().toArray();
    }

    /** The same times, with other values. */
    default Snapshot withMeans(Means means) {
        Snapshot times = this;
        return new Snapshot() {
            @Override
            public double mean(long from, long to) {
                return means.of(from, to);
            }

            @Override
            public long dueUntil() {
                return times.dueUntil();
            }

            @Override
            public long newestEnd() {
                return times.newestEnd();
            }

            @Override
            public void periods(long from, long to, PeriodConsumer each) {
                times.periods(from, to, each);
            }
        };
    }

    /** A value for any stretch of time. */
    interface Means {
        double of(long from, long to);
    }

    /** Values on no grid of their own, up to a time. */
    static Snapshot until(long end, Means means) {
        return new Snapshot() {
            @Override
            public double mean(long from, long to) {
                return to <= end ? means.of(from, to) : Double.NaN;
            }

            @Override
            public long dueUntil() {
                return end;
            }
        };
    }
}
