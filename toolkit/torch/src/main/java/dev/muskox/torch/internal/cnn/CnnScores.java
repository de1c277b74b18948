package dev.muskox.torch.internal.cnn;

import dev.muskox.core.internal.text.Text;
import dev.muskox.market.TimeTable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A network's errors as a table, with a row for each target. */
public final class CnnScores {
    private record Errors(String target, double mae, double rmse, double bias, double r2, double maeOfMean) {}

    private CnnScores() {}

    /** Both tables have a row for each sample. */
    public static Table of(CnnFit fit, List<String> targets, TimeTable actual, TimeTable estimates) {
        List<Errors> rows = targets.stream()
                .map(target -> errors(
                        target,
                        actual.values(target),
                        estimates.values(target),
                        fit.targets().scaler().mean(fit.targets().names().indexOf(target))))
                .toList();
        return Table.create(
                title(fit, estimates),
                StringColumn.create("target", rows.stream().map(Errors::target)),
                IntColumn.create("samples", rows.stream().mapToInt(_ -> actual.size())),
                column("mae", rows, Errors::mae),
                column("rmse", rows, Errors::rmse),
                column("bias", rows, Errors::bias),
                column("r2", rows, Errors::r2),
                column("mae_of_mean", rows, Errors::maeOfMean));
    }

    private static Errors errors(String target, double[] actual, double[] estimated, double trainingMean) {
        ToDoubleFunction<IntToDoubleFunction> mean = value ->
                IntStream.range(0, actual.length).mapToDouble(value).average().orElseThrow();
        double centre = mean.applyAsDouble(row -> actual[row]);
        double squared = mean.applyAsDouble(row -> Math.pow(estimated[row] - actual[row], 2));
        boolean varies = DoubleStream.of(actual).anyMatch(value -> value != actual[0]);
        return new Errors(
                target,
                mean.applyAsDouble(row -> Math.abs(estimated[row] - actual[row])),
                Math.sqrt(squared),
                mean.applyAsDouble(row -> estimated[row] - actual[row]),
                varies ? 1 - squared / mean.applyAsDouble(row -> Math.pow(actual[row] - centre, 2)) : Double.NaN,
                mean.applyAsDouble(row -> Math.abs(trainingMean - actual[row])));
    }

    private static DoubleColumn column(String name, List<Errors> rows, ToDoubleFunction<Errors> value) {
        return DoubleColumn.create(name, rows.stream().mapToDouble(value));
    }

    private static String title(CnnFit fit, TimeTable estimates) {
        List<Instant> times = estimates.timestamps();
        List<String> parts = new ArrayList<>(estimates.labels());
        parts.add("Errors of the cnn, "
                + times.getFirst().atZone(estimates.timeZone()).toLocalDate() + " to "
                + times.getLast().atZone(estimates.timeZone()).toLocalDate());
        long seen = times.stream()
                .mapToLong(Instant::getEpochSecond)
                .filter(time -> time >= fit.first() && time <= fit.last())
                .count();
        if (seen > 0) {
            parts.add(Text.format(
                    "%,d of the samples are from its training days (%s), so the errors are too small",
                    seen, fit.days()));
        }
        return String.join(
                ". ", parts.stream().map(part -> part.replaceFirst("\\.$", "")).toList());
    }
}
