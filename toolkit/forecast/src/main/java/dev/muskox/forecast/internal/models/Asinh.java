package dev.muskox.forecast.internal.models;

import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.util.Arrays;

/** A variance-stabilising transform: asinh of the distance from a centre, in units of a scale. */
public record Asinh(double centre, double scale) {
    /** The median absolute deviation of a standard normal distribution. */
    private static final double NORMAL_DEVIATION = 0.6744897501960817;

    /** Centred on the median and scaled by the median absolute deviation, or by the root mean square if that is 0. */
    public static Asinh fit(double[] values) {
        double[] present = new double[values.length];
        int count = 0;
        for (double value : values) {
            present[count] = value;
            count += Double.isFinite(value) ? 1 : 0;
        }
        if (count == 0) {
            return new Asinh(0, 1);
        }
        present = count == values.length ? present : Arrays.copyOf(present, count);
        double median = median(present);
        double squares = 0;
        for (int i = 0; i < count; i++) {
            present[i] = Math.abs(present[i] - median);
            squares += present[i] * present[i];
        }
        double spread = Math.sqrt(squares / count);
        double scale = median(present) / NORMAL_DEVIATION;
        return new Asinh(median, scale > 1e-9 * spread ? scale : spread > 1e-9 ? spread : 1);
    }

    private static double median(double[] values) {
        int middle = values.length / 2;
        ArrayMath.select(values, middle);
        double lower = values[middle];
        if (values.length % 2 == 0) {
            lower = values[0];
            for (int i = 1; i < middle; i++) {
                lower = Math.max(lower, values[i]);
            }
        }
        return (lower + values[middle]) / 2;
    }

    public static double of(double value) {
        double size = Math.abs(value);
        return Math.copySign(Math.log(size + Math.sqrt(size * size + 1)), value);
    }

    /** In place. A missing value becomes the centre. */
    public double[] apply(double[] values) {
        double inverse = 1 / scale;
        for (int i = 0; i < values.length; i++) {
            values[i] = Double.isNaN(values[i]) ? 0 : of((values[i] - centre) * inverse);
        }
        return values;
    }

    public double restore(double value) {
        return centre + scale * Math.sinh(value);
    }
}
