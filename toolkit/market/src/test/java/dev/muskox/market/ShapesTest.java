package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.sources.MarketReader;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One generated series over both changes of the clocks, spelt in each shape, must read back as itself. */
class ShapesTest extends ReaderTestBase {
    private record Period(ZonedDateTime start, ZonedDateTime end, int number, double value) {
        String date() {
            return start.toLocalDate().toString();
        }

        boolean isSecondPass() {
            return !start.equals(start.withEarlierOffsetAtOverlap());
        }

        int quarter() {
            return (int) (start.getMinute() / Duration.between(start, end).toMinutes()) + 1;
        }
    }

    private static String clock(String pattern, ZonedDateTime time) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).format(time);
    }

    private static String rows(String header, List<Period> all, Function<Period, String> row) {
        return all.stream().map(row).collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n"));
    }

    private static Collection<List<Period>> days(List<Period> all) {
        return all.stream()
                .collect(Collectors.groupingBy(Period::date, TreeMap::new, Collectors.toList()))
                .values();
    }

    private static String across(List<Period> day, Function<Period, Object> cell) {
        return day.stream().map(cell).map(String::valueOf).collect(Collectors.joining(";"));
    }

    private static List<Period> longest(List<Period> all) {
        return Collections.max(days(all), Comparator.comparingInt(List::size));
    }

    enum Shape {
        NUMBERED(all -> rows("Day;Slot;v", all, p -> p.date() + ";" + p.number + ";" + p.value)),
        NUMBERED_UNDER_ANY_HEADING(
                all -> rows("日付;コード;v", all.reversed(), p -> p.date() + ";" + p.number + ";" + p.value)),
        SORTED_BY_NUMBER(all -> rows(
                "date;period;v",
                all.stream().sorted(Comparator.comparingInt(Period::number)).toList(),
                p -> p.date() + ";" + p.number + ";" + p.value)),
        HOURS_ON_THE_CLOCK(all -> rows(
                "Date;Hour Ending;Interval;Repeated Hour Flag;v",
                all,
                p -> p.date() + ";" + (p.start.getHour() + 1) + ";" + p.quarter() + ";"
                        + (p.isSecondPass() ? "Y;" : "N;") + p.value)),
        HOURS_FROM_ZERO(all -> rows(
                "date;hour;minute;v",
                all,
                p -> p.date() + ";" + p.start.getHour() + ";" + p.start.getMinute() + ";" + p.value)),
        PARTS_OF_DATES(all -> rows("", all, p -> clock("y;M;d;", p.start) + p.number + ";" + p.value)),
        RANGES(all ->
                rows("date;time;v", all, p -> p.date() + clock(";HH:mm-", p.start) + clock("HH:mm;", p.end) + p.value)),
        RANGES_IN_ONE_CELL(
                all -> rows("time;v", all, p -> clock("y-MM-dd HH:mm-", p.start) + clock("HH:mm;", p.end) + p.value)),
        ENDS_ON_THE_NEW_CLOCK(all -> rows("Interval Ending;v", all, p -> clock("y-MM-dd HH:mm;", p.end) + p.value)),
        ENDS_ON_THE_OLD_CLOCK(all -> rows(
                "validTo;v",
                all.reversed(),
                p -> p.end.withZoneSameInstant(p.start.getOffset()).toLocalDateTime() + ";" + p.value)),
        EPOCH_BESIDE_LOCAL_TIME(all -> rows(
                "Ajatempel;Kuupäev;v",
                all,
                p -> p.start.toEpochSecond() + clock(";dd.MM.y HH:mm;", p.start) + p.value)),
        COMPACT_DATES(all -> rows("Doba;Nr;v", all, p -> clock("yMMdd;", p.start) + p.number + ";" + p.value)),
        LONG(all -> rows(
                "time;what;kind;v",
                all,
                p -> Stream.of("b;x;1", "a;y;2", "a;x;" + p.value, "b;y;3")
                        .map(rest -> clock("y-MM-dd HH:mm;", p.start) + rest)
                        .collect(Collectors.joining("\n")))),
        LONG_BY_NUMBERS(all -> rows(
                "time;knoten;v", all, p -> p.start.toInstant() + ";7;1.5\n" + p.start.toInstant() + ";9;" + p.value)),
        PERIODS_ACROSS(all -> "day;" + across(longest(all), p -> "P" + p.number) + "\n"
                + days(all).stream()
                        .map(day -> day.getFirst().date() + ";" + across(day, Period::value))
                        .collect(Collectors.joining("\n"))),
        DATES_ACROSS(all -> "Period;"
                + across(all.stream().filter(p -> p.number == 1).toList(), Period::date) + "\n"
                + rows(
                        "",
                        longest(all),
                        slot -> slot.number + ";"
                                + days(all).stream()
                                        .map(day -> slot.number > day.size() ? "" : "" + day.get(slot.number - 1).value)
                                        .collect(Collectors.joining(";")))
                + "Mean;1;2\n"),
        A_REPORT_FOR_EACH_DAY(all -> days(all).stream()
                .map(day ->
                        "Generated: 2030-01-01;;Results for " + day.getFirst().date() + "\n;"
                                + across(day, Period::number) + "\nv;" + across(day, Period::value) + "\n")
                .collect(Collectors.joining())),
        DATES_IN_ROWS(all ->
                rows("Time;v", all, p -> (p.number == 1 ? p.date() + "\n" : "") + clock("HH:mm;", p.start) + p.value)),
        DATES_ON_FIRST_ROWS(all ->
                rows("Date;Time;v", all, p -> (p.number == 1 ? p.date() : "") + clock(";HH:mm;", p.start) + p.value)),
        JSON_LINES(all ->
                rows("", all, p -> "{\"from\": \"%s\", \"v\": %s}".formatted(p.start.toOffsetDateTime(), p.value))),
        JSON_BY_ZONE(all -> "{\"ok\": true, \"data\": {\"ee\": [%s], \"fi\": [%s]}}"
                .formatted(
                        across(all, p -> "{\"timestamp\": %d, \"v\": 1.5}".formatted(p.start.toEpochSecond())),
                        across(all, p -> "{\"timestamp\": %d, \"v\": %s}".formatted(p.start.toEpochSecond(), p.value)))
                .replace(';', ',')),
        JSON_COLUMNS(all -> "{\"t\": [%s], \"v\": [%s]}"
                .formatted(across(all, p -> p.start.toEpochSecond()), across(all, Period::value))
                .replace(';', ',')),
        JSON_PAIRS(all -> "["
                + across(all, p -> List.of(p.start.toEpochSecond() * 1000, p.value))
                        .replace(';', ',') + "]"),
        JSON_BY_TIME(all -> "{\"v\": {"
                + across(all, p -> "\"" + p.start.toInstant() + "\": " + p.value)
                        .replace(';', ',') + "}}"),
        XML_IN_DAYS(all -> days(all).stream()
                .map(day -> rows(
                                "<day date='" + day.getFirst().date() + "'>",
                                day,
                                p -> "<p><period>" + p.number + "</period><v v='" + p.value + "'/></p>")
                        + "</day>")
                .collect(Collectors.joining("", "<all>", "</all>"))),
        HTML(all -> rows(
                "<html><table><tr><td colspan=3>Results<tr><td><td>Hours<td>v",
                all,
                p -> "<tr><td>" + p.date() + "<td>" + clock("HH:mm", p.start) + "<td>" + p.value));

        private final transient Function<List<Period>, String> spell;

        Shape(Function<List<Period>, String> spell) {
            this.spell = spell;
        }
    }

    private static List<Period> generated(ZoneId zone, int minutes, Random random) {
        List<Period> all = new ArrayList<>();
        Instant from = Instant.parse((2015 + random.nextInt(10)) + "-01-01T00:00:00Z");
        for (int change = 0; change < 2; change++) {
            from = zone.getRules().nextTransition(from).getInstant();
            LocalDate middle = LocalDate.ofInstant(from, zone);
            for (LocalDate day :
                    middle.minusDays(1).datesUntil(middle.plusDays(2)).toList()) {
                int number = 0;
                for (ZonedDateTime start = day.atStartOfDay(zone);
                        start.toLocalDate().equals(day);
                        start = start.plusMinutes(minutes)) {
                    all.add(new Period(
                            start, start.plusMinutes(minutes), ++number, random.nextInt(-2000, 20_000) / 100.0));
                }
            }
        }
        return all;
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void eachShapeGivesTheSeriesBack(Shape shape) {
        var random = new Random(19);
        for (String zone : List.of("Europe/Berlin", "Europe/London", "America/Chicago", "Australia/Sydney")) {
            for (int minutes : new int[] {60, 30, 15}) {
                List<Period> all = generated(ZoneId.of(zone), minutes, random);
                TimeTable table = MarketReader.defaults().timeZone(zone).read(file("data.txt", shape.spell.apply(all)));
                List<String> wanted = all.stream()
                        .map(p -> p.start.toEpochSecond() + " " + p.end.toEpochSecond() + " " + p.value)
                        .toList();
                assertThat(table.columns().stream()
                                .map(table::series)
                                .map(series -> IntStream.range(0, series.size())
                                        .mapToObj(i -> series.start(i) + " " + series.end(i) + " " + series.value(i))
                                        .toList())
                                .anyMatch(wanted::equals))
                        .as("%s, %d minutes: %s", zone, minutes, table.columns())
                        .isTrue();
            }
        }
    }

    private static String day(String date, int periods) {
        return IntStream.rangeClosed(1, periods)
                .mapToObj(number -> date + "," + number + "," + number + ".5\n")
                .collect(Collectors.joining());
    }

    @Test
    void aFileMayChangeItsPeriodsAndEndInMidDay() {
        TimeTable table =
                read("date,period,v\n" + day("2025-09-30", 24) + day("2025-10-01", 96) + day("2025-10-02", 24));
        Series series = table.series("v");
        assertThat(series.end(23) - series.start(23)).isEqualTo(3600);
        assertThat(times(table).getLast()).isEqualTo("2025-10-02T03:45");
        assertRefused(() -> read("date,period,v\n" + day("2025-10-01", 9)), "no whole day");
    }

    @Test
    void aDayOf24HoursInSpringShowsAnotherClock() {
        String file = file("a.csv", "date,hour,v\n" + day("2024-03-31", 24));
        assertRefused(
                () -> MarketReader.defaults().read(file), "period \"24\" does not exist in Europe/Berlin", "--tz");
        assertThat(MarketReader.defaults().timeZone("+01:00").read(file).size()).isEqualTo(24);
    }

    @Test
    void numberedColumnsUnderHourlyTimesAreNoHours() {
        String numbers = IntStream.range(0, 24).mapToObj(String::valueOf).collect(Collectors.joining(","));
        TimeTable table = read("time," + numbers + "\n"
                + IntStream.range(0, 5)
                        .mapToObj(hour -> "2024-01-01 0" + hour + ":00," + numbers.replace(",", ".5,") + "\n")
                        .collect(Collectors.joining()));
        assertThat(table.columns()).hasSize(24);
    }

    @Test
    void aDateThatIsGuessedIsSaidAloud() {
        String hours = "Hour,v\n" + day("", 24).replaceAll("(?m)^,", "");
        assertThat(standardError(() -> read("Prices 2024-05-01\nFor 2024-05-02\n" + hours)))
                .contains("read as those of 2024-05-02");
        assertThat(standardError(() -> read("prices_20240502.csv", hours))).contains("in its name", "2024-05-02");
        assertRefused(() -> read("Exported 2024-05-01\n" + hours), "data.csv");
    }

    @Test
    void explainSaysHowAFileWasRead() {
        String file = file(
                "a.csv",
                "Date,Period,Note,Price (p/kWh)\n" + day("2024-05-02", 48).replaceAll(",(\\d+\\.5)", ",ok,$1")
                        + "Total,,,9\n");
        assertThat(MarketReader.defaults().timeZone("Europe/London").explain(file))
                .contains(
                        "48 rows",
                        "periods numbered in \"Period\"",
                        "Europe/London, as given",
                        "\"Note\" (text)",
                        "1 row below the table",
                        "GBP/MWh, times 10",
                        "with the auction's results",
                        "default target is price_gbp_mwh");
    }
}
