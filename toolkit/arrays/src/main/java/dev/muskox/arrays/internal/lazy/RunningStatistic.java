package dev.muskox.arrays.internal.lazy;

import java.util.stream.IntStream;

/** Running statistics for a row of cells, skipping NaN. Partial ones merge without loss of precision (Chan and others, 1979). */
public final class RunningStatistic {
    /** What is wanted of them. */
    public enum Statistic {
        MEAN,
        SUM,
        MIN,
        MAX,
        STD
    }

    private final Statistic statistic;
    private final double[] counts;
    /** The sum, the extreme, or for a deviation the mean. */
    private final double[] values;

    private final double[] squares;

    RunningStatistic(Statistic statistic, int cells) {
        this.statistic = statistic;
        counts = new double[cells];
        values = new double[cells];
        squares = new double[statistic == Statistic.STD ? cells : 0];
    }

    /** Adds a value to each cell from {@code first} on. */
    void addToEach(int first, double[] strip, int length) {
        switch (statistic) {
            case MEAN, SUM -> sumEach(first, strip, length);
            case MIN, MAX -> compareEach(first, strip, length);
            case STD -> spreadEach(first, strip, length);
        }
    }

    private void sumEach(int first, double[] strip, int length) {
        for (int i = 0; i < length; i++) {
            if (!Double.isNaN(strip[i])) {
                counts[first + i]++;
                values[first + i] += strip[i];
            }
        }
    }

    private void compareEach(int first, double[] strip, int length) {
        double sign = statistic == Statistic.MAX ? 1 : -1;
        for (int i = 0; i < length; i++) {
            if (sign * strip[i] > sign * values[first + i] || (counts[first + i] == 0 && !Double.isNaN(strip[i]))) {
                counts[first + i] = 1;
                values[first + i] = strip[i];
            }
        }
    }

    private void spreadEach(int first, double[] strip, int length) {
        for (int i = 0; i < length; i++) {
            double value = strip[i];
            if (!Double.isNaN(value)) {
                double difference = value - values[first + i];
                double mean = values[first + i] + difference / ++counts[first + i];
                values[first + i] = mean;
                squares[first + i] += difference * (value - mean);
            }
        }
    }

    /** Adds all these values to one cell. It overwrites the strip. */
    void addToOne(int cell, double[] strip, int length) {
        int count = 0;
        double sum = 0;
        for (int i = 0; i < length; i++) {
            double value = strip[i];
            if (!Double.isNaN(value)) {
                strip[count++] = value;
                sum += value;
            }
        }
        if (count > 0) {
            switch (statistic) {
                case MEAN, SUM -> add(cell, count, sum, 0);
                case MIN, MAX -> add(cell, count, extreme(strip, count), 0);
                case STD -> addSpread(cell, strip, count);
            }
        }
    }

    private double extreme(double[] strip, int length) {
        double sign = statistic == Statistic.MAX ? 1 : -1;
        double found = strip[0];
        for (int i = 1; i < length; i++) {
            if (sign * strip[i] > sign * found) {
                found = strip[i];
            }
        }
        return found;
    }

    /** In two passes about the first value, so that a constant has no deviation. */
    private void addSpread(int cell, double[] strip, int length) {
        double shift = 0;
        for (int i = 0; i < length; i++) {
            shift += strip[i] - strip[0];
        }
        double mean = strip[0] + shift / length;
        double square = 0;
        for (int i = 0; i < length; i++) {
            square += (strip[i] - mean) * (strip[i] - mean);
        }
        add(cell, length, mean, square);
    }

    void merge(int cell, RunningStatistic other, int otherCell) {
        if (other.counts[otherCell] > 0) {
            add(
                    cell,
                    other.counts[otherCell],
                    other.values[otherCell],
                    statistic == Statistic.STD ? other.squares[otherCell] : 0);
        }
    }

    private void add(int cell, double count, double value, double square) {
        double before = counts[cell];
        counts[cell] += count;
        switch (statistic) {
            case MEAN, SUM -> values[cell] += value;
            case MIN -> values[cell] = before == 0 ? value : Math.min(values[cell], value);
            case MAX -> values[cell] = before == 0 ? value : Math.max(values[cell], value);
            case STD -> {
                double difference = value - values[cell];
                values[cell] += difference * (count / counts[cell]);
                squares[cell] += square + difference * difference * before * count / counts[cell];
            }
        }
    }

    /** As in xarray, a cell without values has a sum of 0 and no other statistic. */
    double[] result() {
        return IntStream.range(0, counts.length)
                .mapToDouble(cell -> switch (statistic) {
                    case SUM -> values[cell];
                    case MEAN -> values[cell] / counts[cell];
                    case MIN, MAX -> counts[cell] == 0 ? Double.NaN : values[cell];
                    case STD -> Math.sqrt(squares[cell] / counts[cell]);
                })
                .toArray();
    }
}
