package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.time.SortedTimes;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * Writes {@code timestamp,<target>,<target>_q10,...}: forecasts alone, never what happened or was already published. The
 * columns {@code model}, {@code horizon} and {@code end} are there only where the rows need them.
 */
public final class SubmissionCsv {
    private record Key(int model, int horizon, long start) {}

    private final List<String> models = new ArrayList<>();
    private final Set<String> columns = new LinkedHashSet<>();
    private final Set<String> labels = new LinkedHashSet<>();
    private final Map<Long, Long> ends = new TreeMap<>();
    private final SortedMap<Key, Map<String, Double>> rows = new TreeMap<>(
            Comparator.comparingInt(Key::model).thenComparingInt(Key::horizon).thenComparingLong(Key::start));

    private SubmissionCsv() {}

    /** A backtest, with an evaluation for each target. */
    public static Path write(List<Evaluation> targets, String file) {
        var csv = new SubmissionCsv();
        for (Evaluation target : targets) {
            csv.labels.addAll(target.forecasts().labels());
            for (int horizon : target.horizons()) {
                Evaluation one = target.at(horizon);
                Set<Long> published = target.published(horizon);
                LongPredicate isOpen = start -> !published.contains(start);
                for (Score score : one.scores()) {
                    csv.add(
                            score.model(),
                            horizon,
                            target.target(),
                            one.forecasts().series(score.model()),
                            isOpen);
                }
                for (QuantileScore score : one.quantileScores()) {
                    TimeTable bands = one.quantiles(score.model());
                    bands.columns()
                            .forEach(level -> csv.add(
                                    score.model(),
                                    horizon,
                                    target.target() + "_" + level,
                                    bands.series(level),
                                    isOpen));
                }
            }
        }
        return csv.save(file);
    }

    /** One issue's forecast, with one for each target. Each period comes once, so no horizon is written. */
    public static Path writeForecasts(List<DayForecast> targets, String file) {
        var csv = new SubmissionCsv();
        for (DayForecast target : targets) {
            TimeTable table = target.toTimeTable();
            csv.labels.addAll(table.labels());
            LongPredicate isOpen = start -> !table.has(DayForecast.PUBLISHED)
                    || table.series(DayForecast.PUBLISHED).mean(start, start + 1) != 1;
            table.columns().stream()
                    .filter(name -> !name.equals(DayForecast.PUBLISHED))
                    .forEach(name -> csv.add(
                            "",
                            1,
                            target.target() + (name.equals("forecast") ? "" : "_" + name),
                            table.series(name),
                            isOpen));
        }
        return csv.save(file);
    }

    private void add(String model, int horizon, String column, Series series, LongPredicate isOpen) {
        if (!models.contains(model)) {
            models.add(model);
        }
        columns.add(column);
        IntStream.range(0, series.size())
                .filter(i -> isOpen.test(series.start(i)))
                .forEach(i -> {
                    ends.merge(series.start(i), series.end(i), Math::min);
                    rows.computeIfAbsent(new Key(models.indexOf(model), horizon, series.start(i)), _ -> new HashMap<>())
                            .put(column, series.value(i));
                });
    }

    private Path save(String file) {
        if (!Text.lower(file).endsWith(".csv")) {
            throw new MuskoxException("Cannot write a submission as " + Text.quote(file) + ". End the name with .csv.");
        }
        if (rows.isEmpty()) {
            throw new MuskoxException(
                    "Every value was already published at the issue time, so there is no forecast to hand in. Choose an earlier issuedAt(...), or a longer horizon(...).");
        }
        boolean withModel = models.size() > 1;
        boolean withHorizon = rows.keySet().stream().anyMatch(key -> key.horizon() != 1);
        boolean withEnd = areSamples();
        var csv = new StringBuilder(CsvText.comments(List.copyOf(labels)))
                .append("timestamp")
                .append(withEnd ? ",end" : "")
                .append(withModel ? ",model" : "")
                .append(withHorizon ? ",horizon" : "");
        columns.forEach(name -> csv.append(',').append(name));
        List<String> names = models.stream().map(CsvText::text).toList();
        rows.forEach((key, values) -> {
            csv.append('\n')
                    .append(Instant.ofEpochSecond(key.start()))
                    .append(withEnd ? "," + Instant.ofEpochSecond(ends.getOrDefault(key.start(), 0L)) : "")
                    .append(withModel ? "," + names.get(key.model()) : "")
                    .append(withHorizon ? "," + key.horizon() : "");
            columns.forEach(name -> csv.append(',').append(CsvText.number(values.getOrDefault(name, Double.NaN))));
        });
        Path path = UserPaths.of(file);
        AtomicFiles.write(path, csv.append('\n').toString());
        return path;
    }

    /** Whether the periods are shorter than the gaps between rows, as when hourly weather meets a quarter-hourly target. */
    private boolean areSamples() {
        long gap = SortedTimes.shortestGap(
                ends.keySet().stream().mapToLong(Long::longValue).toArray());
        return ends.entrySet().stream()
                .allMatch(period -> period.getValue() - period.getKey() < Math.min(gap, 23 * TimeText.HOUR));
    }
}
