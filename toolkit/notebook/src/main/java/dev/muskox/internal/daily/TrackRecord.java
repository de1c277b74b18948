package dev.muskox.internal.daily;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** One model's forecasts as they were made, a CSV file each, and their errors once the prices are out. */
public final class TrackRecord {
    private static final int SCORED_DAYS = 90;
    private static final long WEEK = 7 * TimeText.DAY;
    private static final String HEADER = "timestamp,end,horizon,forecast,q10,q90,naive";
    private static final DateTimeFormatter NAME = DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HHmmss'Z.csv'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private record Row(long start, long end, int horizon, double forecast, double low, double high, double naive) {}

    private record Outcome(Row row, double price) {}

    private final DataFolder folder;
    private final String series;
    private final Timetable timetable;
    private final Series published;

    /** {@code series} names the forecasts that belong together, such as "boosted-replayed". */
    public TrackRecord(DataFolder folder, String series, Timetable timetable, Series published) {
        this.folder = folder;
        this.series = series;
        this.timetable = timetable;
        this.published = published;
    }

    private Path files() {
        return folder.path().resolve("forecasts").resolve(series);
    }

    /** Published prices are no forecast, and are left out. */
    public void keep(TimeTable forecast) {
        var text = new StringBuilder(HEADER + "\n");
        Series points = forecast.series("forecast");
        for (int i = 0; i < points.size(); i++) {
            long start = points.start(i);
            long end = points.end(i);
            ToDoubleFunction<String> column =
                    name -> forecast.has(name) ? forecast.series(name).mean(start, end) : Double.NaN;
            if (column.applyAsDouble(DayForecast.PUBLISHED) == 0) {
                text.append(Text.format(
                        "%s,%s,%d,%.3f,%.3f,%.3f,%.3f\n",
                        Instant.ofEpochSecond(start),
                        Instant.ofEpochSecond(end),
                        ChronoUnit.DAYS.between(
                                timetable.today(), timetable.days().dayOf(start)),
                        points.value(i),
                        column.applyAsDouble("q10"),
                        column.applyAsDouble("q90"),
                        naive(start, end)));
            }
        }
        folder.changing(() -> {
            AtomicFiles.write(files().resolve(NAME.format(Instant.ofEpochSecond(timetable.now()))), text.toString());
            return text;
        });
    }

    /** The same time on the newest known day of the same weekday. */
    private double naive(long start, long end) {
        return LongStream.of(WEEK, 2 * WEEK, 3 * WEEK)
                .map(lag -> timetable.days().earlier(start, lag))
                .mapToDouble(earlier -> published.mean(earlier, earlier + end - start))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** A row for each number of days ahead. Files that cannot be read are named in the notes. */
    public Table scores(List<String> notes) {
        Map<Integer, List<Outcome>> byHorizon = oneForEachDay().stream()
                .flatMap(name -> read(name, notes).stream())
                .map(row -> new Outcome(row, published.mean(row.start(), row.end())))
                .filter(outcome -> Double.isFinite(outcome.price()
                        + outcome.row().forecast()
                        + outcome.row().naive()))
                .collect(Collectors.groupingBy(outcome -> outcome.row().horizon(), TreeMap::new, Collectors.toList()));
        BiFunction<String, ToDoubleFunction<Outcome>, DoubleColumn> mean = (name, value) -> DoubleColumn.create(
                name,
                byHorizon.values().stream()
                        .mapToDouble(outcomes -> outcomes.stream()
                                .mapToDouble(value)
                                .filter(Double::isFinite)
                                .average()
                                .orElse(Double.NaN)));
        return Table.create(
                "Record of " + series + " over the last " + SCORED_DAYS + " days",
                IntColumn.create("days_ahead", byHorizon.keySet().stream().mapToInt(horizon -> horizon)),
                IntColumn.create("days_scored", byHorizon.values().stream().mapToInt(outcomes -> (int) outcomes.stream()
                        .map(outcome -> timetable.days().dayOf(outcome.row().start()))
                        .distinct()
                        .count())),
                mean.apply("mae", outcome -> Math.abs(outcome.row().forecast() - outcome.price())),
                mean.apply("naive_mae", outcome -> Math.abs(outcome.row().naive() - outcome.price())),
                mean.apply("cover_80", TrackRecord::inBand));
    }

    private static double inBand(Outcome outcome) {
        Row row = outcome.row();
        return Double.isNaN(row.low() + row.high())
                ? Double.NaN
                : outcome.price() >= row.low() && outcome.price() <= row.high() ? 1 : 0;
    }

    /** The last forecast before bids closed, or else the first after. */
    private Collection<String> oneForEachDay() {
        Map<LocalDate, String> chosen = new TreeMap<>();
        Stream.of(Objects.requireNonNullElse(files().toFile().list(), new String[0]))
                .sorted()
                .forEach(name -> issued(name).ifPresent(time -> {
                    LocalDate day = timetable.days().dayOf(time);
                    if (time <= timetable.now()
                            && !day.isBefore(timetable.today().minusDays(SCORED_DAYS))) {
                        chosen.merge(
                                day,
                                name,
                                (earlier, later) ->
                                        time <= timetable.market().gateClosure(day.plusDays(1)) ? later : earlier);
                    }
                }));
        return chosen.values();
    }

    private static Optional<Long> issued(String name) {
        try {
            return Optional.of(Instant.from(NAME.parse(name)).getEpochSecond());
        } catch (DateTimeParseException someoneElsesFile) {
            return Optional.empty();
        }
    }

    private List<Row> read(String name, List<String> notes) {
        try {
            List<String> lines = Files.readAllLines(files().resolve(name));
            if (lines.indexOf(HEADER) != 0) {
                throw new IOException("Another header");
            }
            return lines.stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .map(cells -> new Row(
                            Instant.parse(cells[0]).getEpochSecond(),
                            Instant.parse(cells[1]).getEpochSecond(),
                            Integer.parseInt(cells[2]),
                            Double.parseDouble(cells[3]),
                            Double.parseDouble(cells[4]),
                            Double.parseDouble(cells[5]),
                            Double.parseDouble(cells[6])))
                    .toList();
        } catch (IOException | DateTimeParseException | NumberFormatException | ArrayIndexOutOfBoundsException e) {
            notes.add(files().resolve(name) + " is damaged, so it is not scored.");
            return List.of();
        }
    }
}
