package dev.muskox.cli.internal.options;

import dev.muskox.core.internal.text.Choices;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Quantiles;
import dev.muskox.internal.models.ModelNames;
import dev.muskox.torch.Cnn;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What applies to every model of a command. */
final class ModelOptions {
    @Option(names = "--seed", paramLabel = "N", description = "Seed of the models that use chance (default: 0).")
    long seed;

    @Option(
            names = "--quantiles",
            arity = "0..1",
            split = ",",
            paramLabel = "LEVEL",
            description = "Add quantiles at these levels, such as 0.1,0.9 (default: thirteen from 0.025 to 0.975).")
    double @Nullable [] levels;

    @Option(
            names = "--quantile-method",
            paramLabel = "NAME",
            description = "conformal (the default), or qra for quantile regression averaging.")
    @Nullable
    String method;

    Forecaster model(String name, WeatherOptions weather) {
        Forecaster model = ModelNames.model(name, seed);
        if (model instanceof Cnn cnn) {
            model = weather.latents().map(cnn::reading).orElse(cnn);
        }
        if (levels == null && method == null) {
            return model;
        }
        Quantiles quantiles = model.quantiles(levels == null ? new double[0] : levels);
        return method != null && Choices.of("--quantile-method", method, "conformal", "qra") == 1
                ? quantiles.byRegression()
                : quantiles;
    }
}
