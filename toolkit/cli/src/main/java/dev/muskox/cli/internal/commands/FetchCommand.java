package dev.muskox.cli.internal.commands;

import dev.muskox.cli.internal.output.TableOutput;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.market.MarketData;
import dev.muskox.market.TimeTable;
import dev.muskox.market.sources.MarketSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code muskox fetch}. */
@Command(
        name = "fetch",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Downloads a time table and prints it as CSV.")
public final class FetchCommand implements Runnable {
    @Option(
            names = "--source",
            paramLabel = "NAME",
            description =
                    "smard, energy-charts, or entsoe with a token in ENTSOE_API_KEY (default: smard for DE-LU, else energy-charts).")
    @Nullable
    String service;

    @Option(names = "--zone", paramLabel = "ZONE", description = "A bidding zone's code or EIC (default: DE-LU).")
    String zone = "DE-LU";

    @Option(
            names = "--from",
            required = true,
            paramLabel = "DAY",
            description = "First delivery day, such as 2024-01-01.")
    String from = "";

    @Option(names = "--to", required = true, paramLabel = "DAY", description = "Last delivery day, included.")
    String to = "";

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "KIND",
            description =
                    "Any of prices, load, load-forecast, generation, generation-forecast and flows (default: all that the source has).")
    List<String> kinds = new ArrayList<>();

    @Option(names = "--resolution", paramLabel = "STEP", description = "Resample to 15min, 1h, 1d or the like.")
    @Nullable
    String resolution;

    @Option(
            names = {"--endpoint", "--base-url"},
            paramLabel = "URL",
            description = "Another address for the source.")
    @Nullable
    String baseUrl;

    @Option(names = "--refresh", description = "Ask again for what is cached.")
    boolean refresh;

    @Mixin
    TableOutput output = new TableOutput();

    @Override
    public void run() {
        output.check(List.of());
        MarketSource source = service == null ? MarketSource.withoutToken(zone) : MarketSource.named(service, zone);
        source = kinds.isEmpty()
                ? source
                : source.only(kinds.stream()
                        .map(kind -> Choices.of("--only", kind, MarketData.class))
                        .toArray(MarketData[]::new));
        source = refresh ? source.refresh() : source;
        TimeTable table = (baseUrl == null ? source : source.endpoint(baseUrl)).fetch(from, to);
        output.emit(resolution == null ? table : table.resample(resolution));
    }
}
