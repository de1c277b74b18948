package dev.muskox.cli.internal.options;

import dev.muskox.Daily;
import dev.muskox.Muskox;
import dev.muskox.core.MuskoxException;
import dev.muskox.internal.models.ModelNames;
import dev.muskox.market.IssuedTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code tomorrow} and {@code serve} share. */
public final class DailyOptions extends ReadingOptions {
    @Parameters(
            arity = "0..*",
            paramLabel = "FILE",
            description = "Market files of your own. With any, nothing is fetched unless --weather names a service.")
    public List<String> files = new ArrayList<>();

    @Option(names = "--model", paramLabel = "NAME", description = "One of " + ModelNames.LIST + " (default: boosted).")
    String name = "boosted";

    @Option(
            names = "--horizon",
            paramLabel = "N",
            description = "Delivery days from tomorrow on, up to 14 (default: 7).")
    int horizon = 7;

    @Option(
            names = "--now",
            paramLabel = "INSTANT",
            description =
                    "Replay this moment, such as 2024-06-11T08:00Z. Without an offset it is on the market's clock.")
    public @Nullable String now;

    @Option(names = "--strict", hidden = true)
    boolean alwaysStrict;

    @Mixin
    public WeatherOptions weather = new WeatherOptions();

    @Mixin
    ModelOptions models = new ModelOptions();

    @Override
    List<String> files() {
        return files;
    }

    /** Reads the files anew. */
    public Daily daily() {
        Daily daily = (files.isEmpty() ? fetched() : Muskox.daily(read()))
                .model(models.model(name, weather))
                .horizon(horizon);
        List<IssuedTable> runs = weather.tables(reader());
        List<String> services = weather.services();
        if (services.size() + Math.min(1, runs.size()) > 1) {
            throw new MuskoxException("Give --weather one service, or else files.");
        }
        if (!services.isEmpty()) {
            daily = daily.weather(services.getFirst());
        } else if (!runs.isEmpty() || !weather.files.isEmpty()) {
            daily = daily.weather(runs.toArray(IssuedTable[]::new));
        }
        daily = weather.refresh ? daily.refresh() : daily;
        return now == null ? daily : daily.now(now);
    }

    private Daily fetched() {
        if (biddingZone == null) {
            throw new MuskoxException("Name a bidding zone, as in --zone DE-LU, or give market files.");
        }
        if (resolution != null || !rules.isEmpty()) {
            throw new MuskoxException("--resolution and --available are for market files of your own.");
        }
        return Muskox.daily(biddingZone);
    }
}
