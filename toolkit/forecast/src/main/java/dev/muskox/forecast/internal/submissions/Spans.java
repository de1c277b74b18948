package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.Text;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Names periods in a message, on the market's clock. The offset tells autumn's two hours apart. */
final class Spans {
    private static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mmxxx");
    private static final int MOST_NAMED = 4;

    private Spans() {}

    /** Rising indices, of which neighbours are joined: "2024-01-01 18:00+01:00 to 2024-01-01 20:00+01:00, ...". */
    static String of(int[] indices, IntToLongFunction start, ZoneId zone) {
        List<String> spans = new ArrayList<>();
        for (int first = 0, last = 0; first < indices.length; first = ++last) {
            while (last + 1 < indices.length && indices[last + 1] == indices[last] + 1) {
                last++;
            }
            spans.add(time(start.applyAsLong(indices[first]), zone)
                    + (last == first ? "" : " to " + time(start.applyAsLong(indices[last]), zone)));
        }
        return Text.list(spans, MOST_NAMED);
    }

    static String time(long time, ZoneId zone) {
        return FORMAT.format(Instant.ofEpochSecond(time).atZone(zone));
    }
}
