package dev.muskox.market;

import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.internal.BiddingZone;
import java.time.LocalDate;
import java.util.regex.Pattern;

/** How much of a column is known at gate closure, which is 12:00 local time on the day before delivery. */
public enum Availability {
    /** Auction results. */
    DAY_AHEAD_PRICE("a day-ahead price, known to the end of the day before delivery"),
    /** Forecasts that are published before gate closure. */
    FORECAST("a forecast, known for the whole delivery day"),
    /** Forecasts that studies treat as known, although they are due only at 18:00. */
    FORECAST_ON_TRUST("a forecast that is due only at 18:00, after gate closure"),
    /** Measurements, and every column that has no other rule. */
    ACTUAL("an actual, known only to 11:00 on the day before delivery");

    private static final String ZONE = "(_(" + BiddingZone.slugPattern() + "))?";
    private static final Pattern PRICE =
            Pattern.compile("price(_neighbours|_exaa)?" + ZONE + "_(eur|gbp|pln|chf|ron|bgn|uah)_mwh");
    private static final Pattern LOAD_FORECAST = Pattern.compile("load_forecast" + ZONE + "_mw");
    private static final Pattern GENERATION_FORECAST =
            Pattern.compile("(gen_forecast|residual_load_forecast)(_\\w+)?_mw");

    private static final Pattern MEASUREMENT =
            Pattern.compile("(\\w+_actual|(scheduled_)?flow|gen_intraday|gen_current)(_\\w+)?_mw");

    private final String description;

    Availability(String description) {
        this.description = description;
    }

    /** The rule that a column has by its name. */
    public static Availability of(String column) {
        if (PRICE.matcher(column).matches()) {
            return DAY_AHEAD_PRICE;
        }
        if (LOAD_FORECAST.matcher(column).matches()) {
            return FORECAST;
        }
        return GENERATION_FORECAST.matcher(column).matches() ? FORECAST_ON_TRUST : ACTUAL;
    }

    /** Whether the name itself says what the column is, so that declaring all columns known ahead leaves it alone. */
    @Internal
    public static boolean hasOwnRule(String column) {
        return of(column) != ACTUAL || MEASUREMENT.matcher(column).matches();
    }

    @Internal
    public boolean coversDeliveryDay() {
        return this == FORECAST || this == FORECAST_ON_TRUST;
    }

    /** A value is known at the day's gate closure if its interval has ended by this time. */
    @Internal
    public long knownUntil(LocalDate day, MarketDays days) {
        return switch (this) {
            case DAY_AHEAD_PRICE -> days.start(day);
            case FORECAST, FORECAST_ON_TRUST -> days.end(day);
            case ACTUAL -> days.gateClosure(day) - TimeText.HOUR;
        };
    }

    /** The shortest lag, in seconds, that is known for every hour of an ordinary delivery day. */
    @Internal
    public long shortestLag() {
        return switch (this) {
            case DAY_AHEAD_PRICE -> TimeText.DAY;
            case FORECAST, FORECAST_ON_TRUST -> 0;
            case ACTUAL -> 37 * TimeText.HOUR;
        };
    }

    public String description() {
        return description;
    }
}
