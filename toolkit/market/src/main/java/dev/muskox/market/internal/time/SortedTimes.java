package dev.muskox.market.internal.time;

import dev.muskox.core.internal.text.TimeText;
import java.util.Arrays;

/** Lists of times in seconds. */
public final class SortedTimes {
    private SortedTimes() {}

    /** Of sorted, distinct times. An hour, if there are not two. */
    public static long shortestGap(long[] times) {
        long shortest = times.length < 2 ? TimeText.HOUR : Long.MAX_VALUE;
        for (int i = 1; i < times.length; i++) {
            shortest = Math.min(shortest, times[i] - times[i - 1]);
        }
        return shortest;
    }

    /** Of two lists of sorted, distinct times. */
    public static long[] union(long[] a, long[] b) {
        if (a.length == 0) {
            return b;
        }
        if (b.length == 0 || Arrays.equals(a, b)) {
            return a;
        }
        long[] all = new long[a.length + b.length];
        int count = 0;
        for (int i = 0, j = 0; i < a.length || j < b.length; count++) {
            all[count] = Math.min(i < a.length ? a[i] : Long.MAX_VALUE, j < b.length ? b[j] : Long.MAX_VALUE);
            i += i < a.length && a[i] == all[count] ? 1 : 0;
            j += j < b.length && b[j] == all[count] ? 1 : 0;
        }
        return count == a.length ? a : Arrays.copyOf(all, count);
    }
}
