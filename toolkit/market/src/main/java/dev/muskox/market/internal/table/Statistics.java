package dev.muskox.market.internal.table;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.time.Intervals;
import dev.muskox.market.internal.time.TableData;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Summaries of columns. As in pandas, each value counts once, and quantiles are interpolated linearly. */
public final class Statistics {
    /** The heading over the names of a table's columns. */
    public static final String COLUMN = "column";

    public static final List<String> MEASURES = List.of("mean", "std", "min", "25%", "50%", "75%", "max");

    private Statistics() {}

    public static Table describe(TimeTable table, List<String> names) {
        warnOfMixedSteps(table, names);
        List<double[]> rows = Parallel.map(
                names.size(),
                i -> measures(
                        SeriesData.of(table.series(names.get(i))).intervals().values()));
        Table summary = Table.create(
                title("Summary", table),
                StringColumn.create(COLUMN, names),
                IntColumn.create(
                        "count",
                        names.stream().mapToInt(name -> table.series(name).size())));
        for (int m = 0; m < MEASURES.size(); m++) {
            int measure = m;
            summary.addColumns(
                    DoubleColumn.create(MEASURES.get(m), rows.stream().mapToDouble(row -> row[measure])));
        }
        return summary;
    }

    private static double[] measures(double[] values) {
        double mean = sum(values) / values.length;
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        double[] sorted = sorted(values);
        return new double[] {
            mean,
            values.length < 2 ? Double.NaN : Math.sqrt(squares / (values.length - 1)),
            quantile(sorted, 0),
            quantile(sorted, 0.25),
            quantile(sorted, 0.5),
            quantile(sorted, 0.75),
            quantile(sorted, 1)
        };
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    public static double[] sorted(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted;
    }

    public static double quantile(double[] sorted, double share) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double place = share * (sorted.length - 1);
        int below = (int) place;
        return sorted[below] + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
    }

    /** A Tablesaw table has only its name to carry the labels in. */
    static String title(String subject, TimeTable table) {
        return Stream.of(Stream.of(subject), TableData.of(table).whyEmpty().stream(), table.labels().stream())
                .flatMap(texts -> texts)
                .map(text -> text.replaceFirst("\\.$", ""))
                .collect(Collectors.joining(". "));
    }

    /** 2025's prices have four values an hour from October on, which would pull the year's mean towards the autumn. */
    public static void warnOfMixedSteps(TimeTable table, List<String> names) {
        IdentityHashMap<long[], IdentityHashMap<long[], Boolean>> checked = new IdentityHashMap<>();
        List<String> mixed = names.stream()
                .filter(name -> {
                    Intervals all = SeriesData.of(table.series(name)).intervals();
                    return checked.computeIfAbsent(all.starts(), _ -> new IdentityHashMap<>())
                            .computeIfAbsent(all.ends(), _ -> mixesSteps(all));
                })
                .toList();
        if (!mixed.isEmpty()) {
            Warnings.warn("The resolution changes within " + Text.list(mixed, 3)
                    + ", and each value counts once however long it lasts. To weigh by time, resample(\"1h\") first.");
        }
    }

    /** Longer steps differ in length by the clock and the calendar alone. */
    private static boolean mixesSteps(Intervals all) {
        long shortest = Long.MAX_VALUE;
        long longest = 0;
        for (int i = 0; i < all.size(); i++) {
            long length = all.ends()[i] - all.starts()[i];
            shortest = Math.min(shortest, length);
            longest = Math.max(longest, length);
        }
        return shortest < TimeText.HOUR && longest >= 2 * shortest;
    }
}
