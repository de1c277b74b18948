package dev.muskox.forecast;

import dev.muskox.core.internal.Suggestions;
import dev.muskox.core.internal.Text;
import java.time.Instant;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What a model sees: a row for each delivery period, in time order. Missing values are NaN. Arrays are copies. */
public final class Inputs {
    @SuppressWarnings("ArrayRecordComponent")
    record Column(String name, boolean followsTarget, double[] values) {}

    private final long[] times;
    private final List<Column> columns;
    private final List<String> names;
    private final double[] level;
    private final double[] weekEarlier;

    Inputs(long[] times, List<Column> columns, double[] level, double[] weekEarlier) {
        this.times = times;
        this.columns = columns;
        this.names = columns.stream().map(Column::name).toList();
        this.level = level;
        this.weekEarlier = weekEarlier;
    }

    /** The number of rows. */
    public int size() {
        return times.length;
    }

    public List<Instant> timestamps() {
        return LongStream.of(times).mapToObj(Instant::ofEpochSecond).toList();
    }

    /** The features that vary over the training rows. */
    public List<String> names() {
        return names;
    }

    public double[] values(String feature) {
        return column(feature).values().clone();
    }

    /** Whether the feature rises and falls with {@link #level()}, as the target's lags do. */
    public boolean followsTarget(String feature) {
        return column(feature).followsTarget();
    }

    /** The target's mean over the last seven known days. In same-time mode it is 0. */
    public double[] level() {
        return level.clone();
    }

    /** The target at the same local time a week earlier. */
    public double[] weekEarlier() {
        return weekEarlier.clone();
    }

    private Column column(String feature) {
        int index = names.indexOf(feature);
        if (index < 0) {
            throw Suggestions.unknown("feature", feature, names);
        }
        return columns.get(index);
    }

    boolean varies(int column) {
        return DoubleStream.of(columns.get(column).values())
                        .filter(value -> !Double.isNaN(value))
                        .distinct()
                        .limit(2)
                        .count()
                == 2;
    }

    Inputs select(int[] indices) {
        return new Inputs(times, IntStream.of(indices).mapToObj(columns::get).toList(), level, weekEarlier);
    }

    @Override
    public String toString() {
        return Text.count(size(), "row") + " of " + Text.list(names, 20);
    }
}
