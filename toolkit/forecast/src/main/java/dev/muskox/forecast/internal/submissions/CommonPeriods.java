package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The periods on which all ranked entries are scored. The plain intersection would let one team choose everybody's test, so an
 * entry is ranked only if its gaps are few and no harder than the rest.
 */
final class CommonPeriods {
    /** The share of the test that all ranked entries' gaps may take together. */
    private static final double MOST_LOST = 0.1;
    /** Gaps are hard if the others' errors there are this many times their mean... */
    private static final double HARD = 1.5;
    /** ...and make up this share of their total. */
    private static final double MATTERS = 0.02;

    /** For each target. */
    final List<TruthPeriods> test;

    final List<Entry> ranked = new ArrayList<>();
    final List<Entry> complete = new ArrayList<>();
    /** Those with too many or too hard gaps, and why. */
    final Map<Entry, String> refused = new LinkedHashMap<>();

    private final List<BitSet> lost;
    private final List<double[]> difficulty;

    /** With {@code strict}, no gap is allowed. */
    CommonPeriods(List<TruthPeriods> test, List<Entry> entries, boolean strict, Remarks remarks) {
        this.test = test;
        lost = test.stream().map(_ -> new BitSet()).toList();
        difficulty = test.stream().map(periods -> difficulty(periods, entries)).toList();
        Map<Entry, List<BitSet>> gaps = new LinkedHashMap<>();
        entries.forEach(entry -> gaps.put(
                entry, test.stream().map(periods -> gaps(entry.values(periods))).toList()));
        gaps.entrySet().stream()
                .sorted(Comparator.comparingInt(each ->
                        each.getValue().stream().mapToInt(BitSet::cardinality).sum()))
                .forEach(each -> admit(each.getKey(), each.getValue(), strict, remarks));
        ranked.sort(Comparator.comparingInt(entries::indexOf));
    }

    /**
     * The test of one target. Unless the user {@code fixed} the days, they are those that at least half of the teams forecast.
     * Within them every period counts that any team forecasts.
     */
    static TruthPeriods test(TruthPeriods all, List<Entry> entries, boolean fixed, Remarks remarks) {
        Map<Submission, BitSet> teams = new LinkedHashMap<>();
        for (Entry entry : entries) {
            Column column = entry.points.get(all.target);
            if (column != null) {
                // A sample asks for the period that it falls in, and not for those that it is held over.
                double[] held = all.of(column.held());
                var has = new BitSet();
                IntStream.range(0, all.size())
                        .filter(i -> !Double.isNaN(held[i])
                                && !Double.isNaN(column.stated().mean(all.start(i), all.start(i) + 1)))
                        .forEach(has::set);
                if (!has.isEmpty()) {
                    teams.computeIfAbsent(entry.file, _ -> new BitSet()).or(has);
                }
            }
        }
        int[] counts = new int[all.size()];
        Map<LocalDate, Integer> days = new HashMap<>();
        for (BitSet has : teams.values()) {
            has.stream().forEach(i -> counts[i]++);
            has.stream().mapToObj(all::day).distinct().forEach(day -> days.merge(day, 1, Integer::sum));
        }
        int needed = fixed ? 1 : Math.max(1, Math.ceilDiv(teams.size(), 2));
        var span = IntStream.range(0, all.size())
                .filter(i -> fixed || counts[i] >= needed)
                .summaryStatistics();
        var tested = new BitSet();
        IntStream.rangeClosed(span.getMin(), span.getMax())
                .filter(i -> counts[i] > 0 && days.getOrDefault(all.day(i), 0) >= needed)
                .forEach(tested::set);
        TruthPeriods between = all.where(i -> i >= span.getMin() && i <= span.getMax() && !tested.get(i));
        if (between.size() > 0 && !tested.isEmpty()) {
            remarks.add(Text.count(between.size(), "period") + " of " + all.target
                    + " cannot be scored, being missing from "
                    + (teams.size() == 1 ? "the submission" : needed == 1 ? "every submission" : "most submissions")
                    + ": "
                    + between.spans() + ".");
        }
        return all.where(tested::get);
    }

    /** For each target, what all ranked entries have. */
    List<TruthPeriods> scored() {
        return IntStream.range(0, test.size())
                .mapToObj(k -> test.get(k).where(i -> !lost.get(k).get(i)))
                .toList();
    }

    private void admit(Entry entry, List<BitSet> gaps, boolean strict, Remarks remarks) {
        int[] lacking = IntStream.range(0, test.size())
                .filter(k -> !gaps.get(k).isEmpty())
                .toArray();
        for (int k : lacking) {
            Optional<String> objection = objection(k, gaps.get(k), strict);
            if (objection.isPresent()) {
                refused.put(
                        entry,
                        entry.points.containsKey(test.get(k).target)
                                ? "It " + lacks(k, gaps.get(k)) + " " + objection.get()
                                : "It has no column for " + test.get(k).target + ".");
                return;
            }
        }
        ranked.add(entry);
        if (lacking.length == 0) {
            complete.add(entry);
        }
        for (int k : lacking) {
            lost.get(k).or(gaps.get(k));
            remarks.add(entry.name, lacks(k, gaps.get(k)) + " No entry is scored there.");
        }
    }

    private String lacks(int k, BitSet gaps) {
        TruthPeriods periods = test.get(k);
        return Text.format(
                "lacks %,d of %s%s: %s.",
                gaps.cardinality(),
                Text.count(periods.size(), "period"),
                test.size() == 1 ? "" : " of " + periods.target,
                periods.where(gaps::get).spans());
    }

    private Optional<String> objection(int k, BitSet gaps, boolean strict) {
        int size = test.get(k).size();
        if (strict) {
            return Optional.of("Strict scoring allows no gap.");
        }
        if (gaps.cardinality() > MOST_LOST * size) {
            return Optional.of("That is more than a tenth.");
        }
        double share =
                DoubleStream.of(ArrayMath.take(difficulty.get(k), gaps.stream().toArray()))
                                .sum()
                        / DoubleStream.of(difficulty.get(k)).sum();
        double times = share * size / gaps.cardinality();
        if (share > MATTERS && times > HARD) {
            return Optional.of(
                    Text.format("Those are hard ones: the others' errors there are %.1f times their mean.", times));
        }
        var both = (BitSet) gaps.clone();
        both.or(lost.get(k));
        return both.cardinality() > MOST_LOST * size
                ? Optional.of("With the smaller gaps of others, that is more than a tenth.")
                : Optional.empty();
    }

    /** Each period's median error, which one wild entry cannot move. Each entry is first scaled to a mean error of one. */
    private static double[] difficulty(TruthPeriods periods, List<Entry> entries) {
        List<double[]> errors = entries.stream()
                .map(entry -> {
                    double[] values = entry.values(periods);
                    double mae = periods.mae(values);
                    return IntStream.range(0, values.length)
                            .mapToDouble(i -> Math.abs(values[i] - periods.actual[i]) / mae)
                            .toArray();
                })
                .toList();
        return IntStream.range(0, periods.size())
                .mapToDouble(i -> {
                    double[] sorted = errors.stream()
                            .mapToDouble(each -> each[i])
                            .filter(Double::isFinite)
                            .sorted()
                            .toArray();
                    return sorted.length == 0 ? 0 : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
                })
                .toArray();
    }

    private static BitSet gaps(double[] values) {
        var gaps = new BitSet();
        IntStream.range(0, values.length).filter(i -> Double.isNaN(values[i])).forEach(gaps::set);
        return gaps;
    }
}
