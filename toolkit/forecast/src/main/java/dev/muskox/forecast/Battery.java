package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.score.Dispatch;
import dev.muskox.market.internal.names.CsvText;
import java.time.Duration;
import java.util.stream.DoubleStream;

/**
 * A battery that trades in the day-ahead auction without moving its prices. It starts and ends each day empty, and never
 * charges and discharges in the same period. Wear and fees are left out.
 *
 * {@snippet :
 * Table earnings = result.value(battery(1, 2, 0.9));
 * }
 *
 * @param powerMw the most that it buys or sells
 * @param capacityMwh the most that it holds
 * @param efficiency the share of bought energy that can be sold again; half of the loss is on the way in
 */
public record Battery(double powerMw, double capacityMwh, double efficiency) {
    public Battery {
        Settings.positive(powerMw, "battery's power");
        Settings.positive(capacityMwh, "battery's capacity");
        if (!(efficiency > 0 && efficiency <= 1)) {
            throw new MuskoxException(
                    "The round-trip efficiency must be above 0 and at most 1, such as 0.9, not " + efficiency + ".");
        }
    }

    /** The MWh to sell in each period, or to buy where negative, that earn most at these prices. */
    public double[] schedule(double[] prices, Duration period) {
        if (prices.length > Dispatch.MOST_PERIODS
                || !DoubleStream.of(prices).allMatch(Double::isFinite)
                || !period.isPositive()) {
            throw new MuskoxException("A schedule needs periods of some length, at most " + Dispatch.MOST_PERIODS
                    + " of them, and a price for each.");
        }
        return new Dispatch(this, prices.length, (double) period.toSeconds() / TimeText.HOUR).best(prices);
    }

    @Override
    public String toString() {
        return "a battery of " + CsvText.number(powerMw) + " MW and " + CsvText.number(capacityMwh)
                + " MWh, with a round-trip efficiency of " + CsvText.number(efficiency);
    }
}
