package dev.muskox.forecast.internal.results;

import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.run.Attribution;
import dev.muskox.market.TimeTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A forecast's explanation, without pictures. */
public final class Effects {
    public static final String BASELINE = "baseline";

    /** Ends the name of an input's column, which is in the target's unit and not in the input's. */
    public static final String SUFFIX = "_effect";

    private final DayForecast forecast;
    private final Periods periods;
    private final int[] rows;
    private final Attribution parts;

    Effects(DayForecast forecast, Periods periods, int[] rows, List<Attribution.Day> days) {
        this.forecast = forecast;
        this.periods = periods;
        this.rows = rows;
        parts = new Attribution(forecast.target(), rows[0], rows.length, days);
    }

    /** The columns {@code forecast} and {@code baseline}, and then one for each feature or group, the strongest first. */
    public TimeTable toTimeTable(boolean grouped) {
        TimeTable table = forecast.toTimeTable();
        double[] point = table.values("forecast");
        double[] published =
                table.has(DayForecast.PUBLISHED) ? table.values(DayForecast.PUBLISHED) : new double[rows.length];
        Map<String, double[]> sums = new LinkedHashMap<>();
        parts.byFeature.forEach((feature, values) -> {
            double[] sum = sums.computeIfAbsent(
                    (grouped ? parts.groups.get(feature) : feature) + SUFFIX, _ -> new double[rows.length]);
            Arrays.setAll(sum, i -> sum[i] + (published[i] == 1 ? 0 : values[i]));
        });
        Map<String, double[]> columns = new LinkedHashMap<>();
        BiConsumer<String, IntToDoubleFunction> add = (name, values) -> {
            double[] column = periods.missing();
            IntStream.range(0, rows.length)
                    .filter(i -> !Double.isNaN(point[i]))
                    .forEach(i -> column[rows[i]] = values.applyAsDouble(i));
            columns.put(name, column);
        };
        add.accept("forecast", i -> point[i]);
        add.accept(BASELINE, i -> published[i] == 1 ? point[i] : parts.baseline[i]);
        sums.entrySet().stream()
                .sorted(Comparator.comparingDouble(
                        sum -> -DoubleStream.of(sum.getValue()).map(Math::abs).sum()))
                .forEach(sum -> add.accept(sum.getKey(), i -> sum.getValue()[i]));
        return periods.table(rows, columns).labelled(table.labels());
    }

    /** What the baseline is, and how each model's contributions were found. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>(
                List.of(
                        "The baseline is the forecast from typical inputs. With the effects it adds up to the forecast. Inputs that move together share their effect."));
        parts.methods.forEach(
                (method, models) -> notes.add(method.description + ": " + String.join(", ", models) + "."));
        if (forecast.toTimeTable().has(DayForecast.PUBLISHED)) {
            notes.add("A value that was published already is its own baseline.");
        }
        return notes;
    }
}
