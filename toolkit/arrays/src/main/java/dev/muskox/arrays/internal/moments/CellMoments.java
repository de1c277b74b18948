package dev.muskox.arrays.internal.moments;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Count, mean, second and third central sums, minimum and maximum for each of many cells, skipping NaN. A group of values
 * is summed in two passes, and groups merge by the formulas of Chan, Golub and LeVeque (1979) and Pebay (2008).
 */
final class CellMoments implements Serializable {
    /** The cells of one pass stay in the processor's first cache. */
    private static final int STRIP = 512;

    final double[] count;
    final double[] mean;
    final double[] m2;
    final double[] m3;
    final double[] min;
    final double[] max;

    CellMoments(int cells) {
        count = new double[cells];
        mean = new double[cells];
        m2 = new double[cells];
        m3 = new double[cells];
        min = new double[cells];
        max = new double[cells];
    }

    List<double[]> arrays() {
        return List.of(count, mean, m2, m3, min, max);
    }

    /** Each value goes to the cell at the same place in {@code cellOf}. */
    static CellMoments of(double[] values, int[] cellOf, int cells) {
        var sums = new CellMoments(cells);
        for (int i = 0; i < values.length; i++) {
            sums.firstPass(cellOf[i], values[i]);
        }
        Arrays.setAll(sums.mean, cell -> sums.mean[cell] / Math.max(1, sums.count[cell]));
        for (int i = 0; i < values.length; i++) {
            sums.secondPass(cellOf[i], values[i]);
        }
        return sums;
    }

    private void firstPass(int cell, double value) {
        if (!Double.isNaN(value)) {
            min[cell] = count[cell] == 0 ? value : Math.min(min[cell], value);
            max[cell] = count[cell] == 0 ? value : Math.max(max[cell], value);
            mean[cell] += value;
            count[cell]++;
        }
    }

    private void secondPass(int cell, double value) {
        if (!Double.isNaN(value)) {
            double distance = value - mean[cell];
            m2[cell] += distance * distance;
            m3[cell] += distance * distance * distance;
        }
    }

    /** Adds fields that have one value for each cell. The loops have no branches, so that the JIT vectorises them. */
    void add(List<float[]> fields) {
        var strip = new CellMoments(STRIP);
        double[][] rows = new double[fields.size()][STRIP];
        for (int from = 0; from < count.length && rows.length > 0; from += STRIP) {
            int length = Math.min(STRIP, count.length - from);
            for (int row = 0; row < rows.length; row++) {
                widen(fields.get(row), from, rows[row], length);
            }
            strip.setTo(rows);
            for (int cell = 0; cell < length; cell++) {
                if (Double.isNaN(strip.mean[cell])) {
                    strip.setSkippingNan(rows, cell);
                }
                merge(from + cell, strip, cell);
            }
        }
    }

    private static void widen(float[] field, int from, double[] row, int length) {
        for (int i = 0; i < length; i++) {
            row[i] = field[from + i];
        }
    }

    private void setTo(double[][] rows) {
        Arrays.fill(count, rows.length);
        Arrays.fill(m2, 0);
        Arrays.fill(m3, 0);
        Stream.of(mean, min, max).forEach(target -> System.arraycopy(rows[0], 0, target, 0, STRIP));
        for (int row = 1; row < rows.length; row++) {
            sumAndBound(rows[row], mean, min, max);
        }
        for (int i = 0; i < STRIP; i++) {
            mean[i] /= rows.length;
        }
        for (double[] row : rows) {
            sumPowers(row, mean, m2, m3);
        }
    }

    private static void sumAndBound(double[] row, double[] sum, double[] least, double[] most) {
        for (int i = 0; i < STRIP; i++) {
            sum[i] += row[i];
            least[i] = Math.min(least[i], row[i]);
            most[i] = Math.max(most[i], row[i]);
        }
    }

    private static void sumPowers(double[] row, double[] centre, double[] squares, double[] cubes) {
        for (int i = 0; i < STRIP; i++) {
            double distance = row[i] - centre[i];
            squares[i] += distance * distance;
            cubes[i] += distance * distance * distance;
        }
    }

    private void setSkippingNan(double[][] rows, int cell) {
        count[cell] = 0;
        mean[cell] = 0;
        m2[cell] = 0;
        m3[cell] = 0;
        for (double[] row : rows) {
            firstPass(cell, row[cell]);
        }
        mean[cell] /= Math.max(1, count[cell]);
        for (double[] row : rows) {
            secondPass(cell, row[cell]);
        }
    }

    void merge(CellMoments other) {
        for (int cell = 0; cell < count.length; cell++) {
            merge(cell, other, cell);
        }
    }

    private void merge(int cell, CellMoments other, int from) {
        double mine = count[cell];
        double theirs = other.count[from];
        if (theirs == 0) {
            return;
        }
        double share = (other.mean[from] - mean[cell]) / (mine + theirs);
        double spread = mine == 0 ? 0 : share * share * (mine + theirs) * mine * theirs;
        m3[cell] +=
                other.m3[from] + share * (spread * (mine - theirs) + 3 * (mine * other.m2[from] - theirs * m2[cell]));
        m2[cell] += other.m2[from] + spread;
        mean[cell] = mine == 0 ? other.mean[from] : mean[cell] + share * theirs;
        min[cell] = mine == 0 ? other.min[from] : Math.min(min[cell], other.min[from]);
        max[cell] = mine == 0 ? other.max[from] : Math.max(max[cell], other.max[from]);
        count[cell] = mine + theirs;
    }

    /** By their names in the output. Equal values have no variance and no skewness, whatever rounding left. */
    Map<String, IntToDoubleFunction> statistics() {
        Map<String, IntToDoubleFunction> all = new LinkedHashMap<>();
        all.put("mean", cell -> min[cell] == max[cell] ? min[cell] : mean[cell]);
        all.put("variance", cell -> min[cell] == max[cell] ? 0 : m2[cell] / count[cell]);
        all.put(
                "skewness",
                cell -> min[cell] == max[cell] ? 0 : m3[cell] / m2[cell] * Math.sqrt(count[cell] / m2[cell]));
        all.put("min", cell -> min[cell]);
        all.put("max", cell -> max[cell]);
        all.replaceAll((_, statistic) -> cell -> count[cell] == 0 ? Double.NaN : statistic.applyAsDouble(cell));
        all.put("count", cell -> count[cell]);
        all.put("welford_mean", cell -> mean[cell]);
        all.put("welford_m2", cell -> m2[cell]);
        all.put("welford_m3", cell -> m3[cell]);
        return all;
    }
}
