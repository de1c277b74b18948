package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.Warnings;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.internal.CsvText;
import dev.muskox.market.internal.Names;
import dev.muskox.market.internal.SortedTimes;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.layout.Layout;
import dev.muskox.market.internal.layout.Meaning;
import dev.muskox.market.internal.read.Auctions;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.read.Steps;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a sheet of any tabular layout: one column for each quantity, or one row for each time and kind. */
public final class SheetReader {
    private static final int PROBE_CELLS = 30;
    private static final int BLOCK_ROWS = 8192;
    private static final Set<String> BOILERPLATE =
            Set.of("currency", "unit", "resolution", "resolutioncode", "contract_type");

    private final Sheet sheet;
    private final ReadOptions options;
    private final Outline outline;
    private final int[] rows;
    private final TimeColumns timeColumns;
    private final Map<Integer, Heading.Key> keyColumns = new LinkedHashMap<>();
    private final List<Integer> valueColumns = new ArrayList<>();
    private final Layout layout;

    public SheetReader(Sheet sheet, ReadOptions options) {
        this.sheet = sheet;
        this.options = options;
        outline = new Outline(sheet);
        rows = outline.dataRows();
        timeColumns = new TimeColumns(sheet, outline, rows);
        layout = Layout.of(sheet.source(), outline.headings(), outline.preamble());
        sortColumns();
    }

    /** Whether the sheet has rows with dates, unlike a page of notes. */
    public static boolean hasTable(Sheet sheet) {
        try {
            return new Outline(sheet).dataRows().length > 1;
        } catch (MuskoxException e) {
            return false;
        }
    }

    public Contents read() {
        Boolean dayFirst = layout.dayFirst().orElse(options.dayFirst());
        double[][] values = new double[valueColumns.size()][rows.length];
        WallTimes wall = readCells(values, dayFirst);
        Optional<ZoneId> declared =
                Optional.ofNullable(wall.zone).or(layout::timeZone).or(this::zoneInHeadings);
        ZoneId zone = declared.orElse(options.timeZone());

        var clock = new ClockChanges(wall, zone);
        Map<String, AvailabilityColumn> availability = readAvailability(wall, zone);
        long[] allTimes = {};
        List<Contents.Reading> readings = new ArrayList<>();
        Map<Map<Heading.Key, String>, int[]> groups = groupRows();
        Limits.requireCells(sheet.source(), 1, (long) groups.size() * valueColumns.size());
        for (var group : groups.entrySet()) {
            int[] indices = availability.values().stream()
                    .findFirst()
                    .map(first -> first.inOrder(group.getValue()))
                    .orElse(group.getValue());
            var timeline = new Timeline(sheet, rows, indices, clock.instants(indices));
            timeline.checkSkippedHour(wall, values, zone, declared.isPresent());
            long[] times = timeline.times();
            long step = times.length > 1 ? SortedTimes.shortestGap(times) : lengthOfRow(rows[group.getValue()[0]]);
            List<Heading> headings = valueColumns.stream()
                    .map(column -> outline.headings().get(column).with(group.getKey(), step))
                    .toList();
            List<Optional<Meaning>> meanings =
                    headings.stream().map(layout::meaning).toList();
            Parallel.map(
                            values.length,
                            v -> meanings.get(v)
                                    .map(meaning -> meaning.reading(
                                            series(timeline, values[v], headings.get(v), availability, zone))))
                    .forEach(reading -> reading.ifPresent(readings::add));
            allTimes = SortedTimes.union(allTimes, times);
        }
        return new Contents(sheet.source(), allTimes, Auctions.coupledOnly(readings), labels());
    }

    private Series series(
            Timeline timeline,
            double[] column,
            Heading heading,
            Map<String, AvailabilityColumn> availability,
            ZoneId zone) {
        AvailabilityColumn own = availability.getOrDefault(heading.slug(), availability.get(""));
        boolean stamped = own != null && own.rule == null;
        Series plain = Steps.series(
                timeline.times(),
                heading.step(),
                timeline.arrange(column, heading.text(), stamped ? Conflicts.KEEP_LAST : options.conflicts()),
                zone);
        if (own == null) {
            return plain;
        }
        return own.rule != null
                ? plain.timed(own.rule)
                : timeline.versions(plain, column, own.times, heading.text(), options.conflicts());
    }

