package dev.muskox.market.internal.read;

import dev.muskox.core.internal.Text;
import dev.muskox.market.internal.Names;
import java.util.List;

/** Keeps the coupled auction apart from EXAA's. */
public final class Auctions {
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
}
