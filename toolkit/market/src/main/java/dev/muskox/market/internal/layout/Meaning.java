package dev.muskox.market.internal.layout;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Quantity;
import java.math.BigDecimal;
import java.util.stream.IntStream;

/**
 * What a column measures, and how its numbers become MW or a price for each MWh.
 *
 * @param looksBack whether each value is for the period before its time
 * @param unit in words, if there is more to say than the name does
 * @param doubt a guess that the user must hear of, or empty
 */
public record Meaning(
        Quantity quantity,
        double factor,
        boolean energyPerInterval,
        boolean unsigned,
        boolean looksBack,
        String unit,
        String doubt) {
    public Meaning(Quantity quantity, double factor, boolean energyPerInterval, boolean unsigned) {
        this(quantity, factor, energyPerInterval, unsigned, false, "", "");
    }

    Meaning noted(String words, String guess) {
        return new Meaning(quantity, factor, energyPerInterval, unsigned, looksBack, words, guess);
    }

    public Meaning as(Quantity other) {
        return new Meaning(other, factor, energyPerInterval, unsigned, looksBack, unit, doubt);
    }

    Meaning forThePeriodBefore() {
        return new Meaning(
                quantity, factor, energyPerInterval, unsigned, true, "moved to the start of its period", doubt);
    }

    public static Meaning asItStands(String name) {
        return new Meaning(Quantity.named(name.equals("timestamp") ? "timestamp_value" : name), 1, false, false);
    }

    /** Power in kW, MW or GW, or energy for each interval in kWh, MWh or GWh. No unit means MW. */
    public static Meaning power(Quantity quantity, String unit) {
        return new Meaning(
                        quantity,
                        unit.startsWith("k") ? 1e-3 : unit.startsWith("g") ? 1e3 : 1,
                        unit.endsWith("h"),
                        false)
                .noted(
                        unit.equals("mw")
                                ? ""
                                : unit.isEmpty()
                                        ? "MW, assumed"
                                        : "MW, from "
                                                + unit.replace('m', 'M')
                                                        .replace('g', 'G')
                                                        .replace('w', 'W'),
                        "");
    }

    /** For imports and pumping, which some portals write as negative numbers. */
    Meaning withoutSign() {
        return new Meaning(quantity, factor, energyPerInterval, true, looksBack, unit, doubt);
    }

    public Contents.Reading reading(Series stored) {
        return new Contents.Reading(quantity, converted(stored), "", unit);
    }

    private Series converted(Series stored) {
        if (factor == 1
                && !unsigned
                && (!energyPerInterval
                        || IntStream.range(0, stored.size())
                                .allMatch(i -> stored.end(i) - stored.start(i) == TimeText.HOUR))) {
            return stored;
        }
        return SeriesData.of(stored).timing().orElse(null) instanceof Vintages own
                ? own.map((period, version) -> convert(own.value(version), own.end(period) - own.start(period)))
                        .toSeries()
                : stored.mapIndexed(i -> convert(stored.value(i), stored.end(i) - stored.start(i)));
    }

    private double convert(double stored, long seconds) {
        double value = factor == 1
                ? stored
                : BigDecimal.valueOf(stored)
                        .multiply(BigDecimal.valueOf(factor))
                        .doubleValue();
        return (unsigned ? Math.abs(value) : value) / (energyPerInterval ? (double) seconds / TimeText.HOUR : 1);
    }
}
