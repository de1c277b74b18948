package dev.muskox.atoms.internal.statistics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/** The count, extremes, median and first four moments of some values, which merge by the formulas of Chan and Pebay. NaN is skipped. */
public final class Welford implements Serializable {
    public Median median = new Median(new double[0], 0, 1);
    public double count;
    public double mean;
    public double m2;
    public double m3;
    public double m4;
    public double absoluteSum;
    public double min = Double.POSITIVE_INFINITY;
    public double max = Double.NEGATIVE_INFINITY;

    /** Of every so many values, in two passes. */
    public static Welford of(double[] values, int first, int stride) {
        int count = 0;
        double sum = 0;
        double absolute = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = first; i < values.length; i += stride) {
            double value = values[i];
            if (!Double.isNaN(value)) {
                count++;
                sum += value;
                absolute += Math.abs(value);
                least = Math.min(least, value);
                most = Math.max(most, value);
            }
        }
        var sums = new Welford();
        sums.count = count;
        sums.median = new Median(values, first, stride);
        sums.absoluteSum = absolute;
        sums.min = least;
        sums.max = most;
        // Rounding must not give a constant a variance.
        sums.mean = least == most ? least : sum / count;
        sums.addPowers(values, first, stride);
        return sums;
    }

    private void addPowers(double[] values, int first, int stride) {
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int i = first; i < values.length; i += stride) {
            double gap = Double.isNaN(values[i]) ? 0 : values[i] - mean;
            double square = gap * gap;
            second += square;
            third += square * gap;
            fourth += square * square;
        }
        m2 = second;
        m3 = third;
        m4 = fourth;
    }

    public void add(Welford other) {
        if (other.count == 0) {
            return;
        }
        double total = count + other.count;
        double a = count / total;
        double b = other.count / total;
        double gap = count == 0 ? 0 : other.mean - mean;
        double spread = gap * gap * count * b;
        m4 += other.m4
                + spread * gap * gap * (a * a - a * b + b * b)
                + 6 * gap * gap * (a * a * other.m2 + b * b * m2)
                + 4 * gap * (a * other.m3 - b * m3);
        m3 += other.m3 + spread * gap * (a - b) + 3 * gap * (a * other.m2 - b * m2);
        m2 += other.m2 + spread;
        median.add(other.median);
        mean = count == 0 ? other.mean : mean + gap * b;
        count = total;
        absoluteSum += other.absoluteSum;
        min = Math.min(min, other.min);
        max = Math.max(max, other.max);
    }

    public double skewness() {
        return m2 == 0 ? 0 : Math.sqrt(count) * m3 / Math.pow(m2, 1.5);
    }

    public double kurtosis() {
        return m2 == 0 ? 0 : count * m4 / (m2 * m2) - 3;
    }

    public void write(DataOutput out) throws IOException {
        for (double value : new double[] {count, mean, m2, m3, m4, absoluteSum, min, max}) {
            out.writeDouble(value);
        }
    }

    public static Welford read(DataInput in) throws IOException {
        var sums = new Welford();
        sums.count = in.readDouble();
        sums.mean = in.readDouble();
        sums.m2 = in.readDouble();
        sums.m3 = in.readDouble();
        sums.m4 = in.readDouble();
        sums.absoluteSum = in.readDouble();
        sums.min = in.readDouble();
        sums.max = in.readDouble();
        return sums;
    }
}
