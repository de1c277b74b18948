package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.results.WalkForward;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A seeded search for settings: each trial is backtested on a validation period, and the lowest MAE wins.
 *
 * {@snippet :
 * Tuning tuning = search(data, "2023-07-01", "2023-09-30").trials(20)
 *         .run(trial -> ridge().penalty(trial.logarithmic("penalty", 1e-4, 10)));
 * Result result = backtest(data, "2023-10-01", "2023-12-31", tuning.best());
 * }
 */
public final class Search {
    private static final int MOST_TRIALS = 1000;

    private final Features features;
    private final LocalDate from;
    private final LocalDate to;
    private final int trials;
    private final long seed;

    private Search(Features features, LocalDate from, LocalDate to, int trials, long seed) {
        TimeText.requireOrder(from, to);
        if (Settings.atLeast(1, trials, "number of trials") > MOST_TRIALS) {
            throw new MuskoxException("A search takes at most " + MOST_TRIALS + " trials, not " + trials + ".");
        }
        this.features = features;
        this.from = from;
        this.to = to;
        this.trials = trials;
        this.seed = seed;
    }

    /** Twenty trials on these validation days, both included. */
    public static Search of(Features features, String from, String to) {
        return new Search(features, TimeText.firstDay(from), TimeText.lastDay(to), 20, 0);
    }

    public Search trials(int count) {
        return new Search(features, from, to, count, seed);
    }

    public Search seed(long value) {
        return new Search(features, from, to, trials, value);
    }

    /** The function makes a model from a trial's settings. Windows and features can be among them. */
    public Tuning run(Function<Trial, Forecaster> candidate) {
        List<Trial> draws = IntStream.range(0, trials)
                .mapToObj(index -> new Trial(seed, index, trials))
                .toList();
        List<Forecaster> candidates = draws.stream().map(candidate).toList();
        // One backtest scores all on the same periods, and resumes as a whole.
        Evaluation evaluation = new WalkForward(features, Schedule.DEFAULT)
                .backtest(
                        from,
                        to,
                        IntStream.range(0, trials)
                                .mapToObj(i -> candidates.get(i).named("trial " + (i + 1)))
                                .toList());
        List<Tuning.Row> rows = IntStream.range(0, trials)
                .mapToObj(i -> new Tuning.Row(
                        i + 1,
                        draws.get(i).settings,
                        new Tuned(candidates.get(i), to),
                        evaluation.scores().get(i).mae()))
                .sorted(Comparator.comparingDouble(Tuning.Row::mae))
                .toList();
        return new Tuning(
                String.join(
                        " ",
                        Stream.concat(FeatureSets.only(features).sources().labels().stream(), Stream.of(toString()))
                                .toList()),
                rows);
    }

    @Override
    public String toString() {
        return "Search of " + Text.count(trials, "trial") + " on " + from + " to " + to + ", seed " + seed;
    }
}
