package dev.muskox.forecast.internal.results;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.notes.Notes;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.plan.ModelTree;
import dev.muskox.forecast.internal.plan.Plans;
import dev.muskox.forecast.internal.plan.ScheduleSettings;
import dev.muskox.forecast.internal.plan.UsableModels;
import dev.muskox.forecast.internal.run.Folds;
import dev.muskox.forecast.internal.run.Forecasts;
import dev.muskox.forecast.internal.run.Plan;
import dev.muskox.forecast.internal.run.Run;
import dev.muskox.forecast.internal.saved.FittedStages;
import dev.muskox.forecast.internal.score.ScoredRun;
import dev.muskox.market.Series;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes each forecast from what was available at its issue time, with models fitted on the days before it. */
public final class WalkForward {
    private final Features features;
    private final Sources sources;
    private final Schedule schedule;
    private final Series series;
    private final MarketDays days;
    /** The delivery days of a forecast after its first. */
    private final int further;

    public WalkForward(Features features, Schedule schedule) {
        this.features = features;
        this.schedule = schedule;
        sources = FeatureSets.only(features).sources();
        series = sources.table().series(sources.target());
        days = sources.days();
        further = sources.horizon() - 1;
    }

    /** Scores the models on the delivery days from {@code from} to {@code to}, both included, at every horizon. */
    public Evaluation backtest(LocalDate from, LocalDate to, List<Forecaster> models) {
        return prepare(from, to, models).get();
    }

    /** The same for each target of the features. Whatever is wrong with any of them is found before the first fit. */
    public static List<Evaluation> backtests(
            Features features, Schedule schedule, LocalDate from, LocalDate to, List<Forecaster> models) {
        List<Features> each = FeatureSets.of(features).byTarget();
        IntFunction<Supplier<Evaluation>> prepare =
                k -> naming(each.get(k), () -> new WalkForward(each.get(k), schedule).prepare(from, to, models));
        if (!FeatureSets.of(features).hasZones()) {
            return IntStream.range(0, each.size()).mapToObj(prepare).toList().stream()
                    .map(Supplier::get)
                    .toList();
        }
        List<Supplier<Evaluation>> prepared;
        try (var progress = new Progress("Building the zones' features", each.size())) {
            prepared = Parallel.mapAsIfInOrder(each.size(), k -> {
                Supplier<Evaluation> ready = prepare.apply(k);
                progress.advance(1);
                return ready;
            });
        }
        try (var progress = new Progress("Backtesting zones", prepared.size())) {
            return IntStream.range(0, prepared.size())
                    .mapToObj(k -> {
                        Evaluation done = naming(each.get(k), prepared.get(k));
                        progress.advance(1);
                        return done;
                    })
                    .toList();
        }
    }

    /** One forecast for each zone of the features. */
    public static List<DayForecast> forecasts(Features features, Schedule schedule, LocalDate day, Forecaster model) {
        return (FeatureSets.of(features).hasZones() ? FeatureSets.of(features).byTarget() : List.of(features))
                .stream()
                        .map(one -> naming(one, () -> new WalkForward(one, schedule).forecast(day, model)))
                        .toList();
    }

    /** Among many zones, an error must say which it is about. */
    private static <T> T naming(Features one, Supplier<T> work) {
        try {
            return work.get();
        } catch (MuskoxException e) {
            throw FeatureSets.of(one).hasZones() && e.getClass() == MuskoxException.class
                    ? new MuskoxException(
                            FeatureSets.only(one).sources().zone().orElseThrow().code() + ": " + e.getMessage(), e)
                    : e;
        }
    }

