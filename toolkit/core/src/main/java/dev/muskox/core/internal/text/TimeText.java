package dev.muskox.core.internal.text;

import dev.muskox.core.MuskoxException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The one spelling of days, lengths of time and time zones in the API and on the command line. */
public final class TimeText {
    public static final long HOUR = 3600;
    public static final long DAY = 24 * HOUR;
    private static final Pattern LENGTH = Pattern.compile("(\\d{1,5}) ?(min|m|h|d|w|mo|y)");
    private static final double DAYS_A_MONTH = 365.25 / 12;
    private static final Pattern TIME_OF_DAY = Pattern.compile("([01]?\\d|2[0-3]):([0-5]\\d)");
    private static final Pattern FOUR_DIGIT_YEAR = Pattern.compile("\\d{4}-.*");

    private TimeText() {}

    public static LocalDate day(String text) {
        String problem = Text.quote(text) + " is not a day. Write it like 2024-01-31.";
        if (!FOUR_DIGIT_YEAR.matcher(text.strip()).matches()) {
            throw new MuskoxException(problem);
        }
        try {
            return LocalDate.parse(text.strip());
        } catch (DateTimeParseException e) {
            throw new MuskoxException(problem, e);
        }
    }

    /** Where a period starts that is written as a year, a month or a day. */
    public static LocalDate firstDay(String text) {
        String bare = text.strip();
        return day(
                bare.matches("\\d{4}")
                        ? bare + "-01-01"
                        : bare.matches("\\d{4}-(0[1-9]|1[0-2])") ? bare + "-01" : text);
    }

    public static LocalDate lastDay(String text) {
        LocalDate first = firstDay(text);
        return switch (text.strip().length()) {
            case 4 -> first.plusYears(1).minusDays(1);
            case 7 -> first.plusMonths(1).minusDays(1);
            default -> first;
        };
    }

    public static void requireOrder(LocalDate from, LocalDate to) {
        if (to.isBefore(from)) {
            throw new MuskoxException(
                    "The period ends on " + to + ", before it starts on " + from + ". Swap the two days.");
        }
    }

    /** Seconds in a length such as 15min, 1h, 2d, 1w, 1mo or 1y. Months and years are the nearest whole days to the average one. */
    public static long seconds(String text) {
        boolean capitalM = text.strip().endsWith("M");
        Matcher match = LENGTH.matcher(Text.lower(text.strip()) + (capitalM ? "o" : ""));
        if (!match.matches() || Long.parseLong(match.group(1)) == 0) {
            throw new MuskoxException(
                    Text.quote(text) + " is not a length of time. Write it like 15min, 1h, 2d, 1w or 1mo.");
        }
        long count = Long.parseLong(match.group(1));
        long seconds = switch (match.group(2)) {
            case "h" -> count * HOUR;
            case "d" -> count * DAY;
            case "w" -> count * 7 * DAY;
            case "mo" -> Math.round(count * DAYS_A_MONTH) * DAY;
            case "y" -> Math.round(count * 12 * DAYS_A_MONTH) * DAY;
            default -> count * 60;
        };
        if (capitalM) {
            Warnings.warn("Capital M is a month, so " + text.strip() + " is taken as " + seconds / DAY + " days. Write "
                    + count + "mo to say so, or " + count + "min for minutes.");
        }
        return seconds;
    }

    /** Like {@link #seconds}, but it may be nothing: "0h". */
    public static long delay(String text) {
        return text.strip().matches("0+ ?(min|m|h|d|w)?") ? 0 : seconds(text);
    }

    public static LocalTime timeOfDay(String text) {
        Matcher match = TIME_OF_DAY.matcher(text.strip());
        if (!match.matches()) {
            throw new MuskoxException(
                    Text.quote(text) + " is not a time of day. Write it like 09:30, from 00:00 to 23:59.");
        }
        return LocalTime.of(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
    }

    /** Whole days in a length such as 365d or 2w. A bare number counts days. */
    public static int days(String text) {
        long seconds = seconds(text.matches("\\d+") ? text + "d" : text);
        if (seconds % DAY != 0) {
            throw new MuskoxException(Text.quote(text) + " is not a whole number of days. Write it like 7d or 2w.");
        }
        return (int) (seconds / DAY);
    }

    /** The shortest spelling of a length. */
    public static String length(long seconds) {
        if (seconds % DAY == 0) {
            return seconds / DAY + "d";
        }
        if (seconds % HOUR == 0) {
            return seconds / HOUR + "h";
        }
        return seconds % 60 == 0 ? seconds / 60 + "min" : seconds + "s";
    }

    public static ZoneId zone(String text) {
        try {
            return ZoneId.of(text.equalsIgnoreCase("utc") ? "UTC" : text);
        } catch (DateTimeException e) {
            String hint = Suggestions.nearest(text, new TreeSet<>(ZoneId.getAvailableZoneIds()))
                    .orElse("Europe/Berlin or UTC");
            throw new MuskoxException(Text.quote(text) + " is not a time zone. Try " + hint + ".", e);
        }
    }

    /** A day, or a day and a time. It is UTC unless it has an offset. */
    public static Instant instant(String text) {
        String time = text.strip().replace(' ', 'T');
        try {
            return OffsetDateTime.parse(
                            time + (time.contains("T") ? "" : "T00:00") + (time.matches(".*T.*[Z+-].*") ? "" : "Z"))
                    .toInstant();
        } catch (DateTimeParseException e) {
            throw new MuskoxException(Text.quote(text) + " is not a time. Write it like 2023-06-01T12:00.", e);
        }
    }

    /** The same, but a time without an offset is on this clock. */
    public static Instant instant(String text, ZoneId clock) {
        Instant asUtc = instant(text);
        return text.strip().matches(".*[T ].*[Z+-].*")
                ? asUtc
                : LocalDateTime.ofInstant(asUtc, ZoneOffset.UTC).atZone(clock).toInstant();
    }
}
