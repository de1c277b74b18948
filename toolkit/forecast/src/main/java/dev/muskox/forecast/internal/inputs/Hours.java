package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Periods;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows that are shorter than an hour, gathered into their hours. */
public final class Hours {
    private final Rows rows;
    /** For each row, the place of its hour among these hours. */
    private final int[] hourOfRow;

    private final int[] indices;

    public Hours(Rows rows) {
        this.rows = rows;
        Periods periods = rows.periods();
        Periods hourly = periods.hourly();
        hourOfRow = new int[rows.indices().length];
        var found = new IntArrayList();
        for (int i = 0; i < hourOfRow.length; i++) {
            int row = rows.indices()[i];
            int first = hourly.firstRow(periods.day(row));
            int hour = first + (int) ((periods.start(row) - hourly.start(first)) / TimeText.HOUR);
            if (found.isEmpty() || found.topInt() != hour) {
                found.add(hour);
            }
            hourOfRow[i] = found.size() - 1;
        }
        indices = found.toIntArray();
    }

    public static boolean divide(Periods periods) {
        return periods.step < TimeText.HOUR && TimeText.HOUR % periods.step == 0;
    }

    /** A row for each hour. */
    public Rows means() {
        return new Rows(
                rows.periods().hourly(),
                indices,
                rows.columns().stream()
                        .map(column -> column.with(means(column.values())))
                        .toList(),
                means(rows.level()),
                means(rows.spread()),
                means(rows.weekEarlier()));
    }

    /** Each hour's mean of the values present. */
    public double[] means(double[] values) {
        double[] means = new double[indices.length];
        for (int first = 0, end = 0; first < values.length; first = end) {
            double sum = 0;
            int count = 0;
            for (; end < values.length && hourOfRow[end] == hourOfRow[first]; end++) {
                sum += Double.isNaN(values[end]) ? 0 : values[end];
                count += Double.isNaN(values[end]) ? 0 : 1;
            }
            means[hourOfRow[first]] = sum / count;
        }
        return means;
    }

    /** Each hour's value in each of its rows. */
    public double[] repeated(double[] hourly) {
        return ArrayMath.take(hourly, hourOfRow);
    }

    /** How far each row is from its hour's mean; 0 where that is unknown. */
    public double[] deviations(double[] values) {
        double[] deviations = repeated(means(values));
        Arrays.setAll(
                deviations,
                row -> Math.abs(values[row] - deviations[row]) > 1e-9 * (1 + Math.abs(values[row]))
                        ? values[row] - deviations[row]
                        : 0);
        return deviations;
    }

    /**
     * The two parts of a parabola through each hour and its neighbours, with a mean of 0 in the hour: the slope's and the bend's.
     * Another day is another forecast, so it is no neighbour.
     */
    public List<double[]> smoothing(double[] hourly) {
        int perHour = (int) (TimeText.HOUR / rows.periods().step);
        double meanSquare = (1 - 1.0 / (perHour * perHour)) / 12;
        double[] slopes = new double[hourOfRow.length];
        double[] bends = new double[hourOfRow.length];
        for (int row = 0; row < slopes.length; row++) {
            int hour = hourOfRow[row];
            double before = step(hourly, hour, hour - 1);
            double after = step(hourly, hour, hour + 1);
            double place = (rows.periods().period(rows.indices()[row]) % perHour + 0.5) / perHour - 0.5;
            slopes[row] = place * (after - before) / 2;
            bends[row] = (place * place - meanSquare) * (after + before) / 2;
        }
        return List.of(slopes, bends);
    }

    private double step(double[] hourly, int from, int to) {
        Periods periods = rows.periods().hourly();
        boolean adjoins = to >= 0
                && to < indices.length
                && indices[to] - indices[from] == to - from
                && periods.day(indices[to]).equals(periods.day(indices[from]));
        return adjoins && !Double.isNaN(hourly[to] - hourly[from]) ? hourly[to] - hourly[from] : 0;
    }
}
