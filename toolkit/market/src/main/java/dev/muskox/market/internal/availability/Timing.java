package dev.muskox.market.internal.availability;

import java.io.Serializable;

/** Says when a column's values became available: by a rule, or by a time for each value. */
public sealed interface Timing extends Serializable permits Rule, Vintages {
    /** Whether values come out before their period, and are no auction's results. */
    boolean isForecast();

    /** Completes "The column is available ...". */
    String describe(MarketRules market);
}
