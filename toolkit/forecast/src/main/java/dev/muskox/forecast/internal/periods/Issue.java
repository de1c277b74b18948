package dev.muskox.forecast.internal.periods;

import dev.muskox.market.internal.availability.MarketRules;
import java.time.LocalDate;
import java.time.LocalTime;

/** When forecasts are made: at this time on the market's clock, on the day before their first delivery day. */
public record Issue(MarketRules market, LocalTime time) {
    public static final int LONGEST_HORIZON = 14;

    /** The moment of the forecast in which the day is delivery day number {@code horizon}. */
    public long of(LocalDate day, int horizon) {
        return market.at(day.minusDays(horizon), time);
    }

    @Override
    public String toString() {
        return time + " on the day before";
    }
}
