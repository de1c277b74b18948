package dev.muskox.arrays.internal.time;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.time.LocalDate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The calendars of the CF conventions. Days count from 1970-01-01 in each, so real calendars give epoch days. */
public enum CfCalendar {
    /** Julian until 1582-10-04, and Gregorian from the next day, 1582-10-15. */
    STANDARD("standard|gregorian"),
    PROLEPTIC("proleptic_gregorian"),
    JULIAN("julian"),
    NO_LEAP("noleap|365_day"),
    ALL_LEAP("all_leap|366_day"),
    DAYS_360("360_day");

    /** A date that need not exist in the real calendar. */
    public record Day(int year, int month, int day) {}

    private static final long FIRST_GREGORIAN = LocalDate.of(1582, 10, 15).toEpochDay();
    /** The epoch day of 0000-01-01 in the Julian calendar. */
    private static final long JULIAN_YEAR_ZERO = -719_530;

    private final String names;

    CfCalendar(String names) {
        this.names = names;
    }

    public static CfCalendar named(String name) {
        return Stream.of(values())
                .filter(calendar -> Text.lower(name).matches(calendar.names))
                .findFirst()
                .orElseThrow(() -> new MuskoxException("the calendar " + Text.quote(name) + " is not supported."));
    }

    /** Whether its days are the Earth's, so that its times are instants. */
    public boolean isReal() {
        return this == STANDARD || this == PROLEPTIC || this == JULIAN;
    }

    public long number(Day date) {
        CfCalendar rules = this != STANDARD
                ? this
                : date.year() * 10_000L + date.month() * 100L + date.day() < 15_821_015 ? JULIAN : PROLEPTIC;
        if (date.month() < 1
                || date.month() > 12
                || date.day() < 1
                || date.day() > rules.monthLength(date.year(), date.month())) {
            throw new MuskoxException(Text.format(
                    "%04d-%02d-%02d is not a day of the %s calendar.", date.year(), date.month(), date.day(), this));
        }
        return rules.yearStart(date.year())
                + IntStream.range(1, date.month())
                        .map(month -> rules.monthLength(date.year(), month))
                        .sum()
                + date.day()
                - 1;
    }

    public Day day(long number) {
        if (this == STANDARD) {
            return (number < FIRST_GREGORIAN ? JULIAN : PROLEPTIC).day(number);
        }
        int year = Math.toIntExact(1970 + Math.floorDiv(number * 400, yearStart(2370) - yearStart(1970)) + 1);
        while (yearStart(year) > number) {
            year--;
        }
        int month = 1;
        long rest = number - yearStart(year);
        for (; rest >= monthLength(year, month); month++) {
            rest -= monthLength(year, month);
        }
        return new Day(year, month, (int) rest + 1);
    }

    private long yearStart(int year) {
        return switch (this) {
            case STANDARD, PROLEPTIC -> LocalDate.of(year, 1, 1).toEpochDay();
            case JULIAN -> JULIAN_YEAR_ZERO + 365L * year + Math.ceilDiv(year, 4);
            case NO_LEAP -> 365L * (year - 1970);
            case ALL_LEAP -> 366L * (year - 1970);
            case DAYS_360 -> 360L * (year - 1970);
        };
    }

    private int monthLength(int year, int month) {
        return this == DAYS_360 ? 30 : java.time.Month.of(month).length(yearStart(year + 1) - yearStart(year) == 366);
    }

    @Override
    public String toString() {
        return names.replaceFirst("\\|.*", "");
    }
}
