package dev.muskox.market;

import java.time.ZonedDateTime;

/**
 * One period's values, as the lambda of {@code where} or {@code derive} sees them. It is valid only during that call.
 *
 * {@snippet :
 * market.where(r -> r.get("price_eur_mwh") < 0 && r.time().getHour() >= 12);
 * }
 */
public interface TimeRow {
    /** The column's value for the period, or NaN if it is missing. A name that is no column is an error. */
    double get(String column);

    /** The period's start in local time. */
    ZonedDateTime time();
}
