package dev.muskox.market.internal.table;

import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.time.Intervals;
import java.util.List;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Pearson's r for each pair of columns, over the time that both cover, at the coarser of their two resolutions. */
public final class Correlations {
    private Correlations() {}

    public static Table of(TimeTable table, List<String> names) {
        double[][] matrix = matrix(names.stream()
                .map(name -> SeriesData.of(table.series(name)).intervals())
                .toList());
        // No column's own name has a space.
        String heading = names.contains(Statistics.COLUMN) ? "column name" : Statistics.COLUMN;
        Table result = Table.create(Statistics.title("Correlations", table), StringColumn.create(heading, names));
        for (int i = 0; i < matrix.length; i++) {
            result.addColumns(DoubleColumn.create(names.get(i), matrix[i]));
        }
        return result;
    }

    public static double[][] matrix(List<Intervals> columns) {
        double[][] matrix = new double[columns.size()][columns.size()];
        Parallel.forEach(columns.size(), row -> {
            for (int other = row; other < matrix.length; other++) {
                Cancellation.check();
                double r = pearson(columns.get(row), columns.get(other));
                matrix[row][other] = row == other && !Double.isNaN(r) ? 1 : r;
                matrix[other][row] = matrix[row][other];
            }
        });
        return matrix;
    }

    private static double pearson(Intervals a, Intervals b) {
        var sums = new Sums();
        if (a.hasPeriodsOf(b)) {
            for (int i = 0; i < a.size(); i++) {
                sums.add(a.values()[i], b.values()[i]);
            }
            return sums.r();
        }
        for (int i = 0, j = 0; i < a.size() && j < b.size(); ) {
            if (a.ends()[i] <= b.starts()[j]) {
                i++;
            } else if (b.ends()[j] <= a.starts()[i]) {
                j++;
            } else if (a.ends()[i] - a.starts()[i] >= b.ends()[j] - b.starts()[j]) {
                sums.add(a.values()[i], b.mean(j, a.starts()[i], a.ends()[i]));
                i++;
            } else {
                sums.add(a.mean(i, b.starts()[j], b.ends()[j]), b.values()[j]);
                j++;
            }
        }
        return sums.r();
    }

    /** Counted from the first pair, so that large values keep their digits and a constant has no variance at all. */
    private static final class Sums {
        private int count;
        private double firstX;
        private double firstY;
        private double x;
        private double y;
        private double xx;
        private double yy;
        private double xy;

        void add(double one, double other) {
            if (!Double.isFinite(one + other)) {
                return;
            }
            if (count++ == 0) {
                firstX = one;
                firstY = other;
            }
            double dx = one - firstX;
            double dy = other - firstY;
            x += dx;
            y += dy;
            xx += dx * dx;
            yy += dy * dy;
            xy += dx * dy;
        }

        double r() {
            double spread = Math.sqrt(xx - x * x / count) * Math.sqrt(yy - y * y / count);
            return spread > 0 ? Math.clamp((xy - x * y / count) / spread, -1, 1) : Double.NaN;
        }
    }
}
