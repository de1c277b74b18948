package dev.muskox.arrays.internal;

import dev.muskox.arrays.DataType;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns stored numbers into instants, by their datetime64 unit or their CF {@code units} attribute. */
public final class StoredTimes {
    private static final Pattern CF_UNITS = Pattern.compile("(\\w+) +since +(\\d{1,4})-(\\d{1,2})-(\\d{1,2})"
            + "(?:[ t]+(\\d{1,2})(?::(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d+)?))?)?)? *(?:z|utc|([+-]\\d{2}(?::?\\d{2})?))?");
    private static final Set<String> CALENDARS = Set.of("standard", "gregorian", "proleptic_gregorian");
    private static final long NOT_A_TIME = Long.MIN_VALUE;

    private StoredTimes() {}

    public static List<Optional<Instant>> decode(NdArray stored, ArrayMetadata metadata) {
        Instant origin = Instant.EPOCH;
        Duration unit;
        try {
            if (stored.type() == DataType.DATETIME64) {
                unit = unit(metadata.element().timeUnit())
                        .multipliedBy(metadata.element().timeScale());
            } else {
                String units = metadata.attributes().path("units").asText();
                Matcher match = CF_UNITS.matcher(Text.lower(units.strip()));
                if (!match.matches()) {
                    throw new MuskoxException(
                            "these are not times. Times are datetime64, or have units such as \"hours since 2023-01-01\"; found "
                                    + stored.type() + " with units " + Text.quote(units) + ".");
                }
                unit = unit(match.group(1).equals("d") ? "days" : match.group(1));
                origin = origin(
                        match, Text.lower(metadata.attributes().path("calendar").asText("standard")));
            }
            return offsets(stored, metadata, origin, unit);
        } catch (DateTimeException | ArithmeticException e) {
            throw new MuskoxException("a time is out of range (" + e.getMessage() + ").", e);
        }
    }

    private static List<Optional<Instant>> offsets(
            NdArray stored, ArrayMetadata metadata, Instant origin, Duration unit) {
        long[] whole = stored.toLongs();
        double[] values = stored.toDoubles();
        double missing = metadata.missingValue();
        List<Optional<Instant>> times = new ArrayList<>();
        for (int i = 0; i < whole.length; i++) {
            if (!Double.isFinite(values[i]) || whole[i] == NOT_A_TIME || values[i] == missing) {
                times.add(Optional.empty());
                continue;
            }
            // Rounding to the millisecond removes the error of fractions such as 1/24 of a day.
            double fraction = stored.type().isFloating() ? values[i] - (double) whole[i] : 0;
            long millis = Math.round(fraction * (double) unit.toNanos() / 1e6);
            times.add(Optional.of(origin.plus(unit.multipliedBy(whole[i])).plusMillis(millis)));
        }
        return times;
    }

    private static Instant origin(Matcher match, String calendar) {
        if (!CALENDARS.contains(calendar)) {
            throw new MuskoxException("the calendar " + Text.quote(calendar) + " is not supported.");
        }
        IntUnaryOperator field = group -> match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
        var start = LocalDateTime.of(
                field.applyAsInt(2),
                field.applyAsInt(3),
                field.applyAsInt(4),
                field.applyAsInt(5),
                field.applyAsInt(6));
        if (!calendar.startsWith("proleptic") && start.getYear() < 1583) {
            throw new MuskoxException("times that count from a Julian date, before 1583, are not supported.");
        }
        long nanos = match.group(7) == null ? 0 : Math.round(Double.parseDouble(match.group(7)) * 1e9);
        return start.plusNanos(nanos)
                .toInstant(match.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(match.group(8)));
    }

    private static Duration unit(String name) {
        return switch (name) {
            case "W", "week", "weeks" -> Duration.ofDays(7);
            case "D", "day", "days" -> Duration.ofDays(1);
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
