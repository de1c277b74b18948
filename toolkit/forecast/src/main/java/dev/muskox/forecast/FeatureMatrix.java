package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.forecast.internal.inputs.FeatureSet;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.models.SmileBridge;
import dev.muskox.forecast.internal.notes.Notes;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.market.Series;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Inputs and targets as plain arrays, for any library. Each row holds what was known at its own issue time, unscaled, with NaN for
 * what is missing. The same features give the same columns on any days, so one matrix can train and another test.
 *
 * {@snippet :
 * FeatureMatrix training = data.matrix("2023-01", "2023-06").dropMissing();
 * double[][] x = training.x();
 * double[] y = training.y();
 * }
 */
public final class FeatureMatrix {
    private static final int SHOWN_ROWS = 5;
    private static final int SHOWN_COLUMNS = 4;

    private static final int SHOWN_WIDTH = 32;

    private final Rows rows;
    private final Target target;
    private final List<String> notes;

    /** The places in {@code rows} that are left. */
    private final int[] kept;

    private FeatureMatrix(Rows rows, Target target, List<String> notes, int[] kept) {
        this.rows = rows;
        this.target = target;
        this.notes = notes;
        this.kept = kept;
    }

    static FeatureMatrix of(FeatureSet set, LocalDate first, LocalDate last) {
        Sources sources = set.sources();
        Series series = sources.table().series(sources.target());
        LocalDate firstKnown = sources.days().dayOf(series.start(0));
        LocalDate lastKnown = sources.days().dayOf(series.start(series.size() - 1));
        if (last.isBefore(firstKnown) || first.isAfter(lastKnown.plusDays(sources.horizon()))) {
            throw new MuskoxException("There are no rows from " + first + " to " + last + ": " + sources.target()
                    + " runs from " + firstKnown + " to " + lastKnown + ".");
        }
        LocalDate from = Collections.max(List.of(first, firstKnown));
        LocalDate to = Collections.min(List.of(last, lastKnown.plusDays(sources.horizon())));
        // Whoever takes arrays is likely to hand them to Smile.
        SmileBridge.loadBlas();
        int horizon = sources.horizon();
        Periods periods = Target.periods(sources, from, to, Target.step(sources, from, to));
        var frame = new Frame(set, new Horizons(horizon, horizon), Target.byHorizon(sources, periods));
        int[] all = periods.rows(from, to);
        List<String> notes = new ArrayList<>(sources.labels());
        notes.addAll(new Notes(List.of(frame), Map.of(horizon, all), Set.of()).with(List.of()));
        return new FeatureMatrix(
                frame.withFixedAxes().everything(all, horizon),
                frame.target(horizon),
                notes,
                IntStream.range(0, all.length).toArray());
    }

    /** A row for each period, with a value for each of the {@link #names}. It never holds the target. */
    public double[][] x() {
        if (!patchy().isEmpty()) {
            Warnings.warn("x has NaN in " + Text.list(patchy(), 3)
                    + ". Most of Smile's models cannot take that; dropMissing() leaves those rows out.");
        }
        return IntStream.of(kept)
                .mapToObj(row -> rows.columns().stream()
                        .mapToDouble(column -> column.values()[row])
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The target in each period. */
    public double[] y() {
        double[] y = IntStream.of(kept).mapToDouble(this::actual).toArray();
        long missing = DoubleStream.of(y).filter(Double::isNaN).count();
        if (missing > 0) {
            Warnings.warn("y has NaN in " + Text.count(missing, "row") + "; dropMissing() leaves them out.");
        }
        return y;
    }

    /** The columns of x. */
    public List<String> names() {
        return rows.columns().stream().map(Rows.Column::name).toList();
    }

    /** The start of each row's period. */
    public List<Instant> timestamps() {
        return IntStream.of(kept)
                .mapToObj(row -> Instant.ofEpochSecond(rows.periods().start(rows.indices()[row])))
                .toList();
    }

    /** Without the rows that lack an input or the target, as pandas' {@code dropna}. */
    public FeatureMatrix dropMissing() {
        int[] whole = IntStream.of(kept)
                .filter(row -> !Double.isNaN(actual(row))
                        && rows.columns().stream().noneMatch(column -> Double.isNaN(column.values()[row])))
                .toArray();
        if (whole.length == 0) {
            throw new MuskoxException("No row is complete. Values are missing in "
                    + Text.list(patchy().isEmpty() ? List.of(target.name) : patchy(), 6)
                    + ". Choose other days or features, or let regressor(name, fit) fill the gaps.");
        }
        return new FeatureMatrix(rows, target, notes, whole);
    }

    private double actual(int row) {
        return target.actual[rows.indices()[row]];
    }

    /** The columns with missing values, the worst first. */
    private List<String> patchy() {
        return rows.columns().stream()
                .map(column -> Map.entry(
                        column.name(),
                        IntStream.of(kept)
                                .filter(row -> Double.isNaN(column.values()[row]))
                                .count()))
                .filter(gaps -> gaps.getValue() > 0)
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(gaps -> gaps.getKey() + " (" + Text.count(gaps.getValue(), "row") + ")")
                .toList();
    }

    @Override
    public String toString() {
        // The newest features, as many as fit on a line.
        List<Rows.Column> shown = new ArrayList<>();
        int width = 0;
        for (Rows.Column column : rows.columns().reversed()) {
            if (shown.size() < SHOWN_COLUMNS && width < SHOWN_WIDTH) {
                shown.addFirst(column);
                width += column.name().length();
            }
        }
        List<List<String>> cells = new ArrayList<>();
        cells.add(Stream.concat(
                        Stream.of(rows.periods().days.zone().getId(), "y", "..."),
                        shown.stream().map(Rows.Column::name))
                .toList());
        IntStream.of(kept)
                .limit(SHOWN_ROWS)
                .forEach(row -> cells.add(Stream.concat(
                                Stream.of(
                                        rows.periods()
                                                .days
                                                .local(rows.periods().start(rows.indices()[row]))
                                                .toString(),
                                        Text.format("%,.2f", actual(row)),
                                        "..."),
                                shown.stream().map(column -> Text.format("%,.2f", column.values()[row])))
                        .toList()));
        List<String> lines = new ArrayList<>(List.of(
                "x has " + Text.count(kept.length, "row") + " and " + Text.count(names().size(), "column") + "; y is "
                        + target.name
                        + (target.periods.horizon > 1 ? ", " + target.periods.horizon + " days ahead" : ""),
                Text.table(cells)));
        if (!patchy().isEmpty()) {
            lines.add("NaN in " + Text.list(patchy(), 3) + ".");
        }
        lines.addAll(notes);
        return String.join("\n", lines);
    }
}
