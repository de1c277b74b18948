package dev.muskox.weather.internal.latents;

import dev.muskox.core.MuskoxException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reduces each channel and level of a cut to a few area-weighted numbers. Cells that are not finite are skipped. */
public final class Reduction implements Serializable {
    private final Cut cut;
    private final double[] areas;
    private final int blockRows;
    private final int blockColumns;
    private final boolean withSpread;

    private Reduction(Cut cut, int gridRows, int blockRows, int blockColumns, boolean withSpread) {
        this.cut = cut;
        this.areas =
                IntStream.of(cut.rows()).mapToDouble(row -> area(row, gridRows)).toArray();
        this.blockRows = blockRows;
        this.blockColumns = blockColumns;
        this.withSpread = withSpread;
    }

    public static Reduction meanAndSpread(Cut cut, int gridRows) {
        return new Reduction(cut, gridRows, 1, 1, true);
    }

    public static Reduction coarser(Cut cut, int gridRows, int rows, int columns) {
        if (rows < 1 || columns < 1 || rows > cut.rows().length || columns > cut.columns().length) {
            throw new MuskoxException("The region has " + cut.rows().length + " x " + cut.columns().length
                    + " cells, so it cannot be pooled to " + rows + " x " + columns + ".");
        }
        return new Reduction(cut, gridRows, rows, columns, false);
    }

    /** The numbers that one state becomes. */
    int width() {
        return cut.channels().length * cut.levels().length * blockRows * blockColumns * (withSpread ? 2 : 1);
    }

    List<String> names() {
        List<String> suffixes = withSpread
                ? List.of("mean", "spread")
                : IntStream.range(0, blockRows * blockColumns)
                        .mapToObj(block -> "y" + block / blockColumns + "_x" + block % blockColumns)
                        .toList();
        List<String> names = new ArrayList<>();
        for (int channel : cut.channels()) {
            for (int level : cut.levels()) {
                suffixes.forEach(suffix -> names.add("latent_c" + channel + "_l" + level + "_" + suffix));
            }
        }
        return names;
    }

    String key() {
        return cut.key() + blockRows + "x" + blockColumns + withSpread;
    }

    /** Reduces the state that starts at {@code from} into {@link #width()} numbers from {@code to}. */
    void apply(float[] values, int from, float[] result, int to) {
        int cells = cut.rows().length * cut.columns().length;
        int next = to;
        for (int field = 0; field < cut.channels().length * cut.levels().length; field++) {
            for (int block = 0; block < blockRows * blockColumns; block++) {
                double mean = moment(values, from + field * cells, block, 0, false);
                result[next++] = (float) mean;
                if (withSpread) {
                    result[next++] = (float) Math.sqrt(moment(values, from + field * cells, block, mean, true));
                }
            }
        }
    }

    /** The weighted mean over one block of the distance from {@code centre}, or of its square. */
    private double moment(float[] values, int field, int block, double centre, boolean squared) {
        int width = cut.columns().length;
        int firstColumn = block % blockColumns * width / blockColumns;
        int endColumn = (block % blockColumns + 1) * width / blockColumns;
        double sum = 0;
        double weight = 0;
        for (int row = block / blockColumns * areas.length / blockRows;
                row < (block / blockColumns + 1) * areas.length / blockRows;
                row++) {
            double rowSum = 0;
            int count = 0;
            for (int i = field + row * width + firstColumn; i < field + row * width + endColumn; i++) {
                if (Float.isFinite(values[i])) {
                    double distance = values[i] - centre;
                    rowSum += squared ? distance * distance : distance;
                    count++;
                }
            }
            sum += areas[row] * rowSum;
            weight += areas[row] * count;
        }
        return sum / weight;
    }

    /** A cell's area is in proportion to the cosine of its middle latitude, whichever way the rows run. */
    private static double area(int row, int count) {
        return Math.sin(Math.PI * (row + 0.5) / count);
    }
}
