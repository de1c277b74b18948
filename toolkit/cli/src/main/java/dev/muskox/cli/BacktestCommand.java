package dev.muskox.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.Muskox;
import dev.muskox.Result;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.Score;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "backtest",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Scores models on past delivery days and prints a leaderboard.")
final class BacktestCommand implements Runnable {
    @Option(
            names = "--model",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "naive,ridge,boosted",
            description =
                    "Any of naive, ridge, lasso, forest, smile-boosted, boosted and mlp (default: ${DEFAULT-VALUE}).")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--from",
            required = true,
            paramLabel = "DAY",
            description = "First delivery day, such as 2024-01-01.")
    String from = "";

    @Option(names = "--to", required = true, paramLabel = "DAY", description = "Last delivery day, included.")
    String to = "";

    @Option(names = "--refit", paramLabel = "LENGTH", description = "Time between fits (default: 14d).")
    @Nullable
    String refit;

    @Option(
            names = "--same-time",
            description =
                    "Estimate the target from the weather at the same time, with one fit on the days before --from.")
    boolean sameTime;

    @Option(names = "--json", description = "Print the scores as JSON.")
    boolean json;

    @Option(
            names = "--forecasts",
            paramLabel = "FILE",
            description = "Write timestamp, actual and each model's forecast as CSV.")
    @Nullable
    String forecastsFile;

    @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML report.")
    @Nullable
    String reportFile;

    @Mixin
    FeatureOptions options = new FeatureOptions();

    @Override
    public void run() {
        TimeText.requireOrder(TimeText.day(from), TimeText.day(to));
        Stream.of(forecastsFile, reportFile)
                .filter(Objects::nonNull)
                .forEach(file -> Output.requireWritable(file, options.market.files));
        if (sameTime && refit != null) {
            throw new MuskoxException("--same-time fits once, so --refit does not apply.");
        }
        Model[] models = names.stream().map(options::model).toArray(Model[]::new);
        Schedule schedule =
                refit == null ? options.schedule() : options.schedule().refitEvery(refit);
        Result result = sameTime
                ? Muskox.evaluate(options.sameTime().testOn(from, to), models)
                : Muskox.backtest(options.features(), from, to, schedule, models);
        Output.result((json ? json(result) : result.toString()) + "\n");
        if (forecastsFile != null) {
            writeForecasts(forecastsFile, result);
        }
        if (reportFile != null) {
            result.report(reportFile);
        }
    }

    /** The header has each model's name as it was typed, which a time table would respell. */
    private static void writeForecasts(String file, Result result) {
        String csv = result.forecasts().toCsv();
        String header =
                result.scores().stream().map(Score::model).collect(Collectors.joining(",", "timestamp,actual,", ""));
        AtomicFiles.write(UserPaths.of(file), header + csv.substring(csv.indexOf('\n')));
    }

    private static String json(Result result) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ArrayNode models = root.putArray("models");
        for (Score score : result.scores()) {
            models.addObject()
                    .put("name", score.model())
                    .put("mae", score.mae())
                    .put("rmse", score.rmse())
                    .put("smape", score.smape())
                    .put("rmae", Double.isNaN(score.rmae()) ? null : Double.valueOf(score.rmae()))
                    .put("seconds", score.seconds());
        }
        result.onTrust().forEach(root.putArray("on_trust")::add);
        result.notes().forEach(root.putArray("notes")::add);
        result.forecasts().labels().forEach(root.putArray("labels")::add);
        return root.toString();
    }
}
