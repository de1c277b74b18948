package dev.muskox.forecast;

import dev.muskox.core.internal.Suggestions;
import dev.muskox.core.internal.Text;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a model sees: a row for each delivery period, in time order. Missing values are NaN. Arrays are copies. */
public final class Inputs {
    @SuppressWarnings("ArrayRecordComponent")
    record Column(String name, String group, Feature.Tie tie, double[] values) {
        Column with(double[] otherValues) {
            return new Column(name, group, tie, otherValues);
        }
    }

    final double[] level;
    final double[] spread;
    private final Slots slots;
    private final int[] rows;
    private final List<Column> columns;
    private final List<String> names;
    private final double[] weekEarlier;

    Inputs(Slots slots, int[] rows, List<Column> columns, double[] level, double[] spread, double[] weekEarlier) {
        this.slots = slots;
        this.rows = rows;
        this.columns = columns;
        this.names = columns.stream().map(Column::name).toList();
        this.level = level;
        this.spread = spread;
        this.weekEarlier = weekEarlier;
    }

    /** The number of rows. */
    public int size() {
        return rows.length;
    }

    public List<Instant> timestamps() {
        return IntStream.of(rows)
                .mapToLong(slots::start)
                .mapToObj(Instant::ofEpochSecond)
                .toList();
    }

    /** The row's delivery day. */
    public LocalDate day(int row) {
        return slots.day(rows[row]);
    }

    /** The row's place on the wall clock, from 0. When the clocks change, a day skips or repeats some. */
    public int period(int row) {
        return slots.period(rows[row]);
    }

    /** The periods of an ordinary day, such as 24 or 96. */
    public int periodsInDay() {
        return slots.periods;
    }

    /** The features that vary over the training rows. */
    public List<String> names() {
        return names;
    }

    public double[] values(String feature) {
        return column(feature).values().clone();
    }

    /** What the feature is made from: a column's name, a weather table's, or "calendar". */
    public String group(String feature) {
        return column(feature).group();
    }

    /** Whether the feature rises and falls with {@link #level()}, as the target's lags do. */
    public boolean followsTarget(String feature) {
        return column(feature).tie() == Feature.Tie.LEVEL;
    }

    /** The target's mean over the last seven known days. In same-time mode, and for a stabilised model, it is 0. */
    public double[] level() {
        return level.clone();
    }

    /** The target at the same local time a week earlier. */
    public double[] weekEarlier() {
        return weekEarlier.clone();
    }

    /** The same rows without some features. */
    public Inputs without(String... features) {
        List<String> dropped =
                Stream.of(features).map(feature -> column(feature).name()).toList();
        return new Inputs(
                slots,
                rows,
                columns.stream()
                        .filter(column -> !dropped.contains(column.name()))
                        .toList(),
                level,
                spread,
                weekEarlier);
    }

    private Column column(String feature) {
        int index = names.indexOf(feature);
        if (index < 0) {
            throw Suggestions.unknown("feature", feature, names);
        }
        return columns.get(index);
    }

    /** The rows on a scale whose level is 0 and whose spread is 1. */
    Inputs rescaled(Function<Column, double[]> values, double[] newWeekEarlier) {
        double[] ones = new double[size()];
        Arrays.fill(ones, 1);
        return new Inputs(
                slots,
                rows,
                columns.stream()
                        .map(column -> column.with(values.apply(column)))
                        .toList(),
                new double[size()],
                ones,
                newWeekEarlier);
    }

    @Override
    public String toString() {
        return Text.count(size(), "row") + " of " + Text.list(names, 20);
    }
}
