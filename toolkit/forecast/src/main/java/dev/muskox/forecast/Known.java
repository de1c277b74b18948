package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.Availability;
import dev.muskox.market.Series;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A column as it was known at each delivery day's gate closure. Features have no other way to a column's values, and
 * every method here hides what came later, so no feature can see the future.
 */
final class Known {
    /** A value older than this is not carried forward. */
    private static final long STALE = 10 * TimeText.DAY;

    final String name;
    final Availability availability;
    /** The inputs on trust that this column is, or is made from. */
    final Set<String> trusted;

    /** The column of the table, or the one that this starts from and those that are taken off it. */
    final List<String> parts;

    private final Series series;

    Known(String name, Series series, Availability availability, Set<String> trusted) {
        this(name, series, availability, trusted, List.of(name));
    }

    private Known(String name, Series series, Availability availability, Set<String> trusted, List<String> parts) {
        this.parts = parts;
        this.name = name;
        this.series = series;
        this.availability = availability;
        this.trusted = trusted;
    }

    /** This column less others, known when the last of them is. */
    Known minus(String resultName, List<Known> others) {
        Series difference = series.map(i -> series.value(i)
                - others.stream()
                        .mapToDouble(other -> other.series.mean(series.start(i), series.end(i)))
                        .sum());
        List<Known> all = Stream.concat(Stream.of(this), others.stream()).toList();
        Availability latest = all.stream()
                .map(part -> part.availability)
                .max(Comparator.comparingLong(Availability::shortestLag))
                .orElseThrow();
        return new Known(
                resultName,
                difference,
                latest,
                all.stream().flatMap(part -> part.trusted.stream()).collect(Collectors.toSet()),
                all.stream().map(part -> part.name).toList());
    }

    boolean isEmpty() {
        return series.isEmpty();
    }

    /** Whether the period has a value. For notes alone, since it ignores gate closure. */
    boolean has(long start, long end) {
        return !Double.isNaN(series.mean(start, end));
    }

    boolean isDailyOrLonger() {
        return series.step() >= TimeText.DAY;
    }

    /** Refuses a lag, in seconds, that would reach past what is known. */
    void requireKnown(long lag) {
        long shortest = availability.shortestLag();
        shortest = isDailyOrLonger() ? Math.ceilDiv(shortest, TimeText.DAY) * TimeText.DAY : shortest;
        if (lag < shortest) {
            throw new MuskoxException(
                    (lag == 0 ? name + " for the delivery day" : "A lag of " + TimeText.length(lag) + " on " + name)
                            + " is not known at gate closure, 12:00 on the day before delivery: it is "
                            + availability.description()
                            + ". Use a lag of " + TimeText.length(shortest) + " or more, or its latest value."
                            + (availability == Availability.ACTUAL
                                    ? " If it is published in advance, declare it with knownAhead(\"" + name + "\")."
                                    : ""));
        }
    }

    /** For each slot, the mean over the same period {@code lag} seconds earlier. */
    double[] lagged(Slots slots, long lag) {
        long[] starts = slots.startsEarlierBy(lag);
        return slots.column(day -> {
            long until = knownUntil(day, slots);
            return slot -> {
                long length = slots.end(slot) - slots.start(slot);
                // A whole day may be an hour shorter or longer than the day that it looks back to.
                long end = length <= TimeText.HOUR ? starts[slot] + length : slots.days.earlier(slots.end(slot), lag);
                return end <= until && end > starts[slot] ? series.mean(starts[slot], end) : Double.NaN;
            };
        });
    }

    /** For each day, the newest value. */
    double[] latest(Slots slots) {
        return slots.daily(day -> {
            int newest = countKnown(day, slots) - 1;
            return newest >= 0 && series.end(newest) > slots.days.start(day) - STALE
                    ? series.value(newest)
                    : Double.NaN;
        });
    }

    /** For each day, a statistic of the values in the last known {@code window} seconds; NaN if there are none. */
    double[] rolling(Slots slots, long window, ToDoubleFunction<double[]> statistic) {
        return slots.daily(day -> {
            int first = series.countEndedBy(slots.days.earlier(availability.knownUntil(day, slots.days), window));
            double[] values = new double[Math.max(0, countKnown(day, slots) - first)];
            Arrays.setAll(values, i -> series.value(first + i));
            return values.length == 0 ? Double.NaN : statistic.applyAsDouble(values);
        });
    }

    private int countKnown(LocalDate day, Slots slots) {
        long until = availability.knownUntil(day, slots.days);
        int ended = series.countEndedBy(until);
        // A forecast for a period that runs on past midnight came out with the rest of its day.
        return availability.coversDeliveryDay() && ended < series.size() && series.start(ended) < until
                ? ended + 1
                : ended;
    }

    /** The end of the last known value, which keeps a half-finished long interval hidden. */
    private long knownUntil(LocalDate day, Slots slots) {
        int count = countKnown(day, slots);
        return count == 0 ? Long.MIN_VALUE : series.end(count - 1);
    }
}
