package dev.muskox.forecast.internal.submissions;

import dev.muskox.market.Series;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** One row of the leaderboard: a team's file, or one of the models in it. */
public final class Entry {
    public final String name;

    final Submission file;
    /** By target. */
    final Map<String, Column> points = new LinkedHashMap<>();
    /** By target and level. */
    final Map<String, SortedMap<Double, Series>> quantiles = new LinkedHashMap<>();

    Entry(String name, Submission file) {
        this.name = name;
        this.file = file;
    }

    /** Empty for a target that it lacks. */
    Series series(String target) {
        Column column = points.get(target);
        return column == null ? Series.of(new long[0], new long[0], new double[0]) : column.held();
    }

    /** A value for each of the periods, or NaN. */
    public double[] values(TruthPeriods periods) {
        return periods.of(series(periods.target));
    }

    public SortedMap<Double, double[]> quantiles(TruthPeriods periods) {
        SortedMap<Double, double[]> all = new TreeMap<>();
        quantiles
                .getOrDefault(periods.target, new TreeMap<>())
                .forEach((level, series) -> all.put(level, periods.of(series)));
        return all;
    }

    public int horizon() {
        return points.values().stream().mapToInt(Column::horizon).max().orElse(1);
    }
}
