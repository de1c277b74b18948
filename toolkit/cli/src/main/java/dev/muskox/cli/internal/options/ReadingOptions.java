package dev.muskox.cli.internal.options;

import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.market.Conflicts;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.files.MarketFiles;
import dev.muskox.market.sources.MarketReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a command's market files. */
abstract class ReadingOptions {
    @Option(
            names = "--tz",
            paramLabel = "ZONE",
            description =
                    "Time zone of times whose file names none (default: Europe/Berlin), and of market days if the bidding zone is unknown.")
    public @Nullable String timeZone;

    @Option(
            names = "--resolution",
            paramLabel = "STEP",
            description = "Resample to 15min, 1h, 1d, 1w, 1mo, 1y or the like (default: the files' own).")
    public @Nullable String resolution;

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description =
                    "Bidding zone, or a node of the files, which sets delivery days, gate closure and holidays, and whose columns get the plain names (default: the first in the files).")
    public @Nullable String biddingZone;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "day-first or month-first, where the dates do not show it.")
    public @Nullable String dateOrder;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma, where the numbers do not show it.")
    public @Nullable String decimal;

    @Option(
            names = "--conflicts",
            paramLabel = "RULE",
            description = "refuse, keep-first or keep-last, where values disagree (default: refuse).")
    public String conflicts = "refuse";

    @Option(
            names = "--available",
            paramLabel = "COLUMN=RULE",
            description =
                    "When a column's values come out, such as \"wind=D-1 09:00\", \"gas=1d after the day\" or \"price=with the auction\". It may be repeated.")
    public Map<String, String> rules = new LinkedHashMap<>();

    @Mixin
    ShapeOptions shape = new ShapeOptions();

    abstract List<String> files();

    /** The files that the arguments stand for, which no output may replace. */
    public List<String> inputs() {
        return MarketFiles.expand(files().stream().map(UserPaths::of).toList()).stream()
                .map(Path::toString)
                .toList();
    }

    MarketReader reader() {
        MarketReader reader = MarketReader.defaults().conflicts(Choices.of("--conflicts", conflicts, Conflicts.class));
        reader = timeZone == null ? reader : reader.timeZone(timeZone);
        reader = dateOrder == null
                ? reader
                : reader.dayFirst(Choices.of("--date-order", dateOrder, "day-first", "month-first") == 0);
        return decimal == null ? reader : reader.decimalComma(Choices.of("--decimal", decimal, "comma", "point") == 0);
    }

    /** With what holds for the market files alone. */
    private MarketReader ownReader() {
        return shape.applyTo(biddingZone == null ? reader() : reader().biddingZone(biddingZone), timeZone);
    }

    public String explain() {
        return ownReader().explain(files().toArray(String[]::new));
    }

    public TimeTable read() {
        TimeTable table = ownReader().read(files().toArray(String[]::new));
        for (var rule : rules.entrySet()) {
            table = table.available(rule.getKey(), rule.getValue());
        }
        return resolution == null ? table : table.resample(resolution);
    }
}
