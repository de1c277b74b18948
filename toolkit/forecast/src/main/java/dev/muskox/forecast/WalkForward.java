package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.MarketDays;
import dev.muskox.market.Series;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Forecasts each day from what was known at its gate closure, with models fitted on the days before it. */
@Internal
public final class WalkForward {
    private final Features features;
    private final Schedule schedule;
    private final Series series;
    private final MarketDays days;

    public WalkForward(Features features, Schedule schedule) {
        this.features = features;
        this.schedule = schedule;
        series = features.sources().table().series(features.target());
        days = features.sources().days();
    }

    /** Scores the models on the delivery days from {@code from} to {@code to}, both included. */
    public Evaluation backtest(LocalDate from, LocalDate to, List<Forecaster> models) {
        TimeText.requireOrder(from, to);
        Forecasters.requireDistinct(models);
        if (series.between(days.start(from), days.end(to)).isEmpty()) {
            throw new MuskoxException(features.target() + " has no values from " + from + " to " + to
                    + ", so there is nothing to score. It runs from " + firstDay() + " to " + lastDay() + ".");
        }
        LocalDate end = to.isAfter(lastDay()) ? lastDay() : to;
        Run run = run(from, end, models, Run.Purpose.SCORES);
        if (end.isBefore(to)) {
            run.remarks.add(features.target() + " ends on " + end + ", so the backtest does too.");
        }
        List<String> schedules = Forecasters.models(models).stream()
                .map(model -> scheduleOf(model).toString())
                .distinct()
                .toList();
        return Evaluator.evaluate(
                "Day-ahead backtest of " + features.target() + ", " + from + " to " + end + ", with "
                        + (schedules.size() == 1 ? schedules.getFirst() : "each model's own window and refits"),
                run,
                models);
    }

    /** Forecasts one delivery day. Missing inputs are named, and the fit does without those that the whole day lacks. */
    public DayForecast forecast(LocalDate day, Forecaster model) {
        Run run = oneDay(day, model, Run.Purpose.ONE_DAY);
        var notes = new Notes(run.frames(), run.rows(), run.trained);
        Track track = run.track(model);
        return DayForecast.of(model.name(), run.base, track.point(), track.quantiles(), notes, run.remarks);
    }

    /** Fits as {@link #forecast} would, to forecast that day and later ones. */
    public FittedForecaster fit(LocalDate firstDay, Forecaster model) {
        Run run = oneDay(firstDay, model, Run.Purpose.FIT);
        Notes.requireOverlap(run.frames(), run.trained, "the days to learn from, before " + firstDay);
        Track track = run.track(model);
        return new FittedForecaster(
                new FittedForecaster.Origin(
                        features.target(), days.zone().getId(), series.step(), firstDay.toString(), features.labels()),
                track.part().orElseThrow(),
                track.rule().orElse(null),
                List.copyOf(run.remarks));
    }

    /** Fits on all that there is, to forecast the days after the target's last. */
    public FittedForecaster fit(Forecaster model) {
        return fit(lastDay().plusDays(1), model);
    }

    private Run oneDay(LocalDate day, Forecaster model, Run.Purpose purpose) {
        if (!day.isAfter(lastDay().plusDays(7))) {
            Run run = run(day, day, List.of(model), purpose);
            if (run.target.askable.get(run.rows()[0])) {
                return run;
            }
        }
        throw new MuskoxException("A forecast for " + day + " needs " + features.target()
                + " in the week before, but there is none. It runs from " + firstDay() + " to " + lastDay() + ".");
    }

    private Run run(LocalDate from, LocalDate to, List<Forecaster> forecasters, Run.Purpose purpose) {
        List<Model> models = Forecasters.models(forecasters);
        forecasters.stream()
                .flatMap(forecaster ->
                        Forecasters.models(List.of(forecaster)).stream().map(model -> model.named(forecaster.name())))
                .sorted(Comparator.comparingInt(Model::minimumDays).reversed())
                .forEach(model -> requireHistory(model, from));
        int window = models.stream()
                .mapToInt(model -> scheduleOf(model).windowDays())
                .max()
                .orElseThrow();
        long history = ChronoUnit.DAYS.between(firstDay(), from);
        long earlier =
                Math.min(history, (long) window + Forecasters.warmUpDays(forecasters) + longestRefit(forecasters));
        var target = new Target(features.sources(), from.minusDays(earlier + Target.LEAD_IN_DAYS), to);
        var run = new Run(
                features,
                target,
                from,
                new Run.Plan() {
                    @Override
                    public List<Fold> folds(Model model, LocalDate start) {
                        return WalkForward.this.folds(target, model, from, start);
                    }

                    @Override
                    public Optional<Backend> backend(Model model) {
                        return scheduleOf(model).backend();
                    }
                },
                purpose);
        for (Forecaster forecaster : forecasters) {
            Forecasters.models(List.of(forecaster)).stream()
                    .map(Model::preferredSchedule)
                    .filter(own -> own.setsWindow() && !schedule.setsWindow() && own.windowDays() > history)
                    .max(Comparator.comparingInt(Schedule::windowDays))
                    .ifPresent(own -> run.remarks.add(
                            forecaster.name() + " would learn from up to " + Text.count(own.windowDays(), "day")
                                    + ", but there are only " + history + " before " + from + "."));
        }
        return run.prepare(forecasters);
    }

