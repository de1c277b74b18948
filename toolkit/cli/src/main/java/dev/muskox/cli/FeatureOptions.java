package dev.muskox.cli;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.SameTime;
import dev.muskox.forecast.Schedule;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Names;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code backtest} and {@code forecast} share: the data, the target, and what may be known. */
final class FeatureOptions {
    @Mixin
    MarketOptions market = new MarketOptions();

    @Mixin
    WeatherOptions weather = new WeatherOptions();

    @Option(names = "--target", paramLabel = "COLUMN", description = "What to forecast (default: price_eur_mwh).")
    String target = Names.PRICE;

    @Option(
            names = "--known-ahead",
            split = ",",
            paramLabel = "COLUMN",
            description =
                    "Columns that are known for the delivery day; \"all\" is every column with no rule of its own.")
    List<String> knownAhead = new ArrayList<>();

    @Option(names = "--strict", description = "Drop every input that is taken on trust.")
    boolean strict;

    @Option(
            names = "--holidays",
            paramLabel = "PLACE",
            description = "A country such as FR, a state such as DE-BY, or none (default: the market's country).")
    @Nullable
    String holidays;

    @Option(
            names = "--window",
            paramLabel = "LENGTH",
            description = "The most history that a fit uses (default: each model's own, mostly 730d).")
    @Nullable
    String window;

    @Mixin
    ModelOptions models = new ModelOptions();

    Features features() {
        Features features = Features.of(market.read(), target)
                .knownAhead(knownAhead.stream().map(String::strip).toArray(String[]::new))
                .standard();
        features = holidays == null ? features : features.holidays(holidays);
        features = strict ? features.strict() : features;
        return weather.pool().map(features::with).orElse(features);
    }

    SameTime sameTime() {
        if (strict || !knownAhead.isEmpty() || window != null) {
            throw new MuskoxException(
                    "--same-time has no gate closure and one fit, so --strict, --known-ahead and --window do not apply.");
        }
        TimeTable table = market.read();
        SameTime question = SameTime.of(
                table,
                table.columnName(target),
                weather.pool().orElseThrow(() -> new MuskoxException("--same-time needs --latents STORE.")));
        return holidays == null ? question.calendar() : question.holidays(holidays);
    }

    Schedule schedule() {
        return window == null ? Schedule.DEFAULT : Schedule.DEFAULT.window(window);
    }

    Forecaster model(String name) {
        return models.model(name, weather);
    }
}
