package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.score.Ranking;
import dev.muskox.market.Series;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Signs that an entry's score is not what its team meant, or not earned. They change no score. */
final class Doubts {
    private static final int FEWEST_PERIODS = 20;
    private static final double MUCH_BETTER = 0.85;
    private static final double OTHER_SCALE = 5;
    /** Of the truth's mean absolute deviation. Good forecasts of load and sun reach about a tenth. */
    private static final double TOO_GOOD = 0.03;

    private Doubts() {}

    static void raise(TruthPeriods test, List<Entry> entries, boolean severalTargets, Remarks remarks) {
        String subject = severalTargets ? " for " + test.target : "";
        List<double[]> all = entries.stream().map(entry -> entry.values(test)).toList();
        for (int k = 0; k < entries.size(); k++) {
            Entry entry = entries.get(k);
            Column column = entry.points.get(test.target);
            double[] values = all.get(k);
            if (column == null || DoubleStream.of(values).noneMatch(Double::isFinite)) {
                continue;
            }
            Consumer<String> say = sentence -> remarks.add(entry.name, sentence);
            resolution(test, column, subject, say);
            if (DoubleStream.of(values).filter(Double::isFinite).count() >= FEWEST_PERIODS) {
                shift(test, column.held(), entry.file.zoneIsAssumed, subject, say);
                scale(test, values, subject, say);
                leak(test, values, subject, say);
            }
            IntStream.range(0, k)
                    .filter(other -> Arrays.equals(all.get(other), values))
                    .findFirst()
                    .ifPresent(other ->
                            say.accept("has the same forecasts" + subject + " as " + entries.get(other).name + "."));
        }
    }

    private static void resolution(TruthPeriods test, Column column, String subject, Consumer<String> say) {
        long own = column.held().step();
        long step = test.series(test.actual).step();
        Series stated = column.stated();
        boolean asStated = stated.step() == step && Arrays.equals(test.of(stated), test.of(column.held()));
        if (own != step && !asStated) {
            say.accept("has a value every " + TimeText.length(own) + subject + ", which is "
                    + (own > step ? "repeated for" : "averaged over") + " the truth's periods of "
                    + TimeText.length(step) + ".");
        }
        long from = test.start(0);
        long to = test.end(test.size() - 1);
        long outside = IntStream.range(0, stated.size())
                .filter(i -> stated.end(i) <= from || stated.start(i) >= to)
                .count();
        if (outside > 0) {
            say.accept("has " + Text.count(outside, "value") + subject + " before or after the test.");
        }
    }

    /** A wrong clock is the commonest fault, and costs more than a poor model does. */
    private static void shift(
            TruthPeriods test, Series series, boolean zoneIsAssumed, String subject, Consumer<String> say) {
        if (series.step() > TimeText.HOUR) {
            return;
        }
        double[] values = test.of(series);
        record Moved(int hours, double before, double after) {}
        IntStream.of(-2, -1, 1, 2)
                .mapToObj(hours -> {
                    long by = hours * TimeText.HOUR;
                    double[] moved = IntStream.range(0, test.size())
                            .mapToDouble(i -> Double.isNaN(values[i])
                                    ? Double.NaN
                                    : series.mean(test.start(i) - by, test.end(i) - by))
                            .toArray();
                    double[] same = IntStream.range(0, test.size())
                            .mapToDouble(i -> Double.isNaN(moved[i]) ? Double.NaN : values[i])
                            .toArray();
                    return new Moved(hours, test.mae(same), test.mae(moved));
                })
                .filter(moved -> moved.after() < MUCH_BETTER * moved.before())
                .min(Comparator.comparingDouble(moved -> moved.after() / moved.before()))
                .ifPresent(moved -> say.accept(Text.format(
                        "fits much better%s %s %s (MAE %,.2f, not %,.2f). Check its time zone%s, and that each time is a period's start.",
                        subject,
                        Text.count(Math.abs(moved.hours()), "hour"),
                        moved.hours() > 0 ? "later" : "earlier",
                        moved.after(),
                        moved.before(),
                        zoneIsAssumed ? " (times in UTC should end with Z)" : "")));
    }

    private static void scale(TruthPeriods test, double[] values, String subject, Consumer<String> say) {
        int[] both = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .toArray();
        double own = IntStream.of(both)
                .mapToDouble(i -> Math.abs(values[i]))
                .average()
                .orElse(0);
        double truth = IntStream.of(both)
                .mapToDouble(i -> Math.abs(test.actual[i]))
                .average()
                .orElse(0);
        if (truth > 0 && (own > OTHER_SCALE * truth || truth > OTHER_SCALE * own)) {
            say.accept(Text.format(
                    "has values of about %,.2f%s where the truth has %,.2f. Check its target and unit, and that it is not normalised.",
                    own, subject, truth));
        }
    }

    private static void leak(TruthPeriods test, double[] values, String subject, Consumer<String> say) {
        Likeness likeness = Likeness.of(test.series(values), test.truth);
        double spread = Ranking.Target.of(test.target, List.of(), test.actual).spread();
        if (likeness.isPartCopy()) {
            say.accept("equals the truth" + subject + " in " + Text.count(likeness.equal(), "period")
                    + ". Check that it did not see it.");
        } else if (test.mae(values) < TOO_GOOD * spread) {
            say.accept("is closer to the truth" + subject
                    + " than a forecast is likely to be. Check that it did not see it.");
        }
    }
}