    private Supplier<Evaluation> prepare(LocalDate from, LocalDate to, List<Forecaster> wanted) {
        TimeText.requireOrder(from, to);
        Plans.requireDistinct(wanted);
        if (series.between(days.start(from), days.end(to)).isEmpty()) {
            throw new MuskoxException(features.target() + " has no values from " + from + " to " + to
                    + ", so there is nothing to score. It runs from " + firstDay() + " to " + lastDay() + ".");
        }
        int firstOpen = sources.firstOpenHorizon();
        String published = "At " + sources.issue() + ", " + features.target() + " is already published for "
                + (firstOpen == 2 ? "day 1" : "days 1 to " + (firstOpen - 1));
        if (firstOpen > sources.horizon()) {
            throw new MuskoxException(
                    published + ", so there is nothing to score. Choose an earlier issue time, or a longer horizon.");
        }
        LocalDate end = to.isAfter(lastDay()) ? lastDay() : to;
        UsableModels usable = UsableModels.of(wanted);
        List<Plan> plans = plans(usable.models(), from, further);
        Run run = run(usable, plans, from, end, Run.Purpose.SCORES);
        if (firstOpen > 1) {
            run.remarks.add(published + ", which is not scored.");
        }
        if (end.isBefore(to)) {
            run.remarks.add(features.target() + " ends on " + end + ", so the backtest does too.");
        }
        List<String> schedules = ModelTree.models(usable.models()).stream()
                .map(model -> new Schedule(scheduleOf(model)).toString())
                .distinct()
                .toList();
        return () -> Evaluation.of(
                (further == 0 ? "Day-ahead backtest of " : "Backtest of ") + features.target() + ", " + from + " to "
                        + end
                        + (further == 0 ? "" : ", " + firstOpen + " to " + sources.horizon() + " days ahead")
                        + ", with "
                        + (schedules.size() == 1 ? schedules.getFirst() : "each model's own window and refits"),
                ScoredRun.of(run, plans, run.periods.rows(from, end)));
    }

    /** The forecast that starts with this delivery day. */
    public DayForecast forecast(LocalDate day, Forecaster model) {
        UsableModels usable = UsableModels.of(List.of(model));
        Plan plan = plans(usable.models(), day, 0).getFirst();
        Run run = oneForecast(day, usable, plan);
        requireWeather(day, day.plusDays(further), "the days to forecast, ");
        Map<Integer, Forecasts> forecasts = run.forecasts(plan);
        return new DayForecast(
                model.name(), day, run::target, forecasts, sources.labels(), run.notes(run.rows()), run.remarks);
    }

    /** Fits as {@link #forecast} would, to forecast from that day and from later ones. */
    public FittedForecaster fit(LocalDate firstDay, Forecaster model) {
        UsableModels usable = UsableModels.of(List.of(model));
        Plan plan = plans(usable.models(), firstDay, 0).getFirst();
        Run run = oneForecast(firstDay, usable, plan);
        Function<Map<Integer, Forecasts>, Stream<FittedStages.Stage>> stages =
                forecasts -> new TreeMap<>(forecasts).values().stream().map(FittedStages.Stage::of);
        return new FittedForecaster(
                new FittedStages(
                        new FittedStages.Origin(
                                sources.target(),
                                sources.table().biddingZone(),
                                run.periods.step,
                                firstDay,
                                sources.labels()),
                        sources.horizonRanges().stream()
                                .flatMap(range -> stages.apply(run.forecasts(plan, range)))
                                .toList(),
                        plan.singles()
                                        .anyMatch(single -> single.features()
                                                .withoutLateColumns()
                                                .isPresent())
                                ? stages.apply(run.forecasts(plan.withoutLateColumns(), Horizons.FIRST_DAY))
                                        .findFirst()
                                : Optional.empty()),
                List.copyOf(run.remarks),
                null);
    }

    /** Fits on all that there is, to forecast the days after the target's last. */
    public FittedForecaster fit(Forecaster model) {
        return fit(lastDay().plusDays(1), model);
    }

    private Run oneForecast(LocalDate day, UsableModels usable, Plan plan) {
        if (!day.isAfter(lastDay().plusDays(7))) {
            Run run = run(usable, List.of(plan), day, day, Run.Purpose.ONE_FORECAST);
            if (run.target(1).askable.get(run.periods.firstRow(day))) {
                return run;
            }
        }
        throw new MuskoxException("A forecast for " + day + " needs " + features.target()
                + " in the week before, but there is none. It runs from " + firstDay() + " to " + lastDay() + ".");
    }

