package dev.muskox.torch.internal.cnn;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.numbers.Scaler;
import dev.muskox.torch.internal.networks.Convolution;
import dev.muskox.torch.internal.training.Training;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.internal.latents.SampleCandidates;
import dev.muskox.weather.internal.latents.SampleTerms;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All that a {@link TrainedCnn} has learnt, as data. The component names are part of {@link CnnFile}'s format.
 *
 * @param first the time of the first training sample, in seconds since 1970
 * @param device where it was trained
 */
public record CnnFit(
        Scaled targets,
        Scaled features,
        SampleTerms terms,
        long first,
        long last,
        List<String> labels,
        String device,
        Convolution network) {
    /** Columns, with their means, standard deviations and ranges over the training samples. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Scaled(List<String> names, Scaler scaler, double[] least, double[] most) {
        public Scaled {
            names = List.copyOf(names);
            int count = names.size();
            require(Stream.of(scaler.means(), scaler.deviations(), least, most).allMatch(each -> each.length == count));
        }

        static Scaled of(List<String> names, double[][] columns) {
            List<DoubleSummaryStatistics> ranges = Stream.of(columns)
                    .map(column ->
                            DoubleStream.of(column).filter(Double::isFinite).summaryStatistics())
                    .toList();
            return new Scaled(
                    names,
                    Scaler.fit(columns),
                    ranges.stream().mapToDouble(DoubleSummaryStatistics::getMin).toArray(),
                    ranges.stream().mapToDouble(DoubleSummaryStatistics::getMax).toArray());
        }

        /** Whether it is further outside the column's range than that is wide. A constant column has no effect. */
        boolean isFarOutside(int column, double value) {
            double width = most[column] - least[column];
            return width > 0 && (value < least[column] - width || value > most[column] + width);
        }
    }

    /** A file may hold anything. */
    public CnnFit {
        labels = List.copyOf(labels);
        Objects.requireNonNull(features);
        Objects.requireNonNull(device);
        Objects.requireNonNull(terms.biddingZone());
        require(network.parameters().outputs == targets.names().size()
                && !targets.names().isEmpty()
                && Stream.of(network.parameters().values).allMatch(Objects::nonNull)
                && network.cut().length == 4
                && network.stateScaler().means().length == network.cut()[0] * network.cut()[1]
                && network.stateScaler().deviations().length
                        == network.stateScaler().means().length
                && terms.stepSeconds() > 0
                && !terms.selection().cells().isEmpty()
                && !day(first, terms).isAfter(day(last, terms)));
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new IllegalArgumentException("The parts of a cnn do not fit each other.");
        }
    }

    private static LocalDate day(long time, SampleTerms terms) {
        return LocalDate.ofInstant(Instant.ofEpochSecond(time), ZoneId.of(terms.timeZone()));
    }

    /** {@code values} has an array for each of the named features. */
    public static CnnFit train(Training training, LatentDataset dataset, List<String> names, double[][] values) {
        TimeTable actual = dataset.toTimeTable();
        List<Instant> times = actual.timestamps();
        double[][] answers = dataset.targets().stream().map(actual::values).toArray(double[][]::new);
        var targets = Scaled.of(dataset.targets(), answers);
        var features = Scaled.of(names, values);
        long last = times.getLast().getEpochSecond();
        SampleTerms terms = SampleCandidates.of(dataset).terms();
        Convolution network = Convolution.train(
                training,
                day(last, terms),
                rows(dataset, features.scaler().standardise(values)),
                targets.scaler().standardise(answers),
                row -> Math.floorDiv(times.get(row).getEpochSecond(), TimeText.DAY));
        return new CnnFit(
                targets,
                features,
                terms,
                times.getFirst().getEpochSecond(),
                last,
                actual.labels(),
                training.deviceName(),
                network);
    }

    /** An array for each target, in the market's units. */
    public double[][] predict(Training training, LatentDataset dataset, double[][] values) {
        double[][] outputs =
                network.predict(training, rows(dataset, features.scaler().standardise(values)));
        for (int target = 0; target < outputs.length; target++) {
            for (int row = 0; row < outputs[target].length; row++) {
                outputs[target][row] = targets.scaler().restore(target, outputs[target][row]);
            }
        }
        return outputs;
    }

    /** The days that it learnt from. */
    public String days() {
        return day(first, terms) + " to " + day(last, terms);
    }

    private static Convolution.Rows rows(LatentDataset dataset, double[][] values) {
        return new Convolution.Rows(
                dataset::readStates,
                dataset.stateShape(),
                IntStream.range(0, dataset.size()).toArray(),
                values);
    }
}