    /** By the heading of the column that each is about. */
    private Map<String, AvailabilityColumn> readAvailability(WallTimes wall, ZoneId zone) {
        List<Heading> headings = outline.headings();
        List<String> subjects =
                valueColumns.stream().map(column -> headings.get(column).slug()).toList();
        Map<String, AvailabilityColumn> found = new TreeMap<>();
        for (int column = 0; column < headings.size(); column++) {
            if (AvailabilityColumn.isNamed(headings.get(column))) {
                var own = new AvailabilityColumn(sheet, outline, column, rows, wall, zone);
                if ((!own.subject.isEmpty() && !subjects.contains(own.subject))
                        || found.put(own.subject, own) != null) {
                    throw new MuskoxException(sheet.source() + ": it is not clear which column "
                            + Text.quote(headings.get(column).text())
                            + " is about. Name it available_at for all, or like " + subjects.getFirst()
                            + "_available_at for one.");
                }
            }
        }
        return found;
    }

    private void sortColumns() {
        List<Heading> headings = outline.headings();
        for (int row : rows) {
            if (sheet.width(row) > headings.size()) {
                throw new MuskoxException(sheet.place(row) + " has " + Text.count(sheet.width(row), "cell")
                        + ", but the header names " + headings.size()
                        + ". Name every column, and quote any cell that contains the separator.");
            }
        }
        for (int column = 0; column < headings.size(); column++) {
            Heading heading = headings.get(column);
            if (timeColumns.all.contains(column)
                    || heading.isRowNumber()
                    || AvailabilityColumn.isNamed(heading)
                    || BOILERPLATE.contains(heading.slug())
                    || !layout.wants(heading)) {
                continue;
            }
            List<String> cells = firstCells(column);
            boolean numeric = 2 * cells.stream().filter(Numbers::isNumber).count() >= cells.size();
            Optional<Heading.Key> key = heading.key();
            if (key.isPresent() && (!numeric || cells.isEmpty() || key.get() == Heading.Key.SEQUENCE)) {
                keyColumns.put(column, key.get());
            } else if (heading.slug().isEmpty() && numeric && !cells.isEmpty() && !isCounter(column)) {
                throw new MuskoxException(sheet.source() + ": column " + (column + 1)
                        + " has values but no name. Give it one in the header.");
            } else if (numeric || heading.hasUnit()) {
                if (!heading.slug().isEmpty()) {
                    valueColumns.add(column);
                }
            } else {
                Warnings.warn(sheet.source() + ": the column " + Text.quote(heading.text()) + " holds text such as "
                        + Text.quote(cells.getFirst()) + ", so it is left out.");
            }
        }
        if (valueColumns.isEmpty()) {
            throw new MuskoxException(sheet.source() + " has dates but no column of numbers.");
        }
    }

    private List<String> firstCells(int column) {
        return IntStream.of(rows)
                .filter(row -> sheet.end(row, column) - sheet.start(row, column) > 0)
                .mapToObj(row -> sheet.cell(row, column))
                .filter(cell -> !Numbers.isMissing(cell))
                .limit(PROBE_CELLS)
                .toList();
    }

    /** pandas writes its row numbers under an empty heading. */
    private boolean isCounter(int column) {
        List<String> cells = firstCells(column);
        return cells.stream().allMatch(cell -> cell.matches("\\d+(\\.0)?"))
                && IntStream.range(1, cells.size())
                        .allMatch(i -> Double.parseDouble(cells.get(i)) > Double.parseDouble(cells.get(i - 1)));
    }

