package dev.muskox.market;

import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.Rule;

/** The kinds of rule that a column has by its name. {@link TimeTable#available} sets any other. */
public enum Availability {
    /** Auction results. */
    DAY_AHEAD_PRICE("a day-ahead price, known to the end of the day before delivery"),
    /** Forecasts that are published before gate closure. */
    FORECAST("a forecast, known for the whole delivery day"),
    /** Forecasts that studies treat as known, although they are due only at 18:00. */
    FORECAST_ON_TRUST("a forecast that is due only at 18:00, after gate closure"),
    /** Measurements, and every column that has no other rule. */
    ACTUAL("an actual, known only to 11:00 on the day before delivery");

    private final String description;

    Availability(String description) {
        this.description = description;
    }

    /** The rule that a column has by its name. */
    public static Availability of(String column) {
        Rule rule = NameRules.find(column).orElse(Rule.ACTUAL);
        if (rule.isForecast()) {
            return rule.equals(Rule.LOAD_FORECAST) ? FORECAST : FORECAST_ON_TRUST;
        }
        return rule.isAuction() ? DAY_AHEAD_PRICE : ACTUAL;
    }

    /** What is known at the coupled auction's gate closure. */
    public String description() {
        return description;
    }
}
