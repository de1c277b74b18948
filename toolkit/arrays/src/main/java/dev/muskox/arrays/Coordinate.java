package dev.muskox.arrays;

import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.arrays.internal.time.TimeAxis;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The labels along one dimension: numbers, times or strings. */
public final class Coordinate implements Serializable {
    private static final double SAME = 1e-6;

    private final String name;
    private final String dimension;
    /** For times, seconds since 1970-01-01 in their calendar. Empty for strings. */
    private final double[] numbers;

    private final List<String> strings;
    private final @Nullable CfCalendar calendar;

    Coordinate(String name, String dimension, double[] numbers, List<String> strings, @Nullable CfCalendar calendar) {
        this.name = name;
        this.dimension = dimension;
        this.numbers = numbers;
        this.strings = strings;
        this.calendar = calendar;
    }

    /** Numbers along the dimension of the same name. */
    public static Coordinate of(String name, double... numbers) {
        return new Coordinate(name, name, numbers.clone(), List.of(), null);
    }

    public static Coordinate ofTexts(String name, List<String> texts) {
        return new Coordinate(name, name, new double[0], List.copyOf(texts), null);
    }

    public static Coordinate ofTimes(String name, List<Instant> times) {
        return new Coordinate(
                name, name, times.stream().mapToDouble(Coordinate::seconds).toArray(), List.of(), CfCalendar.PROLEPTIC);
    }

    /** The same labels along another dimension, as the latitudes of stations are. */
    public Coordinate along(String other) {
        return new Coordinate(name, other, numbers, strings, calendar);
    }

    public String name() {
        return name;
    }

    public String dimension() {
        return dimension;
    }

    public int size() {
        return Math.max(numbers.length, strings.size());
    }

    public double[] numbers() {
        require(strings.isEmpty() && calendar == null, "numbers");
        return numbers.clone();
    }

    /** Only for real calendars: in a 360-day year there is a 30 February. */
    public List<Instant> instants() {
        require(hasInstants(), "instants");
        return DoubleStream.of(numbers).mapToObj(Coordinate::instant).toList();
    }

    /** Any labels as text. Times read like 1999-02-30T12:00:00. */
    public List<String> texts() {
        return IntStream.range(0, size()).mapToObj(this::text).toList();
    }

    /** For times, the name that the CF conventions give their calendar. */
    public Optional<String> calendar() {
        return Optional.ofNullable(calendar).map(String::valueOf);
    }

    /** Times as seconds since 1970-01-01 in their calendar. */
    public double[] seconds() {
        require(calendar != null, "times");
        return numbers.clone();
    }

    boolean hasInstants() {
        return calendar != null && calendar.isReal() && DoubleStream.of(numbers).allMatch(Double::isFinite);
    }

    public boolean hasNumbers() {
        return strings.isEmpty() && calendar == null;
    }

    Coordinate take(int[] positions) {
        return new Coordinate(
                name,
                dimension,
                strings.isEmpty()
                        ? IntStream.of(positions).mapToDouble(i -> numbers[i]).toArray()
                        : numbers,
                strings.isEmpty()
                        ? strings
                        : IntStream.of(positions).mapToObj(strings::get).toList(),
                calendar);
    }

    boolean sameLabels(Coordinate other) {
        return size() == other.size()
                && strings.equals(other.strings)
                && (calendar == other.calendar || (hasInstants() && other.hasInstants()))
                && IntStream.range(0, numbers.length)
                        .allMatch(i -> calendar != null
                                ? Double.compare(numbers[i], other.numbers[i]) == 0
                                : close(numbers[i], other.numbers[i]));
    }

    /** Both ends are included, and either may come first. A label stored as float32 matches the number as it is typed. */
    int[] between(double from, double to) {
        double[] labels = numbers();
        return where(i -> (labels[i] >= Math.min(from, to) && labels[i] <= Math.max(from, to))
                || close(labels[i], from)
                || close(labels[i], to));
    }

    /** From the start of one period to the end of another, or the strings that equal one. */
    int[] between(String from, String to) {
        if (calendar == null) {
            require(!strings.isEmpty() && from.equals(to), "times");
            return where(i -> strings.get(i).equals(from));
        }
        double start = seconds(TimeAxis.period(calendar, from).start());
        double end = seconds(TimeAxis.period(calendar, to).end());
        return where(i -> numbers[i] >= start && numbers[i] < end);
    }

    int nearest(double label) {
        require(hasNumbers() && !Double.isNaN(label), "numbers");
        return closest(label);
    }

    int nearest(String time) {
        require(calendar != null, "times");
        return closest(
                seconds(TimeAxis.period(Objects.requireNonNull(calendar), time).start()));
    }

    /** Of two that are equally near, the larger, as in xarray. */
    private int closest(double label) {
        return IntStream.of(where(i -> !Double.isNaN(numbers[i])))
                .boxed()
                .min(Comparator.<Integer>comparingDouble(i -> Math.abs(numbers[i] - label))
                        .thenComparingDouble(i -> -numbers[i]))
                .orElseThrow(() -> new MuskoxException(name + " has no labels."));
    }

    private int[] where(IntPredicate test) {
        return IntStream.range(0, size()).filter(test).toArray();
    }

    private static boolean close(double a, double b) {
        return a == b || (a != Math.rint(a) && Math.abs(a - b) <= SAME * Math.abs(a));
    }

    static double seconds(Instant time) {
        return (double) time.getEpochSecond() + time.getNano() / 1e9;
    }

    private static Instant instant(double seconds) {
        return Instant.ofEpochMilli(Math.round(seconds * 1000));
    }

    private String text(int i) {
        if (!strings.isEmpty() || Double.isNaN(numbers[i])) {
            return strings.isEmpty() ? "" : strings.get(i);
        }
        return calendar != null
                ? TimeAxis.text(calendar, instant(numbers[i]))
                : numbers[i] == (float) numbers[i] ? Float.toString((float) numbers[i]) : Double.toString(numbers[i]);
    }

    private void require(boolean holds, String kind) {
        if (!holds) {
            throw new MuskoxException("That needs " + kind + ", but the coordinate is " + this + ".");
        }
    }

    @Override
    public String toString() {
        return Text.printable(
                name + ": " + (size() == 0 ? "empty" : text(0) + (size() == 1 ? "" : " to " + text(size() - 1)))
                        + (calendar == null || calendar.isReal() ? "" : " (" + calendar + " calendar)"));
    }
}
