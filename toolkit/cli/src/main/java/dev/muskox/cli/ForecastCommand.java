package dev.muskox.cli;

import dev.muskox.FittedModel;
import dev.muskox.Forecast;
import dev.muskox.Muskox;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.TimeText;
import dev.muskox.forecast.Forecaster;
import dev.muskox.internal.ModelNames;
import dev.muskox.market.IssuedTable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "forecast",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Prints one delivery day's forecast as CSV.")
final class ForecastCommand implements Runnable {
    private static final List<String> SAVED_OPTIONS = List.of(
            "--model",
            "--save",
            "--target",
            "--known-ahead",
            "--strict",
            "--holidays",
            "--window",
            "--seed",
            "--quantiles",
            "--quantile-method",
            "--components");

    @Option(names = "--model", paramLabel = "NAME", description = "One of " + ModelNames.LIST + " (default: boosted).")
    String name = "boosted";

    @Option(names = "--day", required = true, paramLabel = "DAY", description = "The delivery day, such as 2024-06-01.")
    String day = "";

    @Option(names = "--save", paramLabel = "FILE", description = "Also save the fitted model with its features.")
    @Nullable
    String saveFile;

    @Option(names = "--load", paramLabel = "FILE", description = "Forecast with a saved model, without fitting.")
    @Nullable
    String loadFile;

    @Mixin
    FeatureOptions options = new FeatureOptions();

    @Spec
    @Nullable
    CommandSpec command;

    private Forecast forecast() {
        if (loadFile != null) {
            List<String> fixed = SAVED_OPTIONS.stream()
                    .filter(Objects.requireNonNull(command).commandLine().getParseResult()::hasMatchedOption)
                    .toList();
            if (!fixed.isEmpty()) {
                throw new MuskoxException(
                        "A saved model brings its own settings, so leave out " + String.join(", ", fixed) + ".");
            }
            return with(Muskox.loadModel(
                    loadFile,
                    options.weather.latents().map(Muskox::cnn).stream().toArray(Forecaster[]::new)));
        }
        Forecaster model = options.model(name);
        if (saveFile == null) {
            return Muskox.forecast(options.features(), day, options.schedule(), model);
        }
        Output.requireWritable(saveFile, options.market.files);
        FittedModel fitted = Muskox.fit(options.features(), day, options.schedule(), model);
        fitted.save(saveFile);
        return with(fitted);
    }

    private Forecast with(FittedModel fitted) {
        return fitted.forecast(
                options.market.read(), day, options.weather.pool().stream().toArray(IssuedTable[]::new));
    }

    @Override
    public void run() {
        TimeText.day(day);
        Forecast forecast = forecast();
        Output.remarks(forecast.toTimeTable().labels());
        Output.remarks(forecast.notes());
        Output.result(forecast.toTimeTable().toCsv());
    }
}
