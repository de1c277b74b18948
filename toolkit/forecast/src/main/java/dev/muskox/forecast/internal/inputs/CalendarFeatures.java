package dev.muskox.forecast.internal.inputs;

import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Features of the local calendar. Cyclic forms put 23:00 next to 00:00, and December next to January. */
final class CalendarFeatures {
    static final String NO_HOLIDAYS = "none";

    /** The eight that most of the continent keeps, from New Year by way of Easter to Christmas. */
    static final String EUROPE = "europe";

    private CalendarFeatures() {}

    /** {@code holidays} is a country such as DE, a country and a state such as DE-BY, "europe" or "none". */
    static List<Feature> of(String holidays) {
        List<Feature> features = new ArrayList<>();
        ToDoubleFunction<LocalDateTime> hour = time -> time.getHour() + time.getMinute() / 60.0;
        features.add(feature("hour", hour));
        features.add(feature("weekday", time -> time.getDayOfWeek().getValue()));
        features.add(feature("season", time -> Math.floorDiv(time.getMonthValue() % 12, 3)));
        features.addAll(cycle("hour", time -> hour.applyAsDouble(time) / 24));
        features.addAll(cycle("half_day", time -> hour.applyAsDouble(time) / 12));
        features.addAll(cycle("weekday", time -> (time.getDayOfWeek().getValue() - 1) / 7.0));
        features.addAll(cycle(
                "year", time -> (time.getDayOfYear() - 1.0) / time.toLocalDate().lengthOfYear()));
        for (DayOfWeek day : List.of(DayOfWeek.MONDAY, DayOfWeek.SATURDAY, DayOfWeek.SUNDAY)) {
            features.add(feature(Text.lower(day.name()), time -> time.getDayOfWeek() == day ? 1 : 0));
        }

        if (!holidays.equals(NO_HOLIDAYS)) {
            features.addAll(specialDays(holidays).subList(0, 2));
        }
        return features;
    }

    /** Holidays, the days whose lags fall on one, and the working days that many take off. */
    static List<Feature> specialDays(String holidays) {
        if (holidays.equals(NO_HOLIDAYS)) {
            return List.of();
        }
        Predicate<LocalDate> isHoliday = isHoliday(holidays);
        BiFunction<String, Predicate<LocalDate>, Feature> flag = (name, test) -> new Feature(
                name,
                null,
                Feature.Scale.OWN,
                recipe(holidays),
                periods -> periods.daily(day -> test.test(day) ? 1 : 0));
        Predicate<LocalDate> isFree = isHoliday.or(day -> day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0);
        return List.of(
                flag.apply("holiday", isHoliday),
                flag.apply("after_holiday", day -> isHoliday.test(day.minusDays(1))),
                flag.apply("week_after_holiday", day -> isHoliday.test(day.minusDays(7))),
                flag.apply("free_day", isFree),
                flag.apply("after_free_day", day -> isFree.test(day.minusDays(1))),
                flag.apply(
                        "bridge_day",
                        day -> !isFree.test(day) && isFree.test(day.minusDays(1)) && isFree.test(day.plusDays(1))),
                flag.apply("year_end", day -> day.plusDays(8).getDayOfYear() <= 10));
    }

    static Predicate<LocalDate> isHoliday(String holidays) {
        return switch (holidays) {
            case NO_HOLIDAYS -> _ -> false;
            case EUROPE -> publicHolidays("DE").and(publicHolidays("NO"));
            default -> publicHolidays(holidays);
        };
    }

    /** Makes a saved feature again. */
    static Feature named(String name, String holidays) {
        return Stream.concat(of(holidays).stream(), specialDays(holidays).stream())
                .filter(feature -> feature.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new MuskoxException(
                        "The saved model has the unknown calendar feature " + Text.quote(name) + "."));
    }

    private static Feature.Recipe recipe(String holidays) {
        return new Feature.Recipe(Feature.CALENDAR, 0, holidays);
    }

    /** The country of the table's bidding zone, or else of its time zone. */
    static String defaultHolidays(TimeTable table) {
        return holidaysOf(
                table.biddingZone().flatMap(BiddingZone::find).or(() -> BiddingZone.inTimeZone(table.timeZone())));
    }

    static String holidaysOf(Optional<BiddingZone> zone) {
        return zone.map(BiddingZone::country)
                .filter(HolidayManager.getSupportedCalendarCodes()::contains)
                .orElse(NO_HOLIDAYS);
    }

    private static Predicate<LocalDate> publicHolidays(String place) {
        String[] parts = Text.lower(place).split("-", 2);
        Set<String> countries = new TreeSet<>(HolidayManager.getSupportedCalendarCodes());
        if (!countries.contains(parts[0].toUpperCase(Locale.ROOT))) {
            throw Suggestions.unknown("holiday calendar", place, countries);
        }
        Supplier<HolidayManager> manager = () -> manager(parts[0]);
        String[] state = Arrays.copyOfRange(parts, 1, parts.length);
        if (state.length > 0
                && !manager.get().getCalendarHierarchy().getChildren().containsKey(state[0])) {
            throw Suggestions.unknown(
                    "state with a holiday calendar",
                    state[0],
                    new TreeSet<>(
                            manager.get().getCalendarHierarchy().getChildren().keySet()));
        }
        Map<Integer, Set<LocalDate>> byYear = new ConcurrentHashMap<>();
        return day -> byYear.computeIfAbsent(
                        day.getYear(),
                        year -> manager.get().getHolidays(Year.of(year), HolidayType.PUBLIC_HOLIDAY, state).stream()
                                .map(holiday -> holiday.getDate())
                                .collect(Collectors.toSet()))
                .contains(day);
    }

    /** Jollyday finds no calendars in a second thread while the first is still looking for them. */
    private static synchronized HolidayManager manager(String country) {
        return HolidayManager.getInstance(ManagerParameters.create(country));
    }

    private static List<Feature> cycle(String name, ToDoubleFunction<LocalDateTime> share) {
        return List.of(
                feature(name + "_sin", time -> Math.sin(2 * Math.PI * share.applyAsDouble(time))),
                feature(name + "_cos", time -> Math.cos(2 * Math.PI * share.applyAsDouble(time))));
    }

    private static Feature feature(String name, ToDoubleFunction<LocalDateTime> value) {
        return new Feature(
                name,
                null,
                Feature.Scale.OWN,
                recipe(NO_HOLIDAYS),
                periods -> periods.column(_ -> row -> value.applyAsDouble(periods.days.local(periods.start(row)))));
    }
}