    /** A warm-up's first fit may be this much earlier than its first day. */
    private int longestRefit(List<Forecaster> forecasters) {
        return Forecasters.warmUpDays(forecasters) == 0
                ? 0
                : Forecasters.models(forecasters).stream()
                        .mapToInt(model -> scheduleOf(model).refitDays())
                        .max()
                        .orElseThrow();
    }

    private Schedule scheduleOf(Model model) {
        return schedule.or(model.preferredSchedule());
    }

    private void requireHistory(Model model, LocalDate from) {
        int needed = model.minimumDays();
        if (scheduleOf(model).windowDays() < needed) {
            throw new MuskoxException(
                    "A window of " + Text.count(scheduleOf(model).windowDays(), "day") + " is too short: "
                            + model.name() + " needs " + needed + ".");
        }
        if (from.isBefore(firstDay().plusDays(needed))) {
            throw new MuskoxException("Too little history: " + model.name() + " needs " + needed
                    + " days of " + features.target() + " before " + from + ", but it starts on " + firstDay()
                    + ". Start on " + firstDay().plusDays(needed) + " or later, or add earlier data.");
        }
    }

    /** Refits are counted from the first test day in both directions, so that a warm-up changes no later forecast. */
    private List<Fold> folds(Target target, Model model, LocalDate from, LocalDate start) {
        Schedule own = scheduleOf(model);
        Slots slots = target.slots;
        int[] daysBefore = learnableDaysBefore(target);
        // The first day of the data has no level, the last may not be known yet, and a long window can bear some gaps.
        int needed = Math.max(1, Math.min(model.minimumDays() - 3, model.minimumDays() * 4 / 5));
        LocalDate earliest = Collections.max(List.of(start, firstDay().plusDays(model.minimumDays())));
        List<Fold> folds = new ArrayList<>();
        long refitsBefore = Math.ceilDiv(ChronoUnit.DAYS.between(earliest, from), own.refitDays());
        for (LocalDate due = from.minusDays(refitsBefore * own.refitDays());
                !due.isAfter(slots.lastDay);
                due = due.plusDays(own.refitDays())) {
            LocalDate day = due.isBefore(earliest) ? earliest : due;
            var fold = new Fold(
                    slots.firstSlot(day.minusDays(own.windowDays())),
                    Math.max(slots.firstSlot(day.minusDays(own.windowDays())), target.firstUnknown(day)),
                    slots.firstSlot(day),
                    slots.firstSlot(due.plusDays(own.refitDays())));
            int found = daysBefore[fold.endTraining()] - daysBefore[fold.firstTraining()];
            if (target.testRows(fold).length == 0 || (found < needed && day.isBefore(from))) {
                continue;
            }
            if (found < needed) {
                throw new MuskoxException("Too little history: " + model.name() + " needs " + model.minimumDays()
                        + " days of " + features.target() + " in the " + own.windowDays() + " days before " + day
                        + ", but gaps leave " + found + ". Choose a longer window or a later start.");
            }
            folds.add(fold);
        }
        return folds;
    }

    /** For each slot, the number of days with something to learn from before it. */
    private static int[] learnableDaysBefore(Target target) {
        int[] counts = new int[target.slots.size() + 1];
        LocalDate counted = LocalDate.MIN;
        for (int slot = 0; slot < target.slots.size(); slot++) {
            boolean isNew = target.askable.get(slot)
                    && !Double.isNaN(target.actual[slot])
                    && !target.slots.day(slot).equals(counted);
            counted = isNew ? target.slots.day(slot) : counted;
            counts[slot + 1] = counts[slot] + (isNew ? 1 : 0);
        }
        return counts;
    }

    private LocalDate firstDay() {
        return days.dayOf(series.start(0));
    }

    private LocalDate lastDay() {
        return days.dayOf(series.start(series.size() - 1));
    }
}
