package dev.muskox.market.internal.sheet;

import dev.muskox.core.internal.text.TimeText;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Turns wall-clock times into instants, through the hour that spring skips and the hour that autumn repeats. */
final class ClockChanges {
    /** In place of an instant, for a row in the skipped hour. */
    static final long SKIPPED = Long.MIN_VALUE;

    private final WallTimes wall;
    private final ZoneId zone;
    private final ZoneRules rules;
    /** Between these two wall-clock times the offset is constant, which spares a look-up for nearly every row. */
    private long steadyFrom = 0;

    private long steadyUntil = 0;
    private int steadyOffset;

    ClockChanges(WallTimes wall, ZoneId zone) {
        this.wall = wall;
        this.zone = zone;
        this.rules = zone.getRules();
    }

    /** The instants of the rows at these indices, which are one series in the file's order. */
    long[] instants(int[] indices) {
        return instants(indices, 0);
    }

    /** {@code length} is that of their periods if the file gives it, and else 0. */
    long[] instants(int[] indices, long length) {
        if (wall.numbered != null) {
            return wall.numbered.instants(indices, wall, zone, length);
        }
        long[] locals = new long[indices.length];
        for (int k = 0; k < locals.length; k++) {
            locals[k] = wall.local[indices[k]];
        }
        return wall.areEnds ? starts(ends(indices, locals), length) : onTheClock(indices, locals);
    }

    /** The period before a change ends at 02:00 by the old clock, and at 03:00 by the new. Files write either. */
    private long[] ends(int[] indices, long[] locals) {
        boolean newestFirst = locals[0] > locals[locals.length - 1];
        Map<Long, Integer> firstSeen = new HashMap<>();
        for (int n = 0; n < locals.length; n++) {
            int k = newestFirst ? locals.length - 1 - n : n;
            if (locals[k] % TimeText.HOUR == 0
                    && locals[k] % TimeText.DAY <= 4 * TimeText.HOUR
                    && wall.offsets[indices[k]] == Stamp.NO_OFFSET) {
                ZoneOffsetTransition before = lookUp(locals[k] - 1);
                ZoneOffsetTransition at = lookUp(locals[k]);
                if (before != null && before.isGap() && at == null) {
                    locals[k] -= before.getDuration().toSeconds();
                } else if (before == null
                        && at != null
                        && at.isOverlap()
                        && firstSeen.putIfAbsent(locals[k], k) != null) {
                    locals[k] -= at.getDuration().toSeconds();
                }
            }
        }
        // A period's last second is on the same clock as its start.
        Arrays.setAll(locals, k -> locals[k] - 1);
        return LongStream.of(onTheClock(indices, locals))
                .map(last -> last == SKIPPED ? SKIPPED : last + 1)
                .toArray();
    }

    /** A period begins where the one before ends, unless rows are missing there. */
    private static long[] starts(long[] ends, long stated) {
        long[] sorted = LongStream.of(ends)
                .filter(end -> end != SKIPPED)
                .sorted()
                .distinct()
                .toArray();
        IntToLongFunction gap = i -> i > 0 && i < sorted.length ? sorted[i] - sorted[i - 1] : Long.MAX_VALUE;
        return LongStream.of(ends)
                .map(end -> {
                    int i = Arrays.binarySearch(sorted, end);
                    long own = gap.applyAsLong(i);
                    long before = gap.applyAsLong(i - 1);
                    long after = gap.applyAsLong(i + 1);
                    long length = own == before && own != Long.MAX_VALUE ? own : Math.min(own, Math.min(before, after));
                    return end == SKIPPED
                            ? SKIPPED
                            : end - (stated > 0 ? stated : length > TimeText.DAY ? TimeText.HOUR : length);
                })
                .toArray();
    }

    /** Whether the row may be in the hour that autumn repeats, with nothing to say in which pass. */
    boolean mayRepeat(int index) {
        long local = wall.local[index];
        long midnight = local - Math.floorMod(local, TimeText.DAY);
        return wall.offsets[index] == Stamp.NO_OFFSET
                && (wall.numbered != null ? wall.numbered.code(index) < 3 * 16 : local - midnight <= 4 * TimeText.HOUR)
                && LongStream.range(0, 4).anyMatch(hour -> lookUp(midnight + hour * TimeText.HOUR) != null);
    }

    private long[] onTheClock(int[] indices, long[] locals) {
        boolean newestFirst = wall.local[indices[0]] > wall.local[indices[indices.length - 1]];
        Map<Long, Integer> repeats = new HashMap<>();
        // Each is overwritten by its instant.
        long[] instants = locals;
        for (int k = 0; k < indices.length; k++) {
            int i = indices[k];
            long local = locals[k];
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
