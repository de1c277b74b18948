package dev.muskox.market.internal.sheet;

import dev.muskox.core.internal.TimeText;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns wall-clock times into instants, through the hour that spring skips and the hour that autumn repeats. */
final class ClockChanges {
    /** In place of an instant, for a row in the skipped hour. */
    static final long SKIPPED = Long.MIN_VALUE;

    private final WallTimes wall;
    private final ZoneRules rules;
    /** Between these two wall-clock times the offset is constant, which spares a look-up for nearly every row. */
    private long steadyFrom = 0;

    private long steadyUntil = 0;
    private int steadyOffset;

    ClockChanges(WallTimes wall, ZoneId zone) {
        this.wall = wall;
        this.rules = zone.getRules();
    }

    /** The instants of the rows at these indices, which are one series in the file's order. */
    long[] instants(int[] indices) {
        boolean newestFirst = wall.local[indices[0]] > wall.local[indices[indices.length - 1]];
        Map<Long, Integer> repeats = new HashMap<>();
        long[] instants = new long[indices.length];
        for (int k = 0; k < indices.length; k++) {
            int i = indices[k];
            long local = wall.local[i];
            if (wall.offsets[i] != Stamp.NO_OFFSET) {
                instants[k] = local - wall.offsets[i];
            } else if (local >= steadyFrom && local < steadyUntil) {
                instants[k] = local - steadyOffset;
            } else {
                ZoneOffsetTransition change = lookUp(local);
                if (change == null || change.isGap()) {
                    instants[k] = change == null ? local - steadyOffset : SKIPPED;
                } else {
                    // A row that merely follows its twin twice over (a file pasted twice) keeps alternating.
                    boolean firstPass = repeats.merge(local, 1, Integer::sum) % 2 == 1;
                    boolean summer = wall.summer.get(i)
                            || (firstPass != newestFirst && !(wall.winter.get(i) && !wall.summer.isEmpty()));
                    instants[k] =
                            local - (summer ? change.getOffsetBefore() : change.getOffsetAfter()).getTotalSeconds();
                }
            }
            instants[k] += wall.elapsed.length > 0 && instants[k] != SKIPPED ? wall.elapsed[i] : 0;
        }
        return instants;
    }

    private @Nullable ZoneOffsetTransition lookUp(long local) {
        LocalDateTime time = LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC);
        ZoneOffsetTransition change = rules.getTransition(time);
        if (change == null) {
            ZoneOffset offset = rules.getOffset(time);
            ZoneOffsetTransition previous =
                    rules.previousTransition(time.toInstant(offset).plusSeconds(1));
            ZoneOffsetTransition next = rules.nextTransition(time.toInstant(offset));
            steadyOffset = offset.getTotalSeconds();
            steadyFrom = previous == null ? Long.MIN_VALUE : previous.toEpochSecond() + steadyOffset + TimeText.DAY;
            steadyUntil = next == null ? Long.MAX_VALUE : next.toEpochSecond() + steadyOffset - TimeText.DAY;
        }
        return change;
    }
}
