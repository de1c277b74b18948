package dev.muskox.market.internal.read;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.names.Names;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;

/** Keeps the coupled auction apart from EXAA's. */
public final class Auctions {
    /** The coupled auction was hourly before this, the start of delivery day 2025-10-01. */
    public static final long QUARTER_HOURS_BEGAN =
            Instant.parse("2025-09-30T22:00:00Z").getEpochSecond();

    private Auctions() {}

    /** The price of an auction by its sequence number, where 0 stands for none. */
    public static String priceName(int sequence, String currency) {
        return sequence == 2
                ? Quantity.EXAA_PRICE
                : "price_" + (sequence > 2 ? "sequence_" + sequence + "_" : "") + Text.lower(currency) + "_mwh";
    }

    /** Drops EXAA's prices where the same file has the coupled auction's for that zone. They never fill its gaps. */
    public static List<Contents.Reading> coupledOnly(List<Contents.Reading> readings) {
        return readings.stream()
                .filter(reading -> !reading.quantity().name().equals(Quantity.EXAA_PRICE)
                        || readings.stream()
                                .noneMatch(other -> other.quantity()
                                                .equals(Quantity.named(Names.PRICE)
                                                        .in(reading.quantity().zone()))
                                        && !other.series().isEmpty()))
                .toList();
    }

    /** Older documents number neither auction. There, German and Austrian quarter-hours beside hours are EXAA's. */
    public static List<Contents.Reading> withUnnumberedExaa(List<Contents.Reading> readings) {
        Predicate<Contents.Reading> inDoubt =
                reading -> reading.quantity().name().equals(Names.PRICE)
                        && reading.quantity().zone() != null
                        && reading.quantity().zone().country().matches("DE|AT")
                        && !reading.series().isEmpty()
                        && reading.series().start(0) < QUARTER_HOURS_BEGAN;
        boolean hasHours = readings.stream()
                .anyMatch(inDoubt.and(reading -> reading.series().step() == TimeText.HOUR));
        return readings.stream()
                .map(reading ->
                        hasHours && inDoubt.test(reading) && reading.series().step() < TimeText.HOUR
                                ? reading.as(Quantity.named(Quantity.EXAA_PRICE)
                                        .in(reading.quantity().zone()))
                                : reading)
                .toList();
    }
}
