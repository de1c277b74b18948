package dev.muskox.cli.internal.commands;

import dev.muskox.FittedModel;
import dev.muskox.Forecast;
import dev.muskox.Muskox;
import dev.muskox.cli.internal.options.FeatureOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.cli.internal.output.ResultCsv;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.Forecaster;
import dev.muskox.internal.models.ModelNames;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code muskox forecast}. */
@Command(
        name = "forecast",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Prints the forecast of one delivery day, or of several, as CSV.")
public final class ForecastCommand implements Runnable {
    private static final List<String> SAVED_OPTIONS = List.of(
            "--model",
            "--save",
            "--target",
            "--zones",
            "--known-ahead",
            "--strict",
            "--issued-at",
            "--available",
            "--holidays",
            "--window",
            "--seed",
            "--quantiles",
            "--quantile-method",
            "--components");

    @Option(names = "--model", paramLabel = "NAME", description = "One of " + ModelNames.LIST + " (default: boosted).")
    String name = "boosted";

    @Option(
            names = "--day",
            required = true,
            paramLabel = "DAY",
            description = "The first delivery day, such as 2024-06-01.")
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
        if (options.targets().size() > 1) {
            throw new MuskoxException("A forecast has one --target. Run it once for each of "
                    + String.join(", ", options.targets()) + ".");
        }
        Forecaster model = options.model(name);
        if (saveFile != null && !options.zones.isEmpty()) {
            throw new MuskoxException(
                    "A saved model is of one zone. Choose it with --zone in place of --zones; it uses the other zones' data all the same.");
        }
        if (saveFile == null) {
            return Muskox.forecast(options.features(), day, options.schedule(), model);
        }
        Output.requireWritable(saveFile, options.inputs());
        FittedModel fitted = Muskox.fit(options.features(), day, options.schedule(), model);
        fitted.save(saveFile);
        return with(fitted);
    }

    private Forecast with(FittedModel fitted) {
        return fitted.forecast(options.table(), day, options.weatherTables().toArray(IssuedTable[]::new));
    }

    @Override
    public void run() {
        TimeText.day(day);
        options.forDays(day, day);
        Forecast forecast = forecast();
        if (!forecast.zones().isEmpty()) {
            Output.remarks(forecast.toTimeTable().labels());
            Output.remarks(forecast.notes());
            Output.result(ResultCsv.byZone(forecast));
            return;
        }
        TimeTable table = forecast.toTimeTable();
        if (options.horizon != null) {
            // A saved model brings its own horizon, of which fewer days may be wanted.
            LocalDate last = LocalDate.ofInstant(table.timestamps().getLast(), table.timeZone());
            long days = ChronoUnit.DAYS.between(TimeText.day(day), last) + 1;
            if (options.horizon < 1 || options.horizon > days) {
                throw new MuskoxException("The saved model forecasts " + Text.count(days, "day") + ". For --horizon "
                        + options.horizon + ", fit it again.");
            }
            table = table.between(day, last.minusDays(days - options.horizon).toString());
        }
        Output.remarks(table.labels());
        Output.remarks(forecast.notes());
        Output.result(table.toCsv());
    }
}
