package dev.muskox.forecast.internal.results;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.SameTime;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.TrainingWindow;
import dev.muskox.forecast.internal.plan.ModelTree;
import dev.muskox.forecast.internal.plan.Plans;
import dev.muskox.forecast.internal.run.Fold;
import dev.muskox.forecast.internal.run.Plan;
import dev.muskox.forecast.internal.run.Run;
import dev.muskox.forecast.internal.score.ScoredRun;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers a {@link SameTime} question with one fit. Without a first test day, the last fifth of the times is the test. */
public record SameTimeSplit(Features features, @Nullable LocalDate firstTestDay, LocalDate lastTestDay) {
    private static final double TRAINING_SHARE = 0.8;

    public static SameTimeSplit of(SameTime question) {
        return Wrappers.unwrap(question);
    }

    /** One for each target. */
    public List<Evaluation> evaluate(List<Forecaster> models) {
        List<Supplier<Evaluation>> prepared = FeatureSets.of(features).byTarget().stream()
                .map(one -> new SameTimeSplit(one, firstTestDay, lastTestDay).prepare(models))
                .toList();
        return prepared.stream().map(Supplier::get).toList();
    }

    private Supplier<Evaluation> prepare(List<Forecaster> models) {
        Plans.requireDistinct(models);
        Sources sources = FeatureSets.only(features).sources();
        Series series = sources.table().series(features.target());
        LocalDate firstDay = sources.days().dayOf(series.start(0));
        LocalDate lastDay = sources.days().dayOf(series.start(series.size() - 1));
        var periods = new Periods(sources.days(), firstDay, lastDay, Target.step(sources, firstDay, lastDay));
        IntFunction<Target> targets = Target.byHorizon(sources, periods);
        Target target = targets.apply(1);
        IssuedTable weather = sources.weather().getFirst().table();
        TimeTable states = weather.shortestLead();
        Set<Instant> validTimes = Set.copyOf(states.timestamps());
        List<Series> columns = states.columns().stream().map(states::series).toList();
        int[] matched = IntStream.range(0, periods.size())
                .filter(row -> !Double.isNaN(target.actual[row])
                        && validTimes.contains(Instant.ofEpochSecond(periods.start(row)))
                        && columns.stream()
                                .anyMatch(column -> !Double.isNaN(column.mean(periods.start(row), periods.end(row)))))
                .toArray();
        if (matched.length == 0) {
            throw new MuskoxException("The weather and the market data do not overlap. The weather has "
                    + weather.leadHours() + ", and " + features.target() + " has " + series + ".");
        }
        LocalDate split =
                firstTestDay != null ? firstTestDay : periods.day(matched[(int) (TRAINING_SHARE * matched.length)]);
        int[] training = IntStream.of(matched)
                .filter(row -> periods.day(row).isBefore(split))
                .toArray();
        int[] test = IntStream.of(matched)
                .filter(row ->
                        !periods.day(row).isBefore(split) && !periods.day(row).isAfter(lastTestDay))
                .toArray();
        int needed = ModelTree.models(ModelTree.of(models)).stream()
                .mapToInt(Model::minimumDays)
                .max()
                .orElseThrow();
        if (test.length == 0
                || IntStream.of(training).mapToObj(periods::day).distinct().count() < Math.max(1, needed)) {
            throw new MuskoxException("A test from " + split + " needs " + needed
                    + " days to train on before it, and a day to test on. The weather and " + features.target()
                    + " overlap from " + periods.day(matched[0]) + " to "
                    + periods.day(matched[matched.length - 1]) + ".");
        }
        target.askable.clear();
        IntStream.of(matched).forEach(target.askable::set);
        List<Fold> folds = List.of(new Fold(
                new TrainingWindow(training[0], test[0], Long.MAX_VALUE - 1),
                split,
                periods.day(test[test.length - 1]).plusDays(1)));
        List<Plan> plans = models.stream()
                .map(model -> Plans.of(ModelTree.of(model), features, Schedule.DEFAULT, split))
                .toList();
        Run run = new Run(FeatureSets.only(features), targets, split, (_, _, _) -> folds, Run.Purpose.SCORES)
                .prepare(plans);
        ModelTree.models(ModelTree.of(models)).forEach(model -> run.remarks.addAll(model.notes()));
        run.remarks.add("Same-time mode has no gate closure, so these are not day-ahead scores.");
        String title = "Same-time estimate of " + features.target() + ", " + split + " to "
                + periods.day(test[test.length - 1]) + ", trained on the days before";
        return () -> Evaluation.of(title, ScoredRun.of(run, plans, test));
    }
}
