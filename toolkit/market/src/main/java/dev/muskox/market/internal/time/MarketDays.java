package dev.muskox.market.internal.time;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.stream.LongStream;

/** Delivery days in a time zone, with their 23, 24 or 25 hours. Times are seconds since 1970. */
public record MarketDays(ZoneId zone) {
    private static final long MOST_STEPS = 50_000_000;

    public LocalDate dayOf(long time) {
        return local(time).toLocalDate();
    }

    public LocalDateTime local(long time) {
        return LocalDateTime.ofInstant(Instant.ofEpochSecond(time), zone);
    }

    public long start(LocalDate day) {
        return day.atStartOfDay(zone).toEpochSecond();
    }

    public long end(LocalDate day) {
        return start(day.plusDays(1));
    }

    /** Goes back on the wall clock, so that a day before 08:00 is 08:00 even across a clock change. */
    public long earlier(long time, long seconds) {
        return Instant.ofEpochSecond(time)
                        .atZone(zone)
                        .minusDays(seconds / TimeText.DAY)
                        .toEpochSecond()
                - seconds % TimeText.DAY;
    }

    /** The edges of the steps that cover the time from {@code from} up to {@code to}. Steps restart at each midnight. */
    public long[] edges(long from, long to, long step) {
        requireStep(step);
        if ((to - from) / step > MOST_STEPS) {
            throw new MuskoxException(Text.format(
                    "%s to %s is more than %,d steps of %s. Check the dates, or choose a longer step.",
                    dayOf(from), dayOf(to), MOST_STEPS, TimeText.length(step)));
        }
        LongStream.Builder edges = LongStream.builder();
        long reached = Long.MIN_VALUE;
        for (LocalDate day = dayOf(from); reached < to; day = day.plusDays(1)) {
            long end = end(day);
            for (long edge = start(day); edge < end && edge < to; edge = reached) {
                reached = step == TimeText.DAY
                        ? end
                        : Math.min(end, step <= TimeText.HOUR ? edge + step : nextOnTheClock(edge, step));
                if (reached > from) {
                    edges.add(edge);
                }
            }
        }
        return edges.add(reached).build().toArray();
    }

    private long nextOnTheClock(long edge, long step) {
        long seconds = (local(edge).toLocalTime().toSecondOfDay() / step + 1) * step;
        return dayOf(edge).atStartOfDay().plusSeconds(seconds).atZone(zone).toEpochSecond();
    }

    /** The calendar months that a step of about this length stands for, or 0. */
    public static long months(long step) {
        long days = Math.round((double) step / TimeText.DAY);
        long months = Math.round(days / 30.44);
        return months > 0 && 12 % months == 0 && Math.abs(days - 30.44 * months) < 2.5 ? months : 0;
    }

    public static void requireStep(long step) {
        if (step <= 0 || (step <= TimeText.HOUR ? TimeText.HOUR % step : TimeText.DAY % step) != 0) {
            throw new MuskoxException(
                    "A resolution must divide an hour or a day, like 15min, 1h or 1d, or be 1w, 1mo or 1y; "
                            + TimeText.length(step) + " does not.");
        }
    }
}
