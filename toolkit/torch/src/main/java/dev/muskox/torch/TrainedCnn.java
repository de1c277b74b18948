package dev.muskox.torch;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Loss;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.torch.internal.cnn.CnnFile;
import dev.muskox.torch.internal.cnn.CnnFit;
import dev.muskox.torch.internal.cnn.CnnScores;
import dev.muskox.torch.internal.cnn.SampleFeatures;
import dev.muskox.torch.internal.training.Training;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.Latents;
import dev.muskox.weather.internal.latents.SampleCandidates;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A {@link Cnn} that has learnt every target of a dataset at once. It refuses states of another region than its own, and
 * other channels or levels.
 *
 * {@snippet :
 * var split = states.dataset(market, "price_eur_mwh", "load_actual_mw").splitAt("2023-10-01");
 * TrainedCnn network = cnn().train(split.training());
 * network.score(split.test());
 * network.save("network.cnn");
 * TimeTable estimates = cnn().load("network.cnn").predict(states.between("2023-12-26", "2023-12-31"));
 * }
 */
public final class TrainedCnn {
    private final Training training;
    private final @Nullable Features tabular;
    private final CnnFit fit;

    private TrainedCnn(Training training, @Nullable Features tabular, CnnFit fit) {
        this.training = training;
        this.tabular = tabular;
        this.fit = fit;
    }

    static TrainedCnn train(Training training, LatentDataset dataset, @Nullable Features tabular) {
        var features = SampleFeatures.toLearn(tabular, dataset.toTimeTable());
        return new TrainedCnn(training, tabular, CnnFit.train(training, dataset, features.names, features.values));
    }

    static TrainedCnn load(Training training, Path file) {
        CnnFit fit = CnnFile.read(file);
        // A missing block is said at once, and not at the first use.
        fit.network().parameters().extrasFrom(training);
        return new TrainedCnn(training, null, fit);
    }

    /** A column for each target, in the market's units, with a row for each sample. */
    public TimeTable predict(LatentDataset dataset) {
        return estimates(dataset, tabular);
    }

    /** The same, with the features made anew from a newer table. */
    public TimeTable predict(LatentDataset dataset, Features newer) {
        return estimates(dataset, newer);
    }

    /**
     * Estimates where the targets are not yet known: a row for each time that a state is valid at. That state has the shortest
     * lead, or after training on a strict dataset the shortest that had arrived by gate closure.
     *
     * {@snippet :
     * cnn().load("network.cnn").predict(states.between("2023-12-26", "2023-12-31")).write("estimates.csv");
     * }
     */
    public TimeTable predict(Latents states) {
        return estimates(SelectedStates.of(states).samples(fit.terms()), tabular);
    }

    /** The same, with the features made anew from a newer table. */
    public TimeTable predict(Latents states, Features newer) {
        return estimates(SelectedStates.of(states).samples(fit.terms()), newer);
    }

    /**
     * A row for each target that the dataset has too, in the market's units: {@code mae}, {@code rmse}, {@code bias} (estimate
     * less actual), {@code r2}, and {@code mae_of_mean}, which always guessing the training mean would give.
     *
     * {@snippet :
     * cnn().load("network.cnn").score(states.between("2023-10-01", "2023-12-25").dataset(market, "price_eur_mwh"));
     * }
     */
    public Table score(LatentDataset dataset) {
        return scores(dataset, tabular);
    }

    /** The same, with the features made anew from a newer table. */
    public Table score(LatentDataset dataset, Features newer) {
        return scores(dataset, newer);
    }

    /** Writes one file atomically, and returns its path. {@link Cnn#load} opens it. It holds no code and no market data. */
    public Path save(String file) {
        Path path = UserPaths.of(file);
        CnnFile.write(path, fit);
        return path;
    }

    public List<Loss> losses() {
        return fit.network().parameters().losses;
    }

    /** Statements on the data that it learnt from, such as that it was generated, and on a fit that a hook stopped. */
    public List<String> labels() {
        return Stream.concat(
                        fit.labels().stream(),
                        fit.network().parameters().stop().map(stop -> "The fit was " + stop).stream())
                .toList();
    }

    private Table scores(LatentDataset dataset, @Nullable Features features) {
        List<String> learnt = fit.targets().names();
        List<String> shared =
                learnt.stream().filter(dataset.targets()::contains).toList();
        if (shared.isEmpty()) {
            throw new MuskoxException("The cnn estimates " + Text.printable(String.join(", ", learnt))
                    + ", but the dataset has " + String.join(", ", dataset.targets())
                    + ". Name the cnn's targets in dataset(market, ...).");
        }
        return CnnScores.of(fit, shared, dataset.toTimeTable(), estimates(dataset, features));
    }

    private TimeTable estimates(LatentDataset dataset, @Nullable Features given) {
        fit.terms().selection().require(SampleCandidates.of(dataset).terms().selection());
        TimeTable samples = dataset.toTimeTable();
        var features = SampleFeatures.named(fit.features().names(), given, samples.timestamps());
        List<String> faults = features.faults(fit.features());
        faults.forEach(fault -> Warnings.warn(fault + "."));
        double[][] outputs = fit.predict(training, dataset, features.values);
        Series periods = samples.series(samples.columns().getFirst());
        long[] starts =
                IntStream.range(0, periods.size()).mapToLong(periods::start).toArray();
        long[] ends = IntStream.range(0, periods.size()).mapToLong(periods::end).toArray();
        TimeTable estimates = TimeTable.empty()
                .timeZone(samples.timeZone())
                .labelled(labels())
                .labelled(samples.labels())
                .labelled(faults);
        for (int t = 0; t < outputs.length; t++) {
            estimates = estimates.with(fit.targets().names().get(t), Series.of(starts, ends, outputs[t]));
        }
        return estimates;
    }

    @Override
    public String toString() {
        String summary = "cnn for " + String.join(", ", fit.targets().names()) + ", from states "
                + Arrays.toString(fit.network().cut()) + " and "
                + Text.count(fit.features().names().size(), "feature") + ", trained for "
                + Text.count(losses().size(), "epoch") + " on " + fit.device();
        String origin = "It learnt from " + fit.days() + ", on "
                + fit.terms().selection().cells()
                + (fit.terms().strict() ? " that had arrived by gate closure" : "");
        return Stream.concat(labels().stream(), Stream.of(summary, origin))
                .map(Text::printable)
                .collect(Collectors.joining("\n"));
    }
}
