package dev.muskox.cli.internal.commands;

import dev.muskox.Muskox;
import dev.muskox.Result;
import dev.muskox.cli.internal.options.FeatureOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.cli.internal.output.ResultCsv;
import dev.muskox.cli.internal.output.ResultJson;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backends;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.Battery;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Schedule;
import dev.muskox.internal.display.Views;
import dev.muskox.internal.models.ModelNames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tech.tablesaw.api.Table;

/** {@code muskox backtest}. */
@Command(
        name = "backtest",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Scores models on past delivery days and prints a leaderboard.")
public final class BacktestCommand implements Runnable {
    private static final String BATTERY_FORM = "--battery takes power, capacity and efficiency, such as 1,2,0.9, not ";

    @Option(
            names = "--model",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "naive,ridge,boosted",
            description = "Any of " + ModelNames.LIST + " (default: ${DEFAULT-VALUE}).")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--from",
            required = true,
            paramLabel = "DAY",
            description = "First delivery day, such as 2024-01-01.")
    String from = "";

    @Option(names = "--to", required = true, paramLabel = "DAY", description = "Last delivery day, included.")
    String to = "";

    @Option(
            names = "--refit",
            paramLabel = "LENGTH",
            description = "Time between fits (default: each model's own, mostly 14d).")
    @Nullable
    String refit;

    @Option(
            names = "--same-time",
            description =
                    "Estimate the target from the weather at the same time, with one fit on the days before --from.")
    boolean sameTime;

    @Option(
            names = "--importance",
            description = "Also print what each group of features, such as the weather, is worth to each model.")
    boolean importance;

    @Option(
            names = "--battery",
            paramLabel = "MW,MWH,EFFICIENCY",
            description = "Also print what a battery, such as 1,2,0.9, earns on each forecast.")
    @Nullable
    String battery;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "Where the fits run: threads (the default), sequential or spark. It changes no forecast.")
    @Nullable
    String backend;

    @Option(names = "--json", description = "Print the scores as JSON.")
    boolean json;

    @Option(
            names = "--forecasts",
            paramLabel = "FILE",
            description =
                    "Write timestamp, actual and each model's forecast as CSV; with --zones or --horizon, a row for each.")
    @Nullable
    String forecastsFile;

    @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML report.")
    @Nullable
    String reportFile;

    @Mixin
    FeatureOptions options = new FeatureOptions();

    @Override
    public void run() {
        options.forDays(from, to);
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        Stream.of(forecastsFile, reportFile)
                .filter(Objects::nonNull)
                .forEach(file -> Output.requireWritable(file, options.inputs()));
        if (sameTime && (refit != null || backend != null)) {
            throw new MuskoxException(
                    "--same-time fits once, so " + (refit != null ? "--refit" : "--backend") + " does not apply.");
        }
        if ((importance || battery != null)
                && (options.targets().size() > 1
                        || (!options.zones.isEmpty()
                                && options.features().targets().size() > 1))) {
            throw new MuskoxException("--importance and --battery take one --target and one zone at a time.");
        }
        Forecaster[] models = names.stream().map(options::model).toArray(Forecaster[]::new);
        Optional<Battery> trader = Optional.ofNullable(battery).map(BacktestCommand::battery);
        Schedule schedule =
                refit == null ? options.schedule() : options.schedule().refitEvery(refit);
        schedule = backend == null ? schedule : schedule.on(Backends.named(backend));
        Result result = sameTime
                ? Muskox.evaluate(options.sameTime().testOn(from, to), models)
                : Muskox.backtest(options.features(), from, to, schedule, models);
        if (forecastsFile != null) {
            AtomicFiles.write(UserPaths.of(forecastsFile), ResultCsv.of(result, options.horizon != null));
        }
        if (reportFile != null) {
            result.report(reportFile);
        }
        Map<String, List<Table>> extras = new LinkedHashMap<>();
        try {
            trader.ifPresent(each -> extras.put("battery", List.of(result.value(each))));
            if (importance) {
                extras.put(
                        "importance",
                        result.scores().stream()
                                .map(score -> result.importance(score.model()))
                                .toList());
            }
        } finally {
            // A table that cannot be made must not cost the backtest.
            Output.result((json ? ResultJson.of(result, extras) : text(result, extras)) + "\n");
        }
    }

    private static Battery battery(String text) {
        try {
            double[] numbers = Stream.of(text.split(",", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            if (numbers.length == 3) {
                return new Battery(numbers[0], numbers[1], numbers[2]);
            }
        } catch (NumberFormatException e) {
            throw new MuskoxException(BATTERY_FORM + Text.quote(text) + ".", e);
        }
        throw new MuskoxException(BATTERY_FORM + Text.quote(text) + ".");
    }

    private static String text(Result result, Map<String, List<Table>> extras) {
        return result
                + extras.values().stream()
                        .flatMap(List::stream)
                        .map(table -> "\n\n" + table.name() + "\n" + Text.table(Views.cells(table)))
                        .collect(Collectors.joining());
    }
}
