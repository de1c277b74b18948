package dev.muskox.forecast.internal.models;

import dev.muskox.forecast.Inputs;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of delivery periods, laid out by day and by time on the wall clock, so that every day has the same periods. */
final class DayGrid {
    final int periods;
    final List<LocalDate> days = new ArrayList<>();

    /** For each row, its day's index times the periods of a day, plus its period. */
    final int[] cells;

    DayGrid(Inputs inputs) {
        periods = inputs.periodsInDay();
        cells = new int[inputs.size()];
        for (int row = 0; row < cells.length; row++) {
            if (days.isEmpty() || !days.getLast().equals(inputs.day(row))) {
                days.add(inputs.day(row));
            }
            cells[row] = (days.size() - 1) * periods + inputs.period(row);
        }
    }

    /** The number of rows that each day has. */
    int[] rowCounts() {
        int[] counts = new int[days.size()];
        for (int cell : cells) {
            counts[cell / periods]++;
        }
        return counts;
    }

    boolean variesWithinDays(double[] values) {
        for (int row = 1; row < cells.length; row++) {
            if (cells[row] / periods == cells[row - 1] / periods && Math.abs(values[row] - values[row - 1]) > 0) {
                return true;
            }
        }
        return false;
    }

    /**
     * One array for each of a day's equal blocks, with the block's mean on each of the chosen days. The hour that comes
     * twice is averaged, and one that is skipped or missing lies between its neighbours.
     */
    double[][] blocks(double[] values, int blocks, int[] chosenDays) {
        double[] means = new double[days.size() * periods];
        Arrays.fill(means, Double.NaN);
        for (int row = 0; row < cells.length; row++) {
            double earlier = means[cells[row]];
            if (!Double.isNaN(values[row])) {
                means[cells[row]] = Double.isNaN(earlier) ? values[row] : (earlier + values[row]) / 2;
            }
        }
        double[][] columns = new double[blocks][chosenDays.length];
        int length = periods / blocks;
        double share = 1.0 / length;
        for (int d = 0; d < chosenDays.length; d++) {
            int first = chosenDays[d] * periods;
            fillGaps(means, first, first + periods);
            for (int block = 0; block < blocks; block++) {
                double sum = 0;
                for (int i = 0; i < length; i++) {
                    sum += means[first + block * length + i];
                }
                columns[block][d] = sum * share;
            }
        }
        return columns;
    }

    private static void fillGaps(double[] values, int from, int to) {
        int before = from - 1;
        for (int at = from; at <= to; at++) {
            if (at < to && Double.isNaN(values[at])) {
                continue;
            }
            if (at - before > 1 && (before >= from || at < to)) {
                double left = values[before >= from ? before : at];
                double right = at < to ? values[at] : left;
                for (int gap = before + 1; gap < at; gap++) {
                    values[gap] = left + (right - left) * (gap - before) / (at - before);
                }
            }
            before = at;
        }
    }
}
