package dev.muskox.cli;

import dev.muskox.Forecast;
import dev.muskox.Muskox;
import dev.muskox.forecast.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "forecast",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Prints one delivery day's forecast as CSV.")
final class ForecastCommand implements Runnable {
    @Option(
            names = "--model",
            paramLabel = "NAME",
            description = "One of naive, ridge, lasso, forest, smile-boosted, boosted and mlp (default: boosted).")
    String name = "boosted";

    @Option(names = "--day", required = true, paramLabel = "DAY", description = "The delivery day, such as 2024-06-01.")
    String day = "";

    @Mixin
    FeatureOptions options = new FeatureOptions();

    @Override
    public void run() {
        Model model = options.model(name);
        Forecast forecast = Muskox.forecast(options.features(), day, options.schedule(), model);
        Output.remarks(forecast.table().labels());
        Output.remarks(forecast.notes());
        Output.result(forecast.table().toCsv());
    }
}