    /** Fills in the values, block by block, while another core reads the times. */
    private WallTimes readCells(double[][] values, @Nullable Boolean dayFirst) {
        var marks = new DecimalMarks(
                sheet,
                rows,
                valueColumns,
                options.decimalComma() != null
                        ? options.decimalComma()
                        : layout.decimalComma().orElse(null));
        Numbers[] numbers = valueColumns.stream()
                .map(column -> new Numbers(
                        marks.isComma(column), outline.headings().get(column).text()))
                .toArray(Numbers[]::new);
        int[] columns = valueColumns.stream().mapToInt(Integer::intValue).toArray();
        var wall = new AtomicReference<WallTimes>();
        // Faults are kept until the end, so that the same one is reported whichever thread is quicker.
        var faults = new ConcurrentSkipListMap<Integer, MuskoxException>();
        Parallel.forEach(1 + Math.ceilDiv(rows.length, BLOCK_ROWS), task -> {
            try {
                if (task == 0) {
                    wall.set(WallTimes.ofPeriods(sheet, timeColumns, rows, dayFirst));
                    return;
                }
                for (int i = (task - 1) * BLOCK_ROWS; i < Math.min(rows.length, task * BLOCK_ROWS); i++) {
                    for (int v = 0; v < columns.length; v++) {
                        values[v][i] = numbers[v].read(sheet, rows[i], columns[v]);
                    }
                }
            } catch (MuskoxException e) {
                faults.put(task, e);
            }
        });
        if (!faults.isEmpty()) {
            throw faults.firstEntry().getValue();
        }
        return Objects.requireNonNull(wall.get());
    }

    /** The indices of the rows for each area, sequence or production type. */
    private Map<Map<Heading.Key, String>, int[]> groupRows() {
        if (keyColumns.isEmpty()) {
            return Map.of(Map.of(), IntStream.range(0, rows.length).toArray());
        }
        Map<List<String>, IntStream.Builder> byCells = new LinkedHashMap<>();
        for (int i = 0; i < rows.length; i++) {
            List<String> cells = new ArrayList<>(keyColumns.size());
            for (int column : keyColumns.keySet()) {
                cells.add(sheet.cell(rows[i], column));
            }
            byCells.computeIfAbsent(cells, _ -> IntStream.builder()).add(i);
        }
        Map<Map<Heading.Key, String>, int[]> groups = new LinkedHashMap<>();
        byCells.forEach((cells, indices) -> {
            Map<Heading.Key, String> keys = new EnumMap<>(Heading.Key.class);
            Iterator<String> cell = cells.iterator();
            keyColumns.values().forEach(key -> keys.merge(key, cell.next(), (first, second) -> first + " " + second));
            groups.put(keys, indices.build().toArray());
        });
        return groups;
    }

    private Optional<ZoneId> zoneInHeadings() {
        Stream<String> headings = IntStream.of(timeColumns.date, timeColumns.clock)
                .filter(column -> column != TimeColumns.NONE)
                .mapToObj(column -> outline.headings().get(column).text());
        Stream<String> details = outline.preamble().stream()
                .map(cells -> String.join(" ", cells))
                .filter(line -> Names.slug(line).matches(".*(time_?zone|zeitzone).*"));
        return Stream.concat(headings, details)
                .flatMap(text -> FileZones.in(text).stream())
                .findFirst();
    }

    /** A lone row has no neighbour to show its length, but it may name its end. */
    private long lengthOfRow(int row) {
        var stamp = new Stamp();
        if (!timeColumns.read(stamp, sheet, row) || timeColumns.clock != TimeColumns.NONE) {
            return TimeText.HOUR;
        }
        int start = stamp.secondOfDay;
        long usual = stamp.hasTime ? TimeText.HOUR : TimeText.DAY;
        boolean hasEnd = timeColumns.end != TimeColumns.NONE
                ? stamp.read(sheet, row, timeColumns.end)
                : !outline.datesAreNumbers() && stamp.read(sheet.text(), stamp.rest, sheet.end(row, timeColumns.date));
        return hasEnd ? Math.floorMod(stamp.secondOfDay - start - 1, TimeText.DAY) + 1 : usual;
    }

    private List<String> labels() {
        return outline.preamble().stream()
                .map(List::getFirst)
                .filter(cell -> cell.startsWith(CsvText.LABEL_MARK))
                .map(cell -> cell.substring(CsvText.LABEL_MARK.length()).replaceAll("[,;\\t]+$", ""))
                .toList();
    }
}
