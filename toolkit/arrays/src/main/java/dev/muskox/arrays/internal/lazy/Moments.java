package dev.muskox.arrays.internal.lazy;

import java.util.stream.IntStream;

/** Running statistics for a row of cells, skipping NaN. Partial ones merge without loss of precision (Chan and others, 1979). */
public final class Moments {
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

    Moments(Statistic statistic, int cells) {
        this.statistic = statistic;
        counts = new double[cells];
        values = new double[cells];
        squares = new double[statistic == Statistic.STD ? cells : 0];
    }

    void add(int cell, double value) {
        if (!Double.isNaN(value)) {
            add(cell, 1, value, 0);
        }
    }

    void merge(int cell, Moments other, int otherCell) {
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
                values[cell] += difference * count / counts[cell];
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
