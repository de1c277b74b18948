package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.MarketDays;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
        return new SameTime(Features.start(market, target, true).with(weather), null, LocalDate.MAX);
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
        if (Stream.of(columns).map(features.sources().table()::columnName).anyMatch(features.target()::equals)) {
            throw new MuskoxException(features.target() + " is the target, so it cannot be an input too.");
        }
        return new SameTime(features.columns(columns), firstTestDay, lastTestDay);
    }

    /** Tests on these days, both included, and trains on all before them. */
    public SameTime testOn(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return new SameTime(features, TimeText.firstDay(from), TimeText.lastDay(to));
    }

    @Internal
    public Evaluation evaluate(List<Forecaster> models) {
        Forecasters.requireDistinct(models);
        Series series = features.sources().table().series(features.target());
        MarketDays days = features.sources().days();
        var target = new Target(
                features.sources(), days.dayOf(series.start(0)), days.dayOf(series.start(series.size() - 1)));
        var weather = new WeatherBlock(features.weather().getFirst(), features.sources(), target.slots, false);
        Set<Instant> validTimes = Set.copyOf(weather.table.shortestLead().timestamps());
        int[] matched = weather.covered.stream()
                .filter(slot -> !Double.isNaN(target.actual[slot])
                        && validTimes.contains(Instant.ofEpochSecond(target.slots.start(slot))))
                .toArray();
        if (matched.length == 0) {
            throw new MuskoxException("The weather and the market data do not overlap. The weather has "
                    + weather.table.leadHours() + ", and " + features.target() + " has " + series + ".");
        }
        LocalDate split = firstTestDay != null
                ? firstTestDay
                : target.slots.day(matched[(int) (TRAINING_SHARE * matched.length)]);
        int[] training = IntStream.of(matched)
                .filter(slot -> target.slots.day(slot).isBefore(split))
                .toArray();
        int[] test = IntStream.of(matched)
                .filter(slot -> !target.slots.day(slot).isBefore(split)
                        && !target.slots.day(slot).isAfter(lastTestDay))
                .toArray();
        int needed = Forecasters.models(models).stream()
                .mapToInt(Model::minimumDays)
                .max()
                .orElseThrow();
        if (test.length == 0
                || IntStream.of(training).mapToObj(target.slots::day).distinct().count() < Math.max(1, needed)) {
            throw new MuskoxException("A test from " + split + " needs " + needed
                    + " days to train on before it, and a day to test on. The weather and " + features.target()
                    + " overlap from " + target.slots.day(matched[0]) + " to "
                    + target.slots.day(matched[matched.length - 1]) + ".");
        }
        target.askable.clear();
        IntStream.of(matched).forEach(target.askable::set);
        List<Fold> folds = List.of(new Fold(training[0], test[0], test[0], test[test.length - 1] + 1));
        Run run = new Run(features, target, split, (_, _) -> folds, Run.Purpose.SCORES).prepare(models);
        run.remarks.add("Same-time mode has no gate closure, so these are not day-ahead scores.");
        String title = "Same-time estimate of " + features.target() + ", " + split + " to "
                + target.slots.day(test[test.length - 1]) + ", trained on the days before";
        return Evaluator.evaluate(title, run, test, models);
    }

    @Override
    public String toString() {
        return "Same-time question\n" + features;
    }
}
