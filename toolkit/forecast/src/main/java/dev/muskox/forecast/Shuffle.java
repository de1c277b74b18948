package dev.muskox.forecast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Gives each day one group's features from another day, at the same time of day. */
final class Shuffle {
    static final Shuffle NONE = new Shuffle("", new int[0]);

    final String group;

    /** For each slot, the slot that lends it the group's values. */
    private final int[] lenders;

    private Shuffle(String group, int[] lenders) {
        this.group = group;
        this.lenders = lenders;
    }

    /** Shuffles the days of these rows among themselves, so that none keeps its own values. */
    static Shuffle of(String group, Slots slots, int[] rows, long seed) {
        List<LocalDate> days = new ArrayList<>(
                IntStream.of(rows).mapToObj(slots::day).distinct().toList());
        Collections.shuffle(days, new SplittableRandom(seed));
        int[] lenders = IntStream.range(0, slots.size()).toArray();
        for (int i = 0; i < days.size(); i++) {
            LocalDate lender = days.get((i + 1) % days.size());
            int lent = slots.firstSlot(lender);
            for (int slot : slots.of(days.get(i))) {
                while (lent + 1 < slots.firstSlot(lender.plusDays(1)) && slots.period(lent) < slots.period(slot)) {
                    lent++;
                }
                lenders[slot] = lent;
            }
        }
        return new Shuffle(group, lenders);
    }

    /** A price keeps its own day's level, since no model was asked to cope with another month's. */
    double[] take(Inputs.Column column, int[] rows, double[] level) {
        if (!column.group().equals(group)) {
            return Frame.take(column.values(), rows);
        }
        return IntStream.of(rows)
                .mapToDouble(row -> column.values()[lenders[row]]
                        + (column.tie() == Feature.Tie.LEVEL ? level[row] - level[lenders[row]] : 0))
                .toArray();
    }
}
