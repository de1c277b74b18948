package dev.muskox.market.internal.sheet;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times that are plain numbers, told apart by size: spreadsheet days, 202401311300, or seconds since 1970. */
final class NumericTimes {
    private static final Pattern SERIAL = Pattern.compile("[2-6]\\d{4}([.,]\\d+)?");
    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)(?:([0-2]\\d)([0-5]\\d)?)?");
    private static final Pattern EPOCH = Pattern.compile("(1\\d{9})(\\d{3}){0,3}(\\.0+)?");
    private static final LocalDateTime SERIAL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();

    private NumericTimes() {}

    static boolean fits(String cell) {
        return !spelt(cell).isEmpty();
    }

    /** The same time in a form that {@link Stamp} reads, or empty. */
    static String spelt(String cell) {
        Matcher compact = COMPACT.matcher(cell);
        if (compact.matches()) {
            String date = compact.group(1) + "-" + compact.group(2) + "-" + compact.group(3);
            return compact.group(4) == null
                    ? date
                    : date + " " + compact.group(4) + ":" + Objects.requireNonNullElse(compact.group(5), "00");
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
