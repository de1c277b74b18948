package dev.muskox.forecast.internal.notes;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.inputs.ColumnAsOf;
import dev.muskox.forecast.internal.inputs.Columns;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.StoredColumn;
import dev.muskox.forecast.internal.inputs.Trust;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.Snapshot;
import dev.muskox.market.Quality;
import dev.muskox.market.Series;
import dev.muskox.market.internal.availability.Screening;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.time.Gaps;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names the inputs that were missing, stale or implausible when the forecasts were made. */
final class InputChecks {
    /** How far back the usual features look. */
    private static final int LOOK_BACK_DAYS = 28;
    /** A daily quote rests over a long weekend, and a weather model runs at least daily. */
    private static final long STALE_QUOTE = 5 * TimeText.DAY;

    private static final long STALE_RUN = 2 * TimeText.DAY;

    private final List<Frame> frames;
    private final Sources sources;
    private final Periods periods;
    /** The first delivery day of each reported forecast. */
    private final NavigableSet<LocalDate> firstDays = new TreeSet<>();

    private final LocalDate lastDay;
    /** The market's columns in use, each with the terms of the first model that uses it. */
    private final Map<String, Sources> inUse = new LinkedHashMap<>();

    InputChecks(List<Frame> frames, Map<Integer, int[]> rows) {
        this.frames = frames;
        sources = frames.getFirst().features.sources();
        periods = frames.getFirst().periods;
        int nearest = Collections.min(rows.keySet());
        IntStream.of(Objects.requireNonNull(rows.get(nearest)))
                .forEach(row -> firstDays.add(periods.day(row).minusDays(nearest - 1L)));
        lastDay = periods.lastDay;
        inUse.put(sources.target(), sources);
        frames.forEach(frame -> frame.kept.stream()
                .flatMap(feature -> feature.parts().stream())
                .forEach(name -> inUse.putIfAbsent(name, frame.features.sources())));
    }

    List<String> notes() {
        return Stream.of(sources.sameTime() ? Stream.<String>empty() : missing(), gaps(), stale(), suspect(), grid())
                .flatMap(each -> each)
                .toList();
    }

    static String span(NavigableSet<LocalDate> days) {
        return days.size() == 1 ? days.first().toString() : days.size() + " days from " + days.first();
    }

    /** The columns that lack all or a part of the newest day that should be known. */
    private Stream<String> missing() {
        Set<String> absent = new LinkedHashSet<>();
        NavigableSet<LocalDate> days = new TreeSet<>();
        List<String> patchy = new ArrayList<>();
        inUse.forEach((name, terms) -> {
            ColumnAsOf column = terms.get(name);
            for (LocalDate day : firstDays) {
                Snapshot known = column.snapshots().apply(day, 1);
                int[] newest = periods.of(day.minusDays(column.nearestLag(1) / TimeText.DAY));
                long lacking = IntStream.of(newest)
                        .filter(row -> Double.isNaN(known.mean(periods.start(row), periods.end(row))))
                        .count();
                boolean isQuote = column.is(ColumnAsOf.Trait.DAILY) && !column.is(ColumnAsOf.Trait.FORECAST);
                if (lacking == 0 || !hasNoFinding(terms.stored(name), newest)) {
                    continue;
                }
                if (isQuote ? known.newestEnd() == Long.MIN_VALUE : lacking == newest.length) {
                    absent.add(name);
                    days.add(day);
                } else if (!isQuote && firstDays.size() == 1) {
                    patchy.add(name + " (" + lacking + " of " + newest.length + " periods)");
                }
            }
        });
        return Stream.concat(
                sentence("Inputs are missing for " + (days.isEmpty() ? "" : span(days)), absent),
                sentence("The newest day of these inputs has gaps", patchy));
    }

    private boolean hasNoFinding(StoredColumn column, int[] rows) {
        return column.findings().stream()
                .noneMatch(finding -> finding.start() >= periods.start(rows[0])
                        && finding.start() < periods.end(rows[rows.length - 1]));
    }

    private static Stream<String> sentence(String opening, Collection<String> items) {
        return items.isEmpty() ? Stream.empty() : Stream.of(opening + ": " + Text.list(items, 30) + ".");
    }

    private long lookBack() {
        return periods.days.start(firstDays.first().minusDays(LOOK_BACK_DAYS));
    }

    /** The longest stretch of a day or more without values, in the weeks that features look back on. */
    private Stream<String> gaps() {
        Map<String, List<String>> bySpan = new LinkedHashMap<>();
        inUse.forEach((name, terms) -> {
            Series all = terms.table().series(name);
            ColumnAsOf column = terms.get(name);
            long due = Math.min(
                    column.snapshots().apply(firstDays.last(), 1).dueUntil(), periods.days.start(firstDays.last()));
            long shortest = column.is(ColumnAsOf.Trait.DAILY) ? STALE_QUOTE : 23 * TimeText.HOUR;
            if (!all.isEmpty()) {
                Gaps.of(all.between(Long.MIN_VALUE, due), all.start(0), due).stream()
                        .filter(gap -> gap.end().getEpochSecond() > lookBack()
                                && gap.length().toSeconds() >= shortest)
                        .max(Comparator.comparing(Quality.Span::length))
                        .ifPresent(gap -> bySpan.computeIfAbsent(
                                        "There are no values from "
                                                + periods.days.dayOf(gap.start().getEpochSecond()) + " to "
                                                + periods.days.dayOf(gap.end().getEpochSecond() - 1)
                                                + (gap.end().getEpochSecond() == due
                                                        ? ", so these are stale"
                                                        : ", a gap in"),
                                        _ -> new ArrayList<>())
                                .add(name));
            }
        });
        return bySpan.entrySet().stream().limit(5).flatMap(gap -> sentence(gap.getKey(), gap.getValue()));
    }

