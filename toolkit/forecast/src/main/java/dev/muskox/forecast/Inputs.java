package dev.muskox.forecast;

import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.inputs.Feature;
import dev.muskox.forecast.internal.inputs.Rows;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a model sees: a row for each delivery period, in time order. Missing values are NaN. Arrays are copies.
 * After the first delivery day, several horizons share a fit, and the feature {@code horizon_days} tells them apart. */
public final class Inputs extends Wrapper<Rows> {
    private final Rows rows;
    private final List<String> names;

    /** For the toolkit, which builds the rows. */
    public Inputs(Rows rows) {
        this.rows = rows;
        names = rows.columns().stream().map(Rows.Column::name).toList();
    }

    /** The number of rows. */
    public int size() {
        return rows.indices().length;
    }

    public List<Instant> timestamps() {
        return IntStream.of(rows.indices())
                .mapToLong(rows.periods()::start)
                .mapToObj(Instant::ofEpochSecond)
                .toList();
    }

    /** The row's delivery day. */
    public LocalDate day(int row) {
        return rows.periods().day(rows.indices()[row]);
    }

    /** The row's place on the wall clock, from 0. When the clocks change, a day skips or repeats some. */
    public int period(int row) {
        return rows.periods().period(rows.indices()[row]);
    }

    /** The periods of an ordinary day, such as 24 or 96. */
    public int periodsInDay() {
        return rows.periods().perDay;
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
        return column(feature).scale() == Feature.Scale.TARGET_LEVEL;
    }

    /** The target's mean over the last seven known days. In same-time mode, and for a stabilised model, it is 0. */
    public double[] level() {
        return rows.level().clone();
    }

    /** The target at the same local time a week earlier, or two where that was not out yet. */
    public double[] weekEarlier() {
        return rows.weekEarlier().clone();
    }

    /** The same rows without some features. */
    public Inputs without(String... features) {
        List<String> dropped =
                Stream.of(features).map(feature -> column(feature).name()).toList();
        return new Inputs(rows.with(rows.columns().stream()
                .filter(column -> !dropped.contains(column.name()))
                .toList()));
    }

    private Rows.Column column(String feature) {
        int index = names.indexOf(feature);
        if (index < 0) {
            throw Suggestions.unknown("feature", feature, names);
        }
        return rows.columns().get(index);
    }

    @Override
    public String toString() {
        return Text.count(size(), "row") + " of " + Text.list(names, 20);
    }

    @Override
    protected Rows unwrap() {
        return rows;
    }
}
