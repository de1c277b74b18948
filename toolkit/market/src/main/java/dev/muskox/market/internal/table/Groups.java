package dev.muskox.market.internal.table;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.time.Intervals;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table's rows sorted into the groups of its keys. A value belongs to the row in which it starts. */
public final class Groups {
    /** What is worked out for each group. */
    public enum Measure {
        MEAN,
        MEDIAN,
        SUM,
        MIN,
        MAX,
        COUNT;

        String word() {
            return name().charAt(0) + Text.lower(name().substring(1));
        }
    }

    private static final int MOST_GROUPS = 5_000_000;

    private final TimeTable table;
    private final long[] times;
    private final List<GroupKey> keys;
    /** For each row its keys' codes as the digits of one number, or -1. */
    private final int[] groups;

    private final int count;
    /** The groups that have rows, in natural order. */
    private final int[] present;

    public Groups(TimeTable table, long[] times, List<String> names) {
        this.table = table;
        this.times = times;
        keys = names.stream().map(name -> GroupKey.of(table, times, name)).toList();
        double all = keys.stream().mapToDouble(GroupKey::count).reduce(1, (a, b) -> a * b);
        if (all > MOST_GROUPS) {
            throw new MuskoxException(Text.format(
                    "%s make %,.0f groups, which is too many. Use fewer keys.", String.join(" and ", names), all));
        }
        count = (int) all;
        groups = keys.getFirst().codes();
        for (GroupKey key : keys.subList(1, keys.size())) {
            int[] codes = key.codes();
            for (int row = 0; row < groups.length; row++) {
                groups[row] = groups[row] < 0 || codes[row] < 0 ? -1 : groups[row] * key.count() + codes[row];
            }
        }
        boolean[] seen = new boolean[count + 1];
        for (int group : groups) {
            seen[group + 1] = true;
        }
        present = IntStream.range(0, count).filter(group -> seen[group + 1]).toArray();
    }

    /** A row for each group, with its keys first. */
    public Table summary(Measure measure, List<String> columns) {
        Table result = Table.create(title(measure.word()));
        int below = count;
        for (GroupKey key : keys) {
            below /= Math.max(1, key.count());
            int unit = below;
            result.addColumns(key.column()
                    .apply(IntStream.of(present)
                            .map(group -> group / unit % key.count())
                            .toArray()));
        }
        Parallel.map(columns.size(), c -> column(columns.get(c), measure, measure(measure, columns.get(c)), present))
                .forEach(result::addColumns);
        return result;
    }

    /** A row for each group of the first key, and a column for each of the second. */
    public Table pivot(Measure measure, String column) {
        GroupKey across = keys.getLast();
        double[] values = measure(measure, column);
        int[] rows = IntStream.of(present)
                .map(group -> group / across.count())
                .distinct()
                .toArray();
        Table result = Table.create(
                title(measure.word() + " of " + column),
                keys.getFirst().column().apply(rows));
        IntStream.of(present)
                .map(group -> group % across.count())
                .distinct()
                .sorted()
                .forEach(code -> result.addColumns(column(
                        across.heading().apply(code),
                        measure,
                        values,
                        IntStream.of(rows)
                                .map(row -> row * across.count() + code)
                                .toArray())));
        return result;
    }

    private String title(String subject) {
        return Statistics.title(
                subject + " by "
                        + String.join(" and ", keys.stream().map(GroupKey::name).toList())
                        + (keys.stream().allMatch(key -> table.has(key.name()))
                                ? ""
                                : ", " + table.timeZone() + " time"),
                table);
    }

    private static Column<?> column(String name, Measure measure, double[] values, int[] groups) {
        DoubleStream some = IntStream.of(groups).mapToDouble(group -> values[group]);
        return measure == Measure.COUNT
                ? IntColumn.create(name, some.mapToInt(value -> (int) value))
                : DoubleColumn.create(name, some);
    }

    /** For every group. One without values is missing, except in a count. */
    private double[] measure(Measure measure, String column) {
        Intervals all = SeriesData.of(table.series(column)).intervals();
        int[] of = groupsOf(all);
        double[] values = all.values();
        int[] counts = new int[count];
        double[] results = new double[count];
        // Neighbours mostly share a group, and a run of them is summed in a register.
        for (int first = 0, end; first < of.length; first = end) {
            int group = of[first];
            double run = values[first];
            for (end = first + 1; end < of.length && of[end] == group; end++) {
                run = join(measure, run, values[end]);
            }
            if (group >= 0) {
                results[group] = counts[group] == 0 ? run : join(measure, results[group], run);
                counts[group] += end - first;
            }
        }
        if (measure == Measure.MEDIAN) {
            return medians(of, values, counts);
        }
        for (int group = 0; group < count; group++) {
            results[group] = measure == Measure.COUNT
                    ? counts[group]
                    : counts[group] == 0 ? Double.NaN : results[group] / (measure == Measure.MEAN ? counts[group] : 1);
        }
        return results;
    }

    private static double join(Measure measure, double one, double other) {
        return measure == Measure.MIN
                ? Math.min(one, other)
                : measure == Measure.MAX ? Math.max(one, other) : one + other;
    }

    private int[] groupsOf(Intervals column) {
        if (Arrays.equals(column.starts(), times)) {
            return groups;
        }
        int[] of = new int[column.size()];
        for (int i = 0, row = 0; i < of.length; i++) {
            while (times[row] < column.starts()[i]) {
                row++;
            }
            of[i] = groups[row];
        }
        return of;
    }

    private static double[] medians(int[] of, double[] values, int[] counts) {
        double[][] members = IntStream.of(counts).mapToObj(double[]::new).toArray(double[][]::new);
        for (int i = 0; i < of.length; i++) {
            if (of[i] >= 0) {
                members[of[i]][--counts[of[i]]] = values[i];
            }
        }
        return Arrays.stream(members)
                .mapToDouble(each -> Statistics.quantile(Statistics.sorted(each), 0.5))
                .toArray();
    }
}