    /** Forecasts that come in runs, whose newest run for the last first day is an old one. */
    private Stream<String> stale() {
        LocalDate day = firstDays.last();
        long noon = periods.days.start(day) + TimeText.DAY / 2;
        Map<LocalDate, List<String>> byRun = new TreeMap<>();
        allColumns()
                .filter(column -> column.isForecast && column.timing instanceof Vintages)
                .forEach(column -> {
                    long newest = newestRun(column, noon, sources.issue().of(day, 1));
                    long earlier = newestRun(
                            column, noon - 14 * TimeText.DAY, sources.issue().of(day.minusDays(14), 1));
                    if (newest != Long.MIN_VALUE
                            && earlier > Vintages.ALWAYS
                            && earlier + 14 * TimeText.DAY - newest >= STALE_RUN) {
                        byRun.computeIfAbsent(periods.days.dayOf(newest), _ -> new ArrayList<>())
                                .add(column.name);
                    }
                });
        return byRun.entrySet().stream()
                .flatMap(run -> sentence(
                        "Stale for " + day + ", since their newest run is from " + run.getKey(), run.getValue()));
    }

    private static long newestRun(StoredColumn column, long moment, long asOf) {
        Vintages all = column.versions(StoredColumn.Values.CAPPED);
        int period = all.countEndedBy(moment);
        int version = period < all.size() && all.start(period) <= moment ? all.versionAsOf(period, asOf) : -1;
        return version < 0 ? Long.MIN_VALUE : all.availableAt(version);
    }

    private Stream<StoredColumn> allColumns() {
        Map<String, StoredColumn> all = new LinkedHashMap<>();
        inUse.forEach((name, terms) -> all.put(name, terms.stored(name)));
        frames.stream()
                .flatMap(frame -> frame.weather.stream())
                .forEach(block -> block.names.stream()
                        .limit(block.names.size() > Columns.MOST_NAMED_VARIABLES ? 1 : block.names.size())
                        .forEach(name -> all.computeIfAbsent(name, block::stored)));
        return all.values().stream();
    }

    private Stream<String> suspect() {
        long issuedAt = sources.issue().of(firstDays.last(), 1);
        long from = periods.days.start(firstDays.first().minusWeeks(1));
        List<String> notes = new ArrayList<>();
        List<String> abroad = new ArrayList<>();
        allColumns().forEach(column -> {
            boolean trusted = inUse.containsKey(column.name)
                    ? inUse.get(column.name).lateness(column.name, 1) != StoredColumn.Lateness.NONE
                    : sources.trust() != Trust.NONE;
            Map<Screening.Fault, List<Screening.Finding>> byFault = column.findings().stream()
                    .filter(finding -> finding.start() >= from
                            && finding.start() < periods.days.end(lastDay)
                            && (finding.availableAt() <= issuedAt
                                    || (trusted && finding.start() < periods.days.end(firstDays.last()))))
                    .collect(Collectors.groupingBy(Screening.Finding::fault, TreeMap::new, Collectors.toList()));
            if (!byFault.isEmpty()
                    && firstDays.size() > 1
                    && sources.columns().zones.foreign(column.name).isPresent()) {
                abroad.add(column.name);
                return;
            }
            byFault.forEach((fault, findings) -> {
                String found = Screening.describe(column.name, findings, periods.days);
                notes.add(
                        switch (fault) {
                            case SPIKE -> "A spike: " + found + ". It stays data, but its pull as an input is limited.";
                            case REPEATED_DAY -> "Stale: " + found + ".";
                            case REPEATED_PRICES -> "Stale: " + found + ". It is not used as an input.";
                            case OUT_OF_RANGE, CONSTANT_DAY ->
                                "Implausible: " + found + ". It is not used as an input.";
                        });
            });
        });
        return Stream.concat(
                notes.stream(),
                abroad.isEmpty()
                        ? Stream.empty()
                        : Stream.of(
                                "Other zones' inputs have spikes, copied days or implausible values, which their own backtests list: "
                                        + Text.list(abroad, 8) + "."));
    }

    /** Says where the reported periods are not the target's own. */
    private Stream<String> grid() {
        Series own = sources.table()
                .series(sources.target())
                .between(
                        periods.days.start(firstDays.first().minusDays(1)),
                        periods.days.start(firstDays.size() > 1 ? lastDay : firstDays.last()));
        int first = periods.firstRow(firstDays.first().minusDays(1));
        long[] starts =
                IntStream.range(first, periods.size()).mapToLong(periods::start).toArray();
        String step = TimeText.length(periods.step);
        if (IntStream.range(0, own.size()).anyMatch(i -> Arrays.binarySearch(starts, own.start(i)) < 0)) {
            return Stream.of(
                    sources.target() + " is not on the grid of " + step + " steps from midnight, " + periods.days.zone()
                            + " time, which forecasts use. Each period, and its actual, is the time-weighted mean of the values that overlap it.");
        }
        return IntStream.range(0, own.size()).anyMatch(i -> own.end(i) - own.start(i) >= 2 * periods.step)
                ? Stream.of("The resolution of " + sources.target()
                        + " changes on these days. All are forecast in steps of " + step
                        + ", and longer values are repeated.")
                : Stream.empty();
    }
}
