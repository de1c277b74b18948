package dev.muskox.market;

import dev.muskox.market.internal.availability.IssuedData;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.names.CsvText;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** Tables as they stood at a moment, worked out the slow way. */
public final class AsOf {
    private AsOf() {}

    /** Of each period, the newest forecast that had arrived by the coupled auction's gate closure. */
    public static TimeTable gateClosure(IssuedTable table) {
        MarketRules market = MarketRules.COUPLED;
        TimeTable known = TimeTable.empty();
        for (String column : table.columns()) {
            Vintages all = IssuedData.of(table).vintages(column);
            known = known.with(
                    column,
                    all.map((period, version) -> all.availableAt(version)
                                            <= market.gateClosure(market.days().dayOf(all.start(period)))
                                    ? all.value(version)
                                    : Double.NaN)
                            .newest());
        }
        return known;
    }

    /** A line for each version: its period's start, when it became available, and its value. */
    static List<String> versions(TimeTable table, String column) {
        Vintages all = Timings.of(table).vintages(column, table.series(column));
        return IntStream.range(0, all.size())
                .boxed()
                .flatMap(period -> IntStream.range(all.firstVersion(period), all.firstVersion(period + 1))
                        .filter(version -> !Double.isNaN(all.value(version)))
                        .mapToObj(version -> Instant.ofEpochSecond(all.start(period)) + " "
                                + Instant.ofEpochSecond(all.availableAt(version)) + " "
                                + CsvText.number(all.value(version))))
                .map(line -> line.replace(":00Z", ""))
                .toList();
    }
}
