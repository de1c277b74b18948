package dev.muskox.market.internal.sheet;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times that are plain numbers, told apart by size: spreadsheet days, 202401311300, or seconds since 1970. */
public final class NumericTimes {
    private static final Pattern SERIAL = Pattern.compile("[2-6]\\d{4}([.,]\\d+)?");
    private static final Pattern COMPACT = Pattern.compile(
            "((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)(?:[T :_-]?([0-2]\\d)(?::?([0-5]\\d)(?::?00)?)?(Z)?)?(?:[.,]0)?");
    private static final Pattern EPOCH =
            Pattern.compile("(?:/Date\\()?(1\\d{9})(\\d{3}){0,3}(\\.0+|([+-]\\d{4})?\\)/)?");
    private static final LocalDateTime SERIAL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();

    private NumericTimes() {}

    static boolean fits(String cell) {
        return !spelt(cell).isEmpty();
    }

    /** Whether it is a time whatever its heading: 20240131, or seconds since 1970 on a whole minute. */
    public static boolean isUnmistakable(String cell) {
        return isEpoch(cell)
                || (COMPACT.matcher(cell).matches()
                        && Stamp.isDate(spelt(cell))
                        && cell.substring(4, 8).matches("(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])"));
    }

    static boolean isEpoch(String cell) {
        Matcher epoch = EPOCH.matcher(cell);
        return epoch.matches() && Long.parseLong(epoch.group(1)) % 60 == 0;
    }

    /** The same time in a form that {@link Stamp} reads, or empty. */
    public static String spelt(String cell) {
        Matcher compact = COMPACT.matcher(cell);
        if (compact.matches()) {
            String date = compact.group(1) + "-" + compact.group(2) + "-" + compact.group(3);
            return compact.group(4) == null
                    ? date
                    : date + " " + compact.group(4) + ":" + Objects.requireNonNullElse(compact.group(5), "00")
                            + Objects.requireNonNullElse(compact.group(6), "");
        }
        Matcher epoch = EPOCH.matcher(cell);
        if (epoch.matches()) {
            return Instant.ofEpochSecond(Long.parseLong(epoch.group(1))).toString();
        }
        return SERIAL.matcher(cell).matches()
                ? SERIAL_ZERO
                        .plusMinutes(Math.round(Double.parseDouble(cell.replace(',', '.')) * 1440))
                        .toString()
                : "";
    }
}
