package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.MarketDays;
import dev.muskox.market.Series;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Forecasts each day from what was known at its gate closure, with models fitted on the days before it. */
public final class WalkForward {
    private final Features features;
    private final Schedule schedule;
    private final Series target;
    private final MarketDays days;

    public WalkForward(Features features, Schedule schedule) {
        this.features = features;
        this.schedule = schedule;
        target = features.sources().table().series(features.target());
        days = features.sources().days();
    }

    /** Scores the models on the delivery days from {@code from} to {@code to}, both included. */
    public Evaluation backtest(LocalDate from, LocalDate to, List<Model> models) {
        TimeText.requireOrder(from, to);
        Evaluator.requireDistinct(models);
        if (target.between(days.start(from), days.end(to)).isEmpty()) {
            throw new MuskoxException(features.target() + " has no values from " + from + " to " + to
                    + ", so there is nothing to score. It runs from " + firstDay() + " to " + lastDay() + ".");
        }
        LocalDate end = to.isAfter(lastDay()) ? lastDay() : to;
        Frame frame = frame(from, end, models);
        List<Fold> folds = new ArrayList<>();
        for (LocalDate day = from; !day.isAfter(end); day = day.plusDays(schedule.refitDays())) {
            int[] test = testRows(frame, day, day.plusDays(schedule.refitDays()));
            if (test.length > 0) {
                folds.add(new Fold(trainingRows(frame, day, models), test, Set.of()));
            }
        }
        int[] rows =
                IntStream.range(frame.slots.firstSlot(from), frame.slots.size()).toArray();
        var notes = new Notes(frame, rows, folds);
        List<String> remarks = new ArrayList<>(notes.missingInputs());
        if (end.isBefore(to)) {
            remarks.add(features.target() + " ends on " + end + ", so the backtest does too.");
        }
        String title = "Day-ahead backtest of " + features.target() + ", " + from + " to " + end + ", with " + schedule;
        return new Evaluator(frame, rows, folds).evaluate(title, models, notes, remarks);
    }

    /** Forecasts one delivery day. Inputs that are missing for the whole day are named, and the fit does without them. */
    public DayForecast forecast(LocalDate day, Model model) {
        if (day.isAfter(lastDay().plusDays(7))) {
            throw tooOld(day);
        }
        Frame frame = frame(day, day, List.of(model));
        int[] rows = testRows(frame, day, day.plusDays(1));
        if (rows.length == 0) {
            throw tooOld(day);
        }
        int[] training = trainingRows(frame, day, List.of(model));
        var notes = new Notes(frame, rows, List.of(new Fold(training, rows, Set.of())));
        double[] values = frame.forecast(model, new Fold(training, rows, notes.whollyMissingFeatures()));
        if (DoubleStream.of(values).allMatch(Double::isNaN)) {
            throw new MuskoxException("The model " + model.name() + " gives no forecast for " + day
                    + ", because the values that it needs are missing.");
        }
        return new DayForecast(
                features.target(),
                day,
                model.name(),
                frame.table(rows, Map.of("forecast", values)),
                notes.onTrust(),
                notes.with(notes.missingInputs()));
    }

    private MuskoxException tooOld(LocalDate day) {
        return new MuskoxException("A forecast for " + day + " needs " + features.target()
                + " in the week before, but there is none. It runs from " + firstDay() + " to " + lastDay() + ".");
    }

    private Frame frame(LocalDate from, LocalDate to, List<Model> models) {
        Model hungriest = hungriest(models);
        if (schedule.windowDays() < hungriest.minimumDays()) {
            throw new MuskoxException("A window of " + Text.count(schedule.windowDays(), "day") + " is too short: "
                    + hungriest.name() + " needs " + hungriest.minimumDays() + ".");
        }
        if (from.isBefore(firstDay().plusDays(hungriest.minimumDays()))) {
            throw new MuskoxException("Too little history: " + hungriest.name() + " needs " + hungriest.minimumDays()
                    + " days of " + features.target() + " before " + from + ", but it starts on " + firstDay()
                    + ". Start on " + firstDay().plusDays(hungriest.minimumDays()) + " or later, or add earlier data.");
        }
        LocalDate start = from.minusDays(schedule.windowDays());
        return new Frame(features, start.isBefore(firstDay()) ? firstDay() : start, to);
    }

    /** A day with no target in the week before has no level to forecast from. */
    private static int[] testRows(Frame frame, LocalDate from, LocalDate until) {
        return IntStream.range(frame.slots.firstSlot(from), frame.slots.firstSlot(until))
                .filter(slot -> !Double.isNaN(frame.level[slot]))
                .toArray();
    }

    /** The slots of the window whose target was known at the day's gate closure. */
    private int[] trainingRows(Frame frame, LocalDate day, List<Model> models) {
        double[] known = frame.actual;
        long until = features.sources().get(features.target()).availability.knownUntil(day, days);
        int newest = target.countEndedBy(until) - 1;
        int[] rows = IntStream.range(
                        frame.slots.firstSlot(day.minusDays(schedule.windowDays())), frame.slots.firstSlot(day))
                .filter(slot -> newest >= 0
                        && frame.slots.end(slot) <= target.end(newest)
                        && !Double.isNaN(known[slot])
                        && !Double.isNaN(frame.level[slot]))
                .toArray();
        long found = IntStream.of(rows).mapToObj(frame.slots::day).distinct().count();
        Model hungriest = hungriest(models);
        // The first day of the data has no level, and the last may not be known yet.
        if (found < Math.max(1, hungriest.minimumDays() - 3)) {
            throw new MuskoxException("Too little history: " + hungriest.name() + " needs " + hungriest.minimumDays()
                    + " days of " + features.target() + " in the " + schedule.windowDays() + " days before " + day
                    + ", but gaps leave " + found + ". Choose a longer window or a later start.");
        }
        return rows;
    }

    private static Model hungriest(List<Model> models) {
        return models.stream().max(Comparator.comparingInt(Model::minimumDays)).orElseThrow();
    }

    private LocalDate firstDay() {
        return days.dayOf(target.start(0));
    }

    private LocalDate lastDay() {
        return days.dayOf(target.start(target.size() - 1));
    }
}
