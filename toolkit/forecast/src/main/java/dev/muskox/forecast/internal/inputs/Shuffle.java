package dev.muskox.forecast.internal.inputs;

import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.periods.Periods;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Gives each day one group's features from another day, at the same time of day. */
public final class Shuffle {
    public static final Shuffle NONE = new Shuffle("", new int[0]);

    final String group;

    /** For each row, the row that lends it the group's values. */
    private final int[] lenders;

    private Shuffle(String group, int[] lenders) {
        this.group = group;
        this.lenders = lenders;
    }

    /** Shuffles the days of these rows among themselves, so that none keeps its own values. */
    public static Shuffle of(String group, Periods periods, int[] rows, long seed) {
        List<LocalDate> days = new ArrayList<>(
                IntStream.of(rows).mapToObj(periods::day).distinct().toList());
        Collections.shuffle(days, new SplittableRandom(seed));
        int[] lenders = IntStream.range(0, periods.size()).toArray();
        for (int i = 0; i < days.size(); i++) {
            LocalDate lender = days.get((i + 1) % days.size());
            int lent = periods.firstRow(lender);
            for (int row : periods.of(days.get(i))) {
                while (lent + 1 < periods.firstRow(lender.plusDays(1)) && periods.period(lent) < periods.period(row)) {
                    lent++;
                }
                lenders[row] = lent;
            }
        }
        return new Shuffle(group, lenders);
    }

    int lender(int row) {
        return row < lenders.length ? lenders[row] : row;
    }

    /** A shuffled price is shifted to the level of the day that gets it, so that the input stays realistic. */
    double[] take(Rows.Column column, int[] rows, double[] level) {
        if (!column.group().equals(group)) {
            return ArrayMath.take(column.values(), rows);
        }
        return IntStream.of(rows)
                .mapToDouble(row -> column.values()[lenders[row]]
                        + (column.scale() == Feature.Scale.TARGET_LEVEL ? level[row] - level[lenders[row]] : 0))
                .toArray();
    }
}
