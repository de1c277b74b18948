package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.layout.Heading;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column named {@code available_at}, for a whole row, or {@code <column>_available_at}. It holds times, or one rule. */
final class AvailabilityColumn {
    /** In place of a time, for an empty cell. */
    static final long NONE = Long.MIN_VALUE;

    private static final Pattern HEADING = Pattern.compile("(?:(.+)_)?available_?at(?:_(?:utc|gmt|cet|cest))*");

    /** The heading of the column that it is about, or empty for all. */
    final String subject;

    final @Nullable Rule rule;
    /** For each row of data. */
    final long[] times;

    static boolean isNamed(Heading heading) {
        return HEADING.matcher(heading.slug()).matches();
    }

    /** {@code periods} are the rows' own times, whose clock these share unless they name one. */
    AvailabilityColumn(Sheet sheet, Outline outline, int column, int[] rows, WallTimes periods, ZoneId zone) {
        Heading heading = outline.headings().get(column);
        Matcher name = HEADING.matcher(heading.slug());
        subject = name.matches() && name.group(1) != null ? name.group(1) : "";
        times = new long[rows.length];
        Arrays.fill(times, NONE);
        int[] filled = IntStream.range(0, rows.length)
                .filter(i -> !sheet.isEmpty(rows[i], column) && !isBlank(sheet, rows[i], column))
                .toArray();
        rule = filled.length == 0
                ? null
                : Rule.find(sheet.cell(rows[filled[0]], column)).orElse(null);
        if (rule != null) {
            for (int i : filled) {
                if (!sheet.cell(rows[i], column).equals(sheet.cell(rows[filled[0]], column))) {
                    throw new MuskoxException(sheet.place(rows[i]) + ": " + Text.quote(heading.text())
                            + " began with a rule, so it needs the same in every row. Else give times.");
                }
            }
        } else if (filled.length > 0) {
            var wall = WallTimes.ofColumn(
                    sheet, column, IntStream.of(filled).map(i -> rows[i]).toArray(), periods.dayFirst);
            Optional<ZoneId> named = Optional.ofNullable(wall.zone)
                    .or(() -> FileZones.in(heading.slug().substring(subject.length())));
            read(wall, filled, named, periods, zone)
                    .forEach(doubt -> Warnings.warn(sheet.source() + ": " + Text.quote(heading.text()) + " " + doubt));
        }
    }

    private static boolean isBlank(Sheet sheet, int row, int column) {
        return !Character.isDigit(sheet.text()[sheet.start(row, column)])
                && (Numbers.isMissing(sheet.cell(row, column))
                        || sheet.cell(row, column).equals("NaT"));
    }

    /** Each doubt is settled for the later time, which cannot leak. Gives what is worth saying. */
    private Set<String> read(WallTimes wall, int[] filled, Optional<ZoneId> named, WallTimes periods, ZoneId zone) {
        Set<String> doubts = new LinkedHashSet<>();
        for (int k = 0; k < filled.length; k++) {
            long local = wall.local[k];
            if (!wall.hasTimeOfDay) {
                doubts.add("has no time of day, so values count as available from the end of that day.");
                local += TimeText.DAY;
            }
            int offset = wall.offsets[k];
            if (offset == Stamp.NO_OFFSET && named.isEmpty() && periods.offsets[filled[k]] != Stamp.NO_OFFSET) {
                doubts.add("names no time zone, so it gets the UTC offset of its row's timestamp.");
                offset = periods.offsets[filled[k]];
            }
            times[filled[k]] = offset != Stamp.NO_OFFSET
                    ? local - offset
                    : LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC)
                            .atZone(named.orElse(zone))
                            .withLaterOffsetAtOverlap()
                            .toEpochSecond();
        }
        return doubts;
    }

    /** The rows from the earliest available on, so that each run's own order tells autumn's repeated hour apart. */
    int[] inOrder(int[] indices) {
        int[] sorted = indices.clone();
        IntArrays.mergeSort(sorted, (one, other) -> Long.compare(times[one], times[other]));
        return sorted;
    }
}
