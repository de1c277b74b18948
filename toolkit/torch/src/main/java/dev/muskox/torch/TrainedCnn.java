package dev.muskox.torch;

import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Loss;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Scaler;
import dev.muskox.weather.LatentDataset;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Cnn} that has learnt every target of a dataset at once.
 *
 * {@snippet :
 * var split = latents("latents.zarr").region(GERMANY).dataset(market, "price_eur_mwh", "load_actual_mw").splitAt("2023-10-01");
 * TimeTable estimates = cnn().train(split.training()).predict(split.test());
 * }
 */
public final class TrainedCnn {
    private final Training training;
    private final @Nullable Features tabular;
    private final List<String> targets;
    private final List<String> labels;
    private final List<String> columns;
    private final Scaler columnScaler;
    private final Scaler targetScaler;
    private final Convolution network;

    TrainedCnn(Training training, LatentDataset dataset, @Nullable Features tabular) {
        this.training = training;
        this.tabular = tabular;
        TimeTable actual = dataset.toTimeTable();
        targets = dataset.targets();
        labels = actual.labels();
        columns = tabular == null
                ? List.of()
                : table(tabular, actual).drop(tabular.target()).columns();
        double[][] values = values(tabular, columns, actual);
        double[][] answers = targets.stream().map(actual::values).toArray(double[][]::new);
        columnScaler = Scaler.fit(values);
        targetScaler = Scaler.fit(answers);
        List<Instant> times = actual.timestamps();
        network = Convolution.train(
                training,
                rows(dataset, columnScaler.standardise(values)),
                targetScaler.standardise(answers),
                row -> Math.floorDiv(times.get(row).getEpochSecond(), TimeText.DAY));
    }

    /** A column for each target, in the market's units, with a row for each sample. */
    public TimeTable predict(LatentDataset dataset) {
        return estimates(dataset, tabular);
    }

    /** The same, with the features made anew from a newer table. */
    public TimeTable predict(LatentDataset dataset, Features newer) {
        return estimates(dataset, newer);
    }

    private TimeTable estimates(LatentDataset dataset, @Nullable Features features) {
        TimeTable actual = dataset.toTimeTable();
        double[][] outputs =
                network.predict(training, rows(dataset, columnScaler.standardise(values(features, columns, actual))));
        Series times = actual.series(actual.columns().getFirst());
        TimeTable estimates =
                TimeTable.empty().timeZone(actual.timeZone()).labelled(labels).labelled(actual.labels());
        for (int t = 0; t < outputs.length; t++) {
            int target = t;
            estimates = estimates.with(
                    targets.get(t), times.map(row -> targetScaler.restore(target, outputs[target][row])));
        }
        return estimates;
    }

    public List<Loss> losses() {
        return network.parameters().losses();
    }

    /** Statements on the data that it learnt from, such as that it was generated. */
    public List<String> labels() {
        return labels;
    }

    private static Convolution.Rows rows(LatentDataset dataset, double[][] values) {
        return new Convolution.Rows(
                dataset::readStates,
                dataset.stateShape(),
                IntStream.range(0, dataset.size()).toArray(),
                values);
    }

    /** A day to spare at each end, since the features may keep another time zone's days. */
    private static TimeTable table(Features features, TimeTable samples) {
        List<Instant> times = samples.timestamps();
        return features.toTimeTable(
                LocalDate.ofInstant(times.getFirst(), ZoneOffset.UTC)
                        .minusDays(1)
                        .toString(),
                LocalDate.ofInstant(times.getLast(), ZoneOffset.UTC).plusDays(1).toString());
    }

    private static double[][] values(@Nullable Features features, List<String> columns, TimeTable samples) {
        if (features == null) {
            return new double[0][];
        }
        TimeTable table = table(features, samples);
        List<Instant> times = samples.timestamps();
        return columns.stream()
                .map(table::series)
                .map(series -> times.stream()
                        .mapToDouble(time -> series.mean(time.getEpochSecond(), time.getEpochSecond() + 1))
                        .toArray())
                .toArray(double[][]::new);
    }

    @Override
    public String toString() {
        String summary =
                "cnn for " + String.join(", ", targets) + ", from states " + Arrays.toString(network.cut()) + " and "
                        + Text.count(columns.size(), "feature") + ", trained for "
                        + Text.count(losses().size(), "epoch") + " on "
                        + new Cnn().with(training).device();
        return Stream.concat(labels.stream(), Stream.of(summary)).collect(Collectors.joining("\n"));
    }
}