    /** The first forecast starts {@code earlier} days before {@code from}. */
    private List<Plan> plans(List<ModelTree> forecasters, LocalDate from, int earlier) {
        forecasters.stream()
                .flatMap(forecaster -> forecaster.models().map(model -> model.named(forecaster.name())))
                .sorted(Comparator.comparingInt(Model::minimumDays).reversed())
                .forEach(model -> requireHistory(model, from, Math.max(earlier, further + 7 - model.minimumDays())));
        return forecasters.stream()
                .map(forecaster -> Plans.of(forecaster, features, schedule, from))
                .toList();
    }

    /** {@code last} is the first delivery day of the last forecast. */
    private Run run(UsableModels usable, List<Plan> plans, LocalDate from, LocalDate last, Run.Purpose purpose) {
        int warmUp = plans.stream().mapToInt(Plan::warmUpDays).max().orElseThrow();
        int window = plans.stream()
                .flatMap(Plan::singles)
                .mapToInt(model -> model.refits().windowDays())
                .max()
                .orElseThrow();
        long history = ChronoUnit.DAYS.between(firstDay(), from);
        LocalDate first = from.minusDays(Math.min(history, (long) window + warmUp + further));
        boolean scores = purpose == Run.Purpose.SCORES;
        // A forecast has the resolution of the newest day that it can know.
        LocalDate newest = from.plusDays(sources.firstOpenHorizon() - 2L);
        long step = scores ? Target.step(sources, from, last) : Target.step(sources, newest, newest);
        if (scores) {
            requireWeather(from, last, "the days to forecast, ");
        }
        requireWeather(from.minusDays(Math.min(history, window)), last.minusDays(1), "the days to learn from, ");
        Periods periods = Target.periods(sources, first, scores ? last : last.plusDays(further), step);
        var run = new Run(
                FeatureSets.only(features),
                Target.byHorizon(sources, periods),
                from,
                Folds.walkingForward(firstDay(), from, last),
                purpose);
        run.remarks.addAll(usable.remarks());
        for (ModelTree forecaster : usable.models()) {
            forecaster
                    .models()
                    .map(model -> ScheduleSettings.of(model.preferredSchedule()))
                    .filter(own -> own.setsWindow()
                            && !ScheduleSettings.of(schedule).setsWindow()
                            && own.windowDays() > history)
                    .max(Comparator.comparingInt(ScheduleSettings::windowDays))
                    .ifPresent(own -> run.remarks.add(
                            forecaster.name() + " would learn from up to " + Text.count(own.windowDays(), "day")
                                    + ", but there are only " + history + " before " + from + "."));
        }
        ModelTree.models(usable.models()).forEach(model -> run.remarks.addAll(model.notes()));
        return run.prepare(plans);
    }

    private void requireWeather(LocalDate from, LocalDate to, String description) {
        Notes.requireOverlap(sources, days.start(from), days.end(to), description + from + " to " + to);
    }

    private ScheduleSettings scheduleOf(Model model) {
        return ScheduleSettings.of(schedule).or(model.preferredSchedule());
    }

    private void requireHistory(Model model, LocalDate from, int extraDays) {
        if (scheduleOf(model).windowDays() < model.minimumDays()) {
            throw new MuskoxException(
                    "A window of " + Text.count(scheduleOf(model).windowDays(), "day") + " is too short: "
                            + model.name() + " needs " + model.minimumDays() + ".");
        }
        int needed = model.minimumDays() + (further == 0 ? 0 : Math.max(0, extraDays));
        if (from.isBefore(firstDay().plusDays(needed))) {
            throw new MuskoxException("Too little history: " + model.name() + " needs " + needed + " days of "
                    + features.target() + " before " + from + ", but it starts on " + firstDay() + ". Start on "
                    + firstDay().plusDays(needed) + " or later, or add earlier data.");
        }
    }

    private LocalDate firstDay() {
        return days.dayOf(series.start(0));
    }

    private LocalDate lastDay() {
        return days.dayOf(series.start(series.size() - 1));
    }
}
