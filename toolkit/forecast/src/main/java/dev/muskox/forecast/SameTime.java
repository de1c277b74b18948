package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.TimeText;
import dev.muskox.forecast.internal.inputs.Periods;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.inputs.TrainingWindow;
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

/**
 * The hackathon's own question: how well does the weather at a time give a market column at that same time? There is no
 * gate closure here, so this is not a forecast that could be traded on. Earlier days train and later days test.
 *
 * {@snippet :
 * Result result = evaluate(sameTime(market, "price_eur_mwh", weather).calendar(), ridge(), boosted());
 * }
 */
public final class SameTime {
    private static final double TRAINING_SHARE = 0.8;

    private final Features features;
    private final @Nullable LocalDate firstTestDay;
    private final LocalDate lastTestDay;

    private SameTime(Features features, @Nullable LocalDate firstTestDay, LocalDate lastTestDay) {
        this.features = features;
        this.firstTestDay = firstTestDay;
        this.lastTestDay = lastTestDay;
    }

    /** By default the last fifth of the times that have both weather and a target is the test. */
    public static SameTime of(TimeTable market, String target, IssuedTable weather) {
        return of(market, List.of(target), weather);
    }

    /** Each of several targets gets its own fits, and none is an input to another. */
    public static SameTime of(TimeTable market, List<String> targets, IssuedTable weather) {
        return new SameTime(Features.of(market, targets, Sources.Mode.SAME_TIME).with(weather), null, LocalDate.MAX);
    }

    /** Adds {@link Features#calendar()}. */
    public SameTime calendar() {
        return new SameTime(features.calendar(), firstTestDay, lastTestDay);
    }

    /** Adds {@link Features#holidays}. */
    public SameTime holidays(String place) {
        return new SameTime(features.holidays(place), firstTestDay, lastTestDay);
    }

    /** Adds other market columns at the same time. */
    public SameTime columns(String... columns) {
        TimeTable table = features.byTarget().getFirst().set().sources().table();
        for (String column : columns) {
            if (features.targets().contains(table.columnName(column))) {
                throw new MuskoxException(table.columnName(column) + " is the target, so it cannot be an input too.");
            }
        }
        return new SameTime(features.columns(columns), firstTestDay, lastTestDay);
    }

    /** Tests on these days, both included, and trains on all before them. */
    public SameTime testOn(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return new SameTime(features, TimeText.firstDay(from), TimeText.lastDay(to));
    }

    /** One for each target. */
    @Internal
    public List<Evaluation> evaluate(List<Forecaster> models) {
        List<Supplier<Evaluation>> prepared = features.byTarget().stream()
                .map(one -> new SameTime(one, firstTestDay, lastTestDay).prepare(models))
                .toList();
        return prepared.stream().map(Supplier::get).toList();
    }

    private Supplier<Evaluation> prepare(List<Forecaster> models) {
        Plans.requireDistinct(models);
        Sources sources = features.set().sources();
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
        int needed =
                Plans.models(models).stream().mapToInt(Model::minimumDays).max().orElseThrow();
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
                .map(model -> Plans.of(model, features, Schedule.DEFAULT, split))
                .toList();
        Run run = new Run(features.set(), targets, split, (_, _, _) -> folds, Run.Purpose.SCORES).prepare(plans);
        Plans.models(models).forEach(model -> run.remarks.addAll(model.notes()));
        run.remarks.add("Same-time mode has no gate closure, so these are not day-ahead scores.");
        String title = "Same-time estimate of " + features.target() + ", " + split + " to "
                + periods.day(test[test.length - 1]) + ", trained on the days before";
        return () -> Evaluation.of(title, ScoredRun.of(run, plans, test));
    }

    @Override
    public String toString() {
        return "Same-time question\n" + features;
    }
}
