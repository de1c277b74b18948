package dev.muskox.market.internal.read;

import dev.muskox.market.Series;
import dev.muskox.market.internal.names.BiddingZone;
import java.util.List;

/** What one file or reply holds, before its columns get their final names. The account says in lines how it was read. */
@SuppressWarnings("ArrayRecordComponent")
public record Contents(String source, long[] rows, List<Reading> readings, List<String> labels, List<String> account) {
    /**
     * One quantity's values, already in the unit that its name ends with.
     *
     * @param origin the file's own name for it
     * @param unit in words, with what was assumed or converted; empty if the name tells all that is known
     */
    public record Reading(Quantity quantity, Series series, String origin, String unit) {
        public Reading(Quantity quantity, Series series) {
            this(quantity, series, "", "");
        }

        public Reading as(Quantity other) {
            return new Reading(other, series, origin, unit);
        }
    }

    public Contents(String source, long[] rows, List<Reading> readings, List<String> labels) {
        this(source, rows, readings, labels, List.of());
    }

    /** The same readings for the times from {@code from} up to {@code to}, without rows that have no value. */
    public Contents between(long from, long to) {
        return of(
                source,
                readings.stream()
                        .map(reading ->
                                new Reading(reading.quantity(), reading.series().between(from, to)))
                        .toList());
    }

    /** The same, with this zone for the readings that name none. */
    public Contents in(BiddingZone zone) {
        return new Contents(
                source,
                rows,
                readings.stream()
                        .map(reading -> reading.quantity().zone() != null
                                ? reading
                                : reading.as(reading.quantity().in(zone)))
                        .toList(),
                labels,
                account);
    }

    /** Contents whose rows are the times that have a value. */
    public static Contents of(String source, List<Reading> readings) {
        return new Contents(source, new long[0], readings, List.of());
    }
}
