package dev.muskox.market.internal.table;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.time.MarketDays;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Period;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** A step to resample to: up to a day in {@code seconds}, or else a {@code span} of the calendar. pandas' spellings work too. */
public record Resolution(long seconds, Period span) {
    private static final Pattern CALENDAR = Pattern.compile(
            "(\\d{1,3})? ?(?:(?<month>M|MS|ME|(?i:mo|months?))|(?<quarter>(?i:q[se]?|quarters?))|(?<year>(?i:y[se]?|a|years?))|(?i:w|weeks?))");

    public static Resolution parse(String text) {
        String bare = text.strip();
        Matcher match = CALENDAR.matcher(bare.equalsIgnoreCase("7d") ? "1w" : bare);
        if (!match.matches()) {
            long seconds = seconds(bare);
            MarketDays.requireStep(seconds);
            return new Resolution(seconds, Period.ZERO);
        }
        int count = match.group(1) == null ? 1 : Integer.parseInt(match.group(1));
        int months = count
                * (match.group("month") != null
                        ? 1
                        : match.group("quarter") != null ? 3 : match.group("year") != null ? 12 : 0);
        if (months == 0 ? count != 1 : 12 % months != 0) {
            throw new MuskoxException("Cannot resample to " + Text.quote(text)
                    + ". The calendar's steps are 1w, 1mo, 2mo, 3mo, 4mo, 6mo and 1y."
                    + (bare.endsWith("M") ? " Capital M is a month; for minutes write " + count + "min." : ""));
        }
        return new Resolution(0, months == 0 ? Period.ofWeeks(1) : Period.ofMonths(months));
    }

    private static long seconds(String text) {
        try {
            return TimeText.seconds(text.matches("(?i)[hd]") ? "1" + text : text);
        } catch (MuskoxException e) {
            throw new MuskoxException(
                    Text.quote(text) + " is not a length of time. Write it like 15min, 1h, 1d, 1w, 1mo or 1y.", e);
        }
    }

    public boolean isCalendar() {
        return seconds == 0;
    }

    /** The edges of the steps that cover the time from {@code from} up to {@code to}. Weeks start on Monday. */
    public long[] edges(MarketDays days, long from, long to) {
        if (!isCalendar()) {
            return days.edges(from, to, seconds);
        }
        LocalDate day = days.dayOf(from);
        LocalDate first = span.getMonths() == 0
                ? day.with(DayOfWeek.MONDAY)
                : day.withDayOfMonth(1).minusMonths((day.getMonthValue() - 1) % span.getMonths());
        LongStream.Builder edges = LongStream.builder();
        for (day = first; days.start(day) < to; day = day.plus(span)) {
            edges.add(days.start(day));
        }
        return edges.add(days.start(day)).build().toArray();
    }

    /** What one step of the calendar is called. */
    String noun() {
        return switch (span.getMonths()) {
            case 0 -> "week";
            case 1 -> "month";
            case 3 -> "quarter";
            case 12 -> "year";
            default -> "period";
        };
    }

    /** The spelling of a series' shortest step, in which 28 days are a month. */
    public static String spell(long step) {
        long months = MarketDays.months(step);
        return months == 0 ? TimeText.length(step) : months == 12 ? "1y" : months + "mo";
    }
}
