package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Comparison;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.score.Ranking;
import dev.muskox.forecast.internal.score.Scored;
import dev.muskox.forecast.internal.score.Significance;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Submissions scored against the truth, without pictures. */
public final class Standings {
    private final Request request;
    private final Field field;
    private final Ranking ranking;
    private final List<String> bestFirst;
    private final Map<String, double[]> dailyErrors = new HashMap<>();
    private final List<List<QuantileScore>> quantileScores;
    private final List<LocalDate> days;
    private final int overlap;

    public Standings(Request request) {
        this.request = request;
        field = new Field(request);
        ranking = rank(field.ranked, field.scored);
        bestFirst = ranking.bestFirst();
        overlap = field.ranked.stream().mapToInt(Entry::horizon).max().orElse(1);
        days = field.scored.stream()
                .flatMap(periods -> IntStream.range(0, periods.size()).mapToObj(periods::day))
                .distinct()
                .sorted()
                .toList();
        field.ranked.forEach(entry -> dailyErrors.put(entry.name, dailyErrors(entry)));
        quantileScores = field.scored.stream().map(this::scoreQuantiles).toList();
        noteLostPeriods();
        if (!isTestable() && bestFirst.size() > 1) {
            field.remarks.add("A test of significance needs " + Significance.leastDays(overlap)
                    + " scored days, and there " + (days.size() == 1 ? "is " : "are ") + days.size() + ".");
        }
    }

    private static Ranking rank(List<Entry> entries, List<TruthPeriods> targets) {
        return new Ranking(targets.stream()
                .map(periods -> {
                    double[] naive = periods.weekEarlier();
                    return Ranking.Target.of(
                            periods.target,
                            entries.stream()
                                    .map(entry -> new Score(new Scored.Points(
                                            entry.name, periods.actual, entry.values(periods), naive, 0, 0)))
                                    .toList(),
                            periods.actual);
                })
                .toList());
    }

    /** Each day's MAE. Several targets are scaled as in the ranking, and averaged. */
    private double[] dailyErrors(Entry entry) {
        Map<LocalDate, DoubleSummaryStatistics> byDay = new TreeMap<>();
        for (int k = 0; k < field.scored.size(); k++) {
            TruthPeriods periods = field.scored.get(k);
            double[] values = entry.values(periods);
            double mae = periods.mae(values);
            double scale = field.scored.size() == 1 || mae == 0
                    ? 1
                    : ranking.targets().get(k).relative(entry.name) / mae;
            IntStream.range(0, values.length)
                    .boxed()
                    .collect(Collectors.groupingBy(
                            periods::day, Collectors.averagingDouble(i -> Math.abs(values[i] - periods.actual[i]))))
                    .forEach((day, error) -> byDay.computeIfAbsent(day, _ -> new DoubleSummaryStatistics())
                            .accept(scale * error));
        }
        return byDay.values().stream()
                .mapToDouble(DoubleSummaryStatistics::getAverage)
                .toArray();
    }

    private List<QuantileScore> scoreQuantiles(TruthPeriods periods) {
        List<QuantileScore> scores = new ArrayList<>();
        for (String name : bestFirst) {
            SortedMap<Double, double[]> levels = entry(name).quantiles(periods);
            if (levels.values().stream().flatMapToDouble(DoubleStream::of).anyMatch(Double::isNaN)) {
                field.remarks.add(name, "has gaps in its quantiles of " + periods.target + ", so they are not scored.");
            } else {
                Scored.quantiles(
                                name,
                                periods.actual,
                                levels,
                                IntStream.range(0, periods.size()).toArray())
                        .ifPresent(scores::add);
            }
        }
        return scores;
    }

    /** Says how much the gaps cost, and whether they decide the order of those who have none. */
    private void noteLostPeriods() {
        int asked = field.test.stream().mapToInt(TruthPeriods::size).sum();
        if (periods() == asked) {
            return;
        }
        List<String> whole = rank(field.complete, field.test).bestFirst();
        field.remarks.add(
                Text.format("%,d of %,d periods are scored: those that every ranked entry has.", periods(), asked)
                        + (bestFirst.stream().filter(whole::contains).toList().equals(whole)
                                ? ""
                                : " On all of them the complete entries would come in another order: "
                                        + Text.list(whole, 10) + ".")
                        + " To rank only complete entries, use --strict (in Java, strict()).");
    }

    private Entry entry(String name) {
        return field.ranked.stream()
                .filter(entry -> entry.name.equals(name))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown("ranked entry named", name, bestFirst));
    }

    public Request request() {
        return request;
    }

    public String title() {
        return "Submissions for "
                + field.scored.stream().map(periods -> periods.target).collect(Collectors.joining(" and ")) + ", "
                + days.getFirst() + " to " + days.getLast() + ", on " + Text.count(periods(), "common period");
    }

    public Ranking ranking() {
        return ranking;
    }

    /** Over all targets. */
    public int periods() {
        return field.scored.stream().mapToInt(TruthPeriods::size).sum();
    }

    public List<LocalDate> days() {
        return days;
    }

    public ZoneId timeZone() {
        return request.truth().timeZone();
    }

    /** For each target. */
    public List<TruthPeriods> scored() {
        return field.scored;
    }

    public double[] forecasts(String name, TruthPeriods periods) {
        return entry(name).values(periods);
    }

    /** For each target, those of the entries that have quantiles. */
    public List<List<QuantileScore>> quantileScores() {
        return quantileScores;
    }

    public boolean isTestable() {
        return days.size() >= Significance.leastDays(overlap);
    }

    public Comparison compare(String name, String other) {
        return new Comparison(new Scored.Days(name, errorsOf(name)), new Scored.Days(other, errorsOf(other)), overlap);
    }

    private double[] errorsOf(String name) {
        return Optional.ofNullable(dailyErrors.get(entry(name).name)).orElseThrow();
    }

    /** The p-value that the best entry is better than this one; NaN for itself, or with too few days. */
    public double behindFirst(String name) {
        return pValue(0, bestFirst.indexOf(name));
    }

    /** The p-value that this entry is better than the next. */
    public double aheadOfNext(String name) {
        return pValue(bestFirst.indexOf(name), bestFirst.indexOf(name) + 1);
    }

    private double pValue(int place, int other) {
        return isTestable() && place != other && other < bestFirst.size()
                ? compare(bestFirst.get(place), bestFirst.get(other)).dieboldMariano()
                : Double.NaN;
    }

    /** Each name with its reason. */
    public Map<String, String> unranked() {
        return field.remarks.unranked();
    }

    public List<String> notes() {
        return field.remarks.notes();
    }

    public List<String> labels() {
        return field.labels;
    }
}
