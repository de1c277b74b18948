package dev.muskox.plot.internal.layout;

import dev.muskox.plot.internal.marks.Mark;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts marks down to what a number of pixels can show, and keeps every extreme. */
public final class Thinning {
    private Thinning() {}

    /** Each bucket keeps its lowest and its highest value. One with none becomes a gap. */
    public static Mark.Curve curve(Mark.Curve curve, Scale scale, int buckets) {
        double[] x = curve.x();
        double[] lows = curve.y();
        double[] highs = curve.tops() != null ? curve.tops() : lows;
        if (x.length <= 2 * buckets) {
            return curve;
        }
        IntStream.Builder kept = IntStream.builder();
        for (int start = 0, end = 0; start < x.length; start = end) {
            int bucket = (int) (buckets * scale.share(x[start]));
            int low = -1;
            int high = -1;
            for (; end < x.length && (int) (buckets * scale.share(x[end])) == bucket; end++) {
                if (Double.isFinite(lows[end] + highs[end])) {
                    low = low < 0 || lows[end] < lows[low] ? end : low;
                    high = high < 0 || highs[end] > highs[high] ? end : high;
                }
            }
            kept.add(low < 0 ? start : Math.min(low, high));
            if (low != high) {
                kept.add(Math.max(low, high));
            }
        }
        int[] rows = kept.build().toArray();
        return new Mark.Curve(
                take(x, rows), take(lows, rows), curve.tops() == null ? null : take(highs, rows), curve.stacked());
    }

    /** One point for each cell of a grid that has any. */
    public static Mark.Points points(Mark.Points points, Scale across, Scale up, int columns, int rows) {
        var taken = new BitSet();
        IntStream.Builder kept = IntStream.builder();
        for (int i = 0; i < points.x().length; i++) {
            if (Double.isFinite(points.x()[i] + points.y()[i])) {
                int row = (int) (rows * up.share(points.y()[i]));
                int cell = row * (columns + 1) + (int) (columns * across.share(points.x()[i]));
                if (!taken.get(cell)) {
                    taken.set(cell);
                    kept.add(i);
                }
            }
        }
        int[] chosen = kept.build().toArray();
        return new Mark.Points(take(points.x(), chosen), take(points.y(), chosen));
    }

    /** Merges neighbouring cells into the one that is furthest from the middle of the colours. */
    public static Mark.Cells cells(Mark.Cells cells, int mostColumns, int mostRows) {
        int columns = cells.x().length - 1;
        int rows = cells.y().length - 1;
        int wide = Math.ceilDiv(columns, mostColumns);
        int tall = Math.ceilDiv(rows, mostRows);
        double middle = (cells.ramp().low() + cells.ramp().high()) / 2;
        double[][] merged = new double[Math.ceilDiv(rows, tall)][Math.ceilDiv(columns, wide)];
        Stream.of(merged).forEach(row -> Arrays.fill(row, Double.NaN));
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                double value = cells.values()[row][column];
                double held = merged[row / tall][column / wide];
                if (Double.isFinite(value)
                        && (Double.isNaN(held) || Math.abs(value - middle) > Math.abs(held - middle))) {
                    merged[row / tall][column / wide] = value;
                }
            }
        }
        return new Mark.Cells(edges(cells.x(), wide), edges(cells.y(), tall), merged, cells.ramp());
    }

    private static double[] edges(double[] all, int stride) {
        return IntStream.rangeClosed(0, Math.ceilDiv(all.length - 1, stride))
                .mapToDouble(i -> all[Math.min(i * stride, all.length - 1)])
                .toArray();
    }

    private static double[] take(double[] values, int[] rows) {
        return IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
    }
}
