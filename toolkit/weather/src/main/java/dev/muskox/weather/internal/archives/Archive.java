package dev.muskox.weather.internal.archives;

import dev.muskox.core.MuskoxException;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A source of gridded weather, under the short names and in the units that {@link GriddedWeather} lists. */
public interface Archive {
    /**
     * Periods that are read together. Times are seconds since 1970.
     *
     * @param edges the start of each period, and the end of the last
     * @param run the start of the forecast, or 0
     * @param fallback what to read if this is incomplete
     * @param ends those of the periods, which may leave gaps
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Span(long[] edges, long run, @Nullable Span fallback, long[] ends) {
        Span(long[] edges, long run, @Nullable Span fallback) {
            this(edges, run, fallback, Arrays.copyOfRange(edges, 1, edges.length));
        }

        public long end(int period) {
            return ends[period];
        }

        public int size() {
            return edges.length - 1;
        }
    }

    String name();

    List<String> labels();

    Points points();

    /** The names to offer; {@link #has} may know more. */
    List<String> variables();

    default boolean has(String variable) {
        return variables().contains(variable);
    }

    /** Where variables have different times, a name for those of a feature with these inputs. */
    default String periodsOf(List<String> inputs) {
        return "";
    }

    /** The archive with those periods as its rows. */
    default Archive viewFor(String periods) {
        return this;
    }

    /** Whether each run goes on for days, in steps that may grow. */
    default boolean hasRuns() {
        return false;
    }

    /** Those from {@code from} up to {@code until}. Refuses a period that the source does not have. */
    List<Span> spans(long from, long until, ZoneId zone);

    /** A value for each period and cell, in that order. */
    float[] read(Span span, String variable, Cells cells);

    long issuedAt(Span span, int period);

    /** How many reads are worth reading at once. */
    int concurrency(String variable, Cells cells);

    /** Bytes fetched so far. */
    default long downloaded() {
        return 0;
    }

    /** What besides the span, the variable and the cells decides a read. Empty if it is not worth keeping. */
    default Optional<String> cacheKey(Span span) {
        return Optional.empty();
    }

    static void requireDays(long from) {
        if (from == Long.MIN_VALUE) {
            throw new MuskoxException("Choose the days, as in between(\"2023-01-01\", \"2023-12-31\").");
        }
    }
}
