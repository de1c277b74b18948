package dev.muskox.cli.internal.options;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.sources.MarketReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the user can say of a market file where its shape or its market is not worked out. */
final class ShapeOptions {
    @Option(
            names = "--time",
            split = ",",
            paramLabel = "COLUMN",
            description = "The column of times, or that of dates and then that of times of day or periods' numbers.")
    List<String> times = new ArrayList<>();

    @Option(
            names = "--keys",
            split = ",",
            paramLabel = "COLUMN",
            description = "The columns that tell a long table's series apart.")
    List<String> keys = new ArrayList<>();

    @Option(names = "--values", split = ",", paramLabel = "COLUMN", description = "The only columns to read as values.")
    List<String> values = new ArrayList<>();

    @Option(
            names = "--stamps",
            paramLabel = "EDGE",
            description = "start or end: which edge of its period a time names.")
    @Nullable
    String stamps;

    @Option(
            names = "--unit",
            paramLabel = "UNIT",
            description = "Of prices whose file gives none, such as GBP/MWh or p/kWh.")
    @Nullable
    String unit;

    @Option(
            names = "--market-tz",
            paramLabel = "ZONE",
            description = "Time zone of delivery days, for a market that is not in the list (default: --tz).")
    @Nullable
    String marketClock;

    @Option(
            names = "--gate-closure",
            paramLabel = "HH:MM",
            description = "When its bids close, on the day before (default: 12:00).")
    @Nullable
    String gateClosure;

    @Option(
            names = "--results-at",
            paramLabel = "HH:MM",
            description = "When its prices come out (default: an hour later).")
    @Nullable
    String results;

    /** {@code fileClock} is what --tz gave. */
    MarketReader applyTo(MarketReader plain, @Nullable String fileClock) {
        MarketReader reader = plain.timeColumns(times.toArray(String[]::new))
                .keyColumns(keys.toArray(String[]::new))
                .valueColumns(values.toArray(String[]::new));
        reader = stamps == null ? reader : reader.timesAreEnds(Choices.of("--stamps", stamps, "end", "start") == 0);
        reader = unit == null ? reader : reader.priceUnit(unit);
        if (marketClock == null && gateClosure == null && results == null) {
            return reader;
        }
        String clock = marketClock != null ? marketClock : fileClock;
        if (clock == null) {
            throw new MuskoxException(
                    "--gate-closure and --results-at need the market's clock. Give it with --market-tz, such as America/New_York.");
        }
        String closes = Objects.requireNonNullElse(gateClosure, "12:00");
        return reader.auction(
                clock,
                closes,
                results != null
                        ? results
                        : TimeText.timeOfDay(closes).plusHours(1).toString());
    }
}
