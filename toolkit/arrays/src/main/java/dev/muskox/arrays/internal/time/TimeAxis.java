package dev.muskox.arrays.internal.time;

import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What stored numbers mean as times, by their datetime64 unit or their CF units. A time is held as an
 * {@link Instant} that counts from 1970-01-01 in the axis' own calendar.
 *
 * @param months for datetime64's years and months, how many months one step is; otherwise 0
 */
public record TimeAxis(CfCalendar calendar, Instant origin, Duration unit, int months) {
    private static final Pattern CF_UNITS = Pattern.compile("(\\w+) +since +(.+)");
    private static final Pattern TIME = Pattern.compile(
            "(-?\\d{1,6})(?:-(\\d{1,2})(?:-(\\d{1,2})(?:[ t]+(\\d{1,2})(?::(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d+)?))?)?)?)?)? *(?:z|utc|([+-]\\d{2}(?::?\\d{2})?)|0?0:00)?");
    private static final long NOT_A_TIME = Long.MIN_VALUE;

    /** The time that a text covers: "1999" is a whole year, and "1999-03-05T12" an hour. */
    public record Period(Instant start, Instant end) {}

    public static boolean fits(ArrayMetadata metadata) {
        return metadata.element().type() == DataType.DATETIME64
                || CF_UNITS.matcher(Text.lower(
                                metadata.attributes().path("units").asText().strip()))
                        .matches();
    }

    public static TimeAxis of(ArrayMetadata metadata) {
        Element element = metadata.element();
        if (element.type() == DataType.DATETIME64) {
            boolean byMonth = element.timeUnit().matches("[YM]");
            return new TimeAxis(
                    CfCalendar.PROLEPTIC,
                    Instant.EPOCH,
                    byMonth ? Duration.ZERO : unit(element.timeUnit()).multipliedBy(element.timeScale()),
                    byMonth ? element.timeScale() * (element.timeUnit().equals("Y") ? 12 : 1) : 0);
        }
        String units = metadata.attributes().path("units").asText();
        Matcher match = CF_UNITS.matcher(Text.lower(units.strip()));
        if (!match.matches()) {
            throw new MuskoxException(
                    "these are not times. Times are datetime64, or have units such as \"hours since 2023-01-01\"; found "
                            + element.type() + " with units " + Text.quote(units) + ".");
        }
        CfCalendar calendar =
                CfCalendar.named(metadata.attributes().path("calendar").asText("standard"));
        Duration unit = calendar == CfCalendar.DAYS_360 && match.group(1).startsWith("month")
                ? Duration.ofDays(30)
                : unit(match.group(1));
        return new TimeAxis(calendar, period(calendar, match.group(2)).start(), unit, 0);
    }

    public List<Optional<Instant>> instants(Values stored, double[] missing) {
        if (!calendar.isReal()) {
            throw new MuskoxException("times in the calendar " + Text.quote(calendar.toString())
                    + " are not instants. Open the array as a variable to select by them.");
        }
        return times(stored, missing);
    }

    /** Missing values are masked before they are decoded. */
    public List<Optional<Instant>> times(Values stored, double[] missing) {
        long[] whole =
                IntStream.range(0, stored.size()).mapToLong(stored::getLong).toArray();
        double[] values = stored.toDoubles();
        try {
            return IntStream.range(0, whole.length)
                    .mapToObj(i -> !Double.isFinite(values[i])
                                    || whole[i] == NOT_A_TIME
                                    || DoubleStream.of(missing).anyMatch(mark -> mark == values[i])
                            ? Optional.<Instant>empty()
                            : Optional.of(
                                    time(whole[i], stored.type().isFloating() ? values[i] - (double) whole[i] : 0)))
                    .toList();
        } catch (DateTimeException | ArithmeticException e) {
            throw new MuskoxException("a time is out of range (" + e.getMessage() + ").", e);
        }
    }

    /** Rounding to the millisecond removes the error of fractions such as 1/24 of a day. */
    private Instant time(long steps, double fraction) {
        Instant time = months > 0
                ? origin.atZone(ZoneOffset.UTC)
                        .plusMonths(Math.multiplyExact(steps, months))
                        .toInstant()
                : origin.plus(unit.multipliedBy(steps))
                        .plusMillis(Math.round(fraction * (double) unit.toNanos() / 1e6));
        if (Math.abs(time.getEpochSecond()) > 1e13) {
            throw new DateTimeException("more than 300,000 years from now");
        }
        return time;
    }

    public static Period period(CfCalendar calendar, String text) {
        Matcher match = TIME.matcher(Text.lower(text.strip()));
        if (!match.matches()) {
            throw new MuskoxException(
                    Text.quote(text) + " is not a time. Write it like 1999, 1999-03, 1999-03-05 or 1999-03-05T12:00.");
        }
        IntBinaryOperator field =
                (group, otherwise) -> match.group(group) == null ? otherwise : Integer.parseInt(match.group(group));
        int year = field.applyAsInt(1, 0);
        int month = field.applyAsInt(2, 1);
        Function<CfCalendar.Day, Instant> midnight = day -> Instant.ofEpochSecond(calendar.number(day) * TimeText.DAY);
        String zone = Objects.requireNonNullElse(match.group(7), "+00").replace(":", "") + "00";
        long offset = (zone.startsWith("-") ? -60L : 60L)
                * (60L * Integer.parseInt(zone.substring(1, 3)) + Integer.parseInt(zone.substring(3, 5)));
        Instant start = midnight.apply(new CfCalendar.Day(year, month, field.applyAsInt(3, 1)))
                .plusSeconds(TimeText.HOUR * field.applyAsInt(4, 0) + 60L * field.applyAsInt(5, 0) - offset)
                .plusNanos(match.group(6) == null ? 0 : Math.round(Double.parseDouble(match.group(6)) * 1e9));
        if (match.group(3) == null) {
            int next = match.group(2) == null ? 12 : month;
            return new Period(start, midnight.apply(new CfCalendar.Day(year + next / 12, next % 12 + 1, 1)));
        }
        return new Period(
                start,
                start.plusSeconds(
                        match.group(4) == null
                                ? TimeText.DAY
                                : match.group(5) == null ? TimeText.HOUR : match.group(6) == null ? 60 : 1));
    }

    /** Like 1999-02-30T12:00:00. */
    public static String text(CfCalendar calendar, Instant time) {
        CfCalendar.Day day = calendar.day(Math.floorDiv(time.getEpochSecond(), TimeText.DAY));
        return Text.format(
                "%04d-%02d-%02dT%s",
                day.year(),
                day.month(),
                day.day(),
                DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofInstant(time, ZoneOffset.UTC)));
    }

    private static Duration unit(String name) {
        return switch (name) {
            case "W", "week", "weeks" -> Duration.ofDays(7);
            case "D", "d", "day", "days" -> Duration.ofDays(1);
            case "h", "hr", "hour", "hours" -> Duration.ofHours(1);
            case "m", "min", "minute", "minutes" -> Duration.ofMinutes(1);
            case "s", "sec", "second", "seconds" -> Duration.ofSeconds(1);
            case "ms", "millisecond", "milliseconds" -> Duration.ofMillis(1);
            case "us", "μs", "microsecond", "microseconds" -> Duration.ofNanos(1000);
            case "ns", "nanosecond", "nanoseconds" -> Duration.ofNanos(1);
            default -> throw new MuskoxException("the time unit " + Text.quote(name) + " is not supported.");
        };
    }
}
