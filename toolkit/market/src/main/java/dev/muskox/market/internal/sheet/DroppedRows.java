package dev.muskox.market.internal.sheet;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.Conflicts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Counts the rows of a sheet whose values are not in the table, so that none goes in silence. */
final class DroppedRows {
    final Conflicts conflicts;
    private final Sheet sheet;
    private final int[] rows;
    private final BitSet overruled = new BitSet();
    private final BitSet copies = new BitSet();

    DroppedRows(Sheet sheet, int[] rows, Conflicts conflicts) {
        this.sheet = sheet;
        this.rows = rows;
        this.conflicts = conflicts;
    }

    /** The row disagreed with another for its time, which won. */
    synchronized void overrule(int index) {
        overruled.set(index);
    }

    /** The row is in the hour that spring skips, and copies the hour before. */
    synchronized void skipCopy(int index) {
        copies.set(index);
    }

    /** Warns of each kind, and gives the same in fewer words. */
    synchronized List<String> report(int[] summaries) {
        List<String> kinds = new ArrayList<>();
        say(
                overruled.stream().map(i -> rows[i]).toArray(),
                "disagreeing with " + (conflicts == Conflicts.KEEP_LAST ? "a later" : "an earlier")
                        + " row for the same time",
                kinds);
        say(
                copies.stream().map(i -> rows[i]).toArray(),
                "in an hour that the clocks skip, filled with a copy of the hour before",
                kinds);
        say(summaries, "below the table, without a date", kinds);
        return kinds;
    }

    private void say(int[] dropped, String why, List<String> kinds) {
        if (dropped.length > 0) {
            kinds.add(Text.count(dropped.length, "row") + " " + why);
            Warnings.warn(sheet.place(dropped[0]) + (dropped.length > 1 ? " and later" : "") + ": dropped "
                    + kinds.getLast() + ".");
        }
    }
}
