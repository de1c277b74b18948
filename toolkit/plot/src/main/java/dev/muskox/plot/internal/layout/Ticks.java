package dev.muskox.plot.internal.layout;

import dev.muskox.core.internal.text.Text;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Round positions along an axis. */
public final class Ticks {
    /** A labelled place on an axis. */
    public record Tick(double position, String label) {}

    private record Step(int count, ChronoUnit unit, String pattern) {}

    private static final int MOST = 10;
    private static final List<Step> STEPS = Stream.of(
                    IntStream.of(15, 30).mapToObj(count -> new Step(count, ChronoUnit.MINUTES, "HH:mm")),
                    IntStream.of(1, 3, 6, 12).mapToObj(count -> new Step(count, ChronoUnit.HOURS, "HH:mm")),
                    IntStream.of(1, 2, 7, 14).mapToObj(count -> new Step(count, ChronoUnit.DAYS, "EEE d MMM")),
                    IntStream.of(1, 3, 6).mapToObj(count -> new Step(count, ChronoUnit.MONTHS, "MMM yyyy")),
                    IntStream.of(1, 2, 5, 20, 100).mapToObj(count -> new Step(count, ChronoUnit.YEARS, "yyyy")))
            .flatMap(steps -> steps)
            .toList();

    private Ticks() {}

    /** Multiples of 1, 2 or 5 that enclose the range. */
    public static List<Tick> values(double min, double max) {
        double margin = max - min > 1e-9 * Math.abs(max) ? 0 : Math.max(1, Math.abs(max) / 10);
        double rough = (max - min + 2 * margin) / 7;
        int exponent = (int) Math.floor(Math.log10(rough));
        double step = DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * Math.pow(10, exponent))
                .filter(candidate -> candidate >= rough)
                .findFirst()
                .orElse(rough);
        String pattern = "%,." + Math.max(0, (int) -Math.floor(Math.log10(step) + 1e-9)) + "f";
        return LongStream.rangeClosed((long) Math.floor((min - margin) / step), (long) Math.ceil((max + margin) / step))
                .mapToObj(
                        multiple -> new Tick((double) multiple * step, Text.format(pattern, (double) multiple * step)))
                .toList();
    }

    /** Round degrees within the range, written like 30°N. */
    static List<Tick> degrees(double min, double max, boolean latitude) {
        double step = DoubleStream.of(0.1, 0.25, 0.5, 1, 2, 5, 10, 15, 30)
                .filter(candidate -> 8 * candidate >= max - min)
                .findFirst()
                .orElse(60);
        return LongStream.rangeClosed((long) Math.ceil(min / step), (long) Math.floor(max / step))
                .mapToObj(multiple -> {
                    double position = (double) multiple * step;
                    double turned = Math.IEEEremainder(position, 360);
                    String side = turned % 180 == 0 ? "" : latitude ? (turned > 0 ? "N" : "S") : turned > 0 ? "E" : "W";
                    return new Tick(
                            position, Text.format("%.2f", Math.abs(turned)).replaceFirst("\\.?0+$", "") + "°" + side);
                })
                .toList();
    }

    /** Round local times within the range. Weeks start on Monday. */
    static List<Tick> times(long first, long last, ZoneId zone) {
        Step step = STEPS.stream()
                .filter(candidate ->
                        candidate.unit().getDuration().toSeconds() * candidate.count() * MOST >= last - first)
                .findFirst()
                .orElse(STEPS.getLast());
        LocalDate day = Instant.ofEpochSecond(first).atZone(zone).toLocalDate();
        LocalDate origin = step.unit().compareTo(ChronoUnit.MONTHS) >= 0
                ? day.withDayOfYear(1)
                : step.unit() == ChronoUnit.DAYS ? day.with(DayOfWeek.MONDAY) : day;
        List<Tick> ticks = new ArrayList<>();
        for (LocalDateTime time = origin.atStartOfDay();
                time.atZone(zone).toEpochSecond() <= last;
                time = time.plus(step.count(), step.unit())) {
            if (time.atZone(zone).toEpochSecond() >= first
                    && !zone.getRules().getValidOffsets(time).isEmpty()) {
                boolean midnight =
                        step.unit().isTimeBased() && time.toLocalTime().equals(LocalTime.MIDNIGHT);
                ticks.add(new Tick(
                        (double) time.atZone(zone).toEpochSecond(),
                        DateTimeFormatter.ofPattern(midnight ? "EEE d MMM" : step.pattern(), Locale.ENGLISH)
                                .format(time)));
            }
        }
        return ticks;
    }
}
