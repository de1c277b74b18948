package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.market.Series;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.layout.Layout;
import dev.muskox.market.internal.layout.Meaning;
import dev.muskox.market.internal.layout.Setting;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Auctions;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.Quantity;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.time.SortedTimes;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a flat table: one column for each quantity, or one row for each time and key. */
public final class SheetReader {
    private static final int BLOCK_ROWS = 8192;

    private final Sheet sheet;
    private final ReadOptions options;
    private final Outline outline;
    private final List<Heading> headings;
    private final int[] rows;
    private final ColumnKinds kinds;
    private final TimeColumns timeColumns;
    private final Map<Integer, double[]> values = new LinkedHashMap<>();
    private final Set<String> doubts = new LinkedHashSet<>();
    private Layout layout;

    public SheetReader(Sheet sheet, ReadOptions options) {
        this.sheet = sheet;
        this.options = options;
        outline = new Outline(sheet, options.shape().times());
        headings = outline.headings();
        rows = outline.dataRows();
        kinds = new ColumnKinds(sheet, rows, headings);
        timeColumns =
                new TimeColumns(sheet, outline, rows, kinds.find(options.shape().times()));
        layout = layout(isFlat());
        kinds.sort(
                timeColumns.all,
                layout::wants,
                kinds.find(options.shape().values()),
                kinds.find(options.shape().keys()));
    }

    /** Whether the sheet has rows with dates, unlike a page of notes. */
    public static boolean hasTable(Sheet sheet, ReadOptions options) {
        try {
            var outline = new Outline(sheet, options.shape().times());
            return outline.dataRows().length > (outline.hasHeader() ? 1 : 4);
        } catch (MuskoxException e) {
            return false;
        }
    }

    private boolean isFlat() {
        return sheet.steps().isEmpty() && timeColumns.plain && outline.hasHeader();
    }

    private Layout layout(boolean plain) {
        List<String> titles = outline.preamble().stream()
                .map(cells -> String.join(";", cells))
                .toList();
        return Layout.of(
                sheet.source(),
                headings,
                outline.preamble(),
                new Setting(
                        titles,
                        options.timeZone(),
                        options.home(),
                        options.shape().priceUnit(),
                        plain));
    }

    public Contents read() {
        WallTimes wall = readCells(layout.dayFirst().orElse(options.dayFirst()));
        var clock = new FileClock(sheet, outline, timeColumns, wall, layout, options);
        var changes = new ClockChanges(wall, clock.zone);
        Map<String, AvailabilityColumn> availability = readAvailability(wall, clock.zone);
        SeriesKeys keys = findKeys(wall, changes, availability.values());
        Map<Map<Heading.Key, String>, int[]> groups = keys.series();
        Limits.requireCells(sheet.source(), 1, (long) groups.size() * values.size());
        boolean resolutionsDiffer = groups.keySet().stream()
                        .map(SheetReader::statedLength)
                        .distinct()
                        .count()
                > 1;
        var dropped = new DroppedRows(sheet, rows, options.conflicts());
        long[] allTimes = {};
        List<Contents.Reading> readings = new ArrayList<>();
        for (var group : groups.entrySet()) {
            int[] indices = availability.values().stream()
                    .findFirst()
                    .map(first -> first.inOrder(group.getValue()))
                    .orElse(group.getValue());
            long stated = statedLength(group.getKey());
            if (stated == 0 && wall.areEnds && indices.length == 1) {
                throw new MuskoxException(
                        sheet.place(rows[indices[0]])
                                + " is alone in its series and gives only its period's end, so nothing shows when that began."
                                + " Add a column named resolution that holds its length, such as PT5M, or join it with the rows before.");
            }
            var timeline = new Timeline(sheet, rows, indices, changes.instants(indices, stated), dropped);
            timeline.checkSkippedHour(wall, values.values(), clock.zone, clock.declared);
            long[] times = timeline.times();
            long step = resolutionsDiffer && stated > 0
                    ? stated
                    : times.length > 1 ? SortedTimes.shortestGap(times) : lengthOfRow(rows[group.getValue()[0]]);
            readings.addAll(readings(timeline, group.getKey(), step, resolutionsDiffer, availability, clock.zone));
            allTimes = SortedTimes.union(allTimes, times);
        }
        doubts.forEach(doubt -> Warnings.warn(sheet.source() + ": " + doubt));
        clock.warnIfForeign(readings, headings);
        List<String> account = new ArrayList<>(List.of(shape(keys, groups.size())));
        account.addAll(clock.account(timeColumns));
        List<String> leftOut = new ArrayList<>(kinds.leftOut.values());
        leftOut.addAll(dropped.report(outline.summaryRows(rows[rows.length - 1])));
        List<Contents.Reading> kept =
                Auctions.coupledOnly(resolutionsDiffer ? Auctions.withUnnumberedExaa(readings) : readings);
        if (kept.size() < readings.size()) {
            leftOut.add("the prices of EXAA's auction");
        }
        account.add("Left out: " + (leftOut.isEmpty() ? "nothing" : String.join(", ", leftOut)));
        return new Contents(sheet.source(), allTimes, kept, labels(), account);
    }

    private String shape(SeriesKeys keys, int series) {
        return "Shape: "
                + Stream.concat(
                                sheet.steps().stream(),
                                Stream.of(Text.count(rows.length, "row")
                                        + (outline.hasHeader() ? "" : " with no header")
                                        + (series > 1
                                                ? ", long, with " + series + " series told apart by "
                                                        + String.join(" and ", keys.names())
                                                : ", one for each time")))
                        .collect(Collectors.joining("; "));
    }

    /** From "PT15M", "60" or "15 min"; else 0. */
    private static long statedLength(Map<Heading.Key, String> keys) {
        Matcher length = Pattern.compile("(?i)(?:PT)?([1-9]\\d?) ?(M(?:in\\w*)?|H)?")
                .matcher(keys.getOrDefault(Heading.Key.RESOLUTION, ""));
        long seconds = length.matches()
                ? Long.parseLong(length.group(1)) * ("H".equalsIgnoreCase(length.group(2)) ? TimeText.HOUR : 60)
                : 0;
        return seconds >= 300 && TimeText.HOUR % seconds == 0 ? seconds : 0;
    }

    private SeriesKeys findKeys(WallTimes wall, ClockChanges changes, Collection<AvailabilityColumn> availability) {
        var keys = new SeriesKeys(
                sheet, rows, headings, kinds.texts, kinds.find(options.shape().keys()), options);
        if (options.shape().keys().isEmpty() && (!kinds.texts.isEmpty() || values.size() > 1)) {
            long[] moments = new long[rows.length];
            for (int i = 0; i < moments.length; i++) {
                moments[i] = wall.moment(i);
            }
            availability.forEach(column -> Arrays.setAll(moments, i -> moments[i] * 1_000_003 + column.times[i]));
            keys.infer(moments, i -> wall.hasValue.get(i) && !changes.mayRepeat(i), kinds.texts, values);
        }
        boolean plain =
                isFlat() && !keys.wereInferred() && options.shape().keys().isEmpty();
        layout = plain == isFlat() ? layout : layout(plain);
        values.keySet().removeAll(keys.columns());
        for (int column : List.copyOf(values.keySet())) {
            Heading heading = headings.get(column);
            List<String> cells = kinds.firstCells(column);
            if (!plain
                    && values.size() > 1
                    && options.shape().values().isEmpty()
                    && (cells.isEmpty()
                            || heading.isCode()
                            || (PeriodLabel.headsPeriods(heading.text())
                                    && PeriodLabel.of(cells.getFirst()).isPresent()))) {
                values.remove(column);
                kinds.leaveOut(column, cells.isEmpty() ? "empty" : "codes");
            }
        }
        for (int column : kinds.texts) {
            List<String> cells = kinds.firstCells(column);
            if (!keys.columns().contains(column) && !cells.isEmpty()) {
                kinds.leaveOut(column, "text");
                Heading heading = headings.get(column);
                if (plain
                        && heading.key().filter(key -> key != Heading.Key.NAME).isEmpty()
                        && !heading.isCode()
                        && !heading.slug().equals("contract_type")) {
                    doubts.add("the column " + Text.quote(heading.text()) + " holds text such as "
                            + Text.quote(cells.getFirst()) + ", so it is left out.");
                }
            }
        }
        if (!outline.hasHeader()) {
            doubts.add("there is no header, so its values are named "
                    + Text.list(
                            values.keySet().stream()
                                    .map(column -> headings.get(column).slug())
                                    .toList(),
                            5) + ".");
        }
        return keys;
    }

    /** The readings of one series' rows. */
    private List<Contents.Reading> readings(
            Timeline timeline,
            Map<Heading.Key, String> keys,
            long step,
            boolean exactStep,
            Map<String, AvailabilityColumn> availability,
            ZoneId zone) {
        List<Integer> columns = List.copyOf(values.keySet());
        List<Heading> own = columns.stream()
                .map(column -> Heading.of(kinds.name(column)).with(keys, step))
                .toList();
        String name = Names.slug(keys.getOrDefault(Heading.Key.NAME, ""));
        Set<Quantity> taken = new HashSet<>();
        List<List<Meaning>> meanings = new ArrayList<>();
        for (Heading heading : own) {
            Meaning meaning = layout.meaning(heading);
            // Two prices side by side must not pass for two readings of one.
            boolean twin = !taken.add(meaning.quantity())
                    && !isFlat()
                    && !Names.slug(meaning.quantity().name()).equals(heading.slug());
            meanings.add(Stream.concat(
                            Stream.of(twin ? meaning.as(meaning.quantity().of(heading.slug())) : meaning),
                            layout.beside(heading).filter(second -> taken.add(second.quantity())).stream())
                    .toList());
        }
        List<Series> stored = Parallel.mapAsIfInOrder(columns.size(), v -> {
            double[] column = Objects.requireNonNull(values.get(columns.get(v)));
            AvailabilityColumn times = availability.getOrDefault(own.get(v).slug(), availability.get(""));
            return timeline.series(
                    column,
                    own.get(v),
                    times,
                    exactStep,
                    zone,
                    meanings.get(v).getFirst().looksBack());
        });
        List<Contents.Reading> readings = new ArrayList<>();
        for (int v = 0; v < columns.size(); v++) {
            String origin = own.get(v).text()
                    + keys.entrySet().stream()
                            .filter(key -> key.getKey().compareTo(Heading.Key.NAME) <= 0
                                    && !key.getValue().isEmpty())
                            .map(key -> ", " + key.getValue())
                            .collect(Collectors.joining());
            for (Meaning meaning : meanings.get(v)) {
                readings.add(new Contents.Reading(
                        meaning.quantity().of(name),
                        meaning.reading(stored.get(v)).series(),
                        origin,
                        meaning.unit()));
                if (!meaning.doubt().isEmpty() && !stored.get(v).isEmpty()) {
                    doubts.add(meaning.doubt());
                }
            }
        }
        return readings;
    }

    /** By the heading of the column that each is about. */
    private Map<String, AvailabilityColumn> readAvailability(WallTimes wall, ZoneId zone) {
        List<String> subjects = values.keySet().stream()
                .map(column -> headings.get(column).slug())
                .toList();
        Map<String, AvailabilityColumn> found = new TreeMap<>();
        for (int column = 0; column < headings.size(); column++) {
            if (AvailabilityColumn.isNamed(headings.get(column))) {
                var own = new AvailabilityColumn(sheet, outline, column, rows, wall, zone);
                if ((!own.subject.isEmpty()
                                && headings.stream().map(Heading::slug).noneMatch(own.subject::equals))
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

    /** Fills in the values, block by block, while another core reads the times. */
    private WallTimes readCells(@Nullable Boolean dayFirst) {
        var marks = new DecimalMarks(
                sheet,
                rows,
                kinds.numbers,
                options.decimalComma() != null
                        ? options.decimalComma()
                        : layout.decimalComma().orElse(null));
        int[] columns = kinds.numbers.stream().mapToInt(Integer::intValue).toArray();
        Numbers[] numbers = IntStream.of(columns)
                .mapToObj(column ->
                        new Numbers(marks.isComma(column), headings.get(column).text()))
                .toArray(Numbers[]::new);
        double[][] cells = new double[columns.length][rows.length];
        WallTimes wall = Parallel.<Optional<WallTimes>>mapAsIfInOrder(
                        1 + Math.ceilDiv(rows.length, BLOCK_ROWS), task -> {
                            if (task == 0) {
                                return Optional.of(WallTimes.ofPeriods(sheet, timeColumns, rows, dayFirst));
                            }
                            for (int i = (task - 1) * BLOCK_ROWS; i < Math.min(rows.length, task * BLOCK_ROWS); i++) {
                                for (int v = 0; v < columns.length; v++) {
                                    cells[v][i] = numbers[v].read(sheet, rows[i], columns[v]);
                                }
                            }
                            return Optional.empty();
                        })
                .getFirst()
                .orElseThrow();
        IntStream.range(0, columns.length).forEach(v -> values.put(columns[v], cells[v]));
        double[][] measures = IntStream.range(0, columns.length)
                .filter(v -> !headings.get(columns[v]).isCode())
                .mapToObj(v -> cells[v])
                .toArray(double[][]::new);
        for (int i = 0; i < rows.length && measures.length > 0; i++) {
            int v = 0;
            while (v < measures.length && Double.isNaN(measures[v][i])) {
                v++;
            }
            if (v == measures.length) {
                wall.hasValue.clear(i);
            }
        }
        return wall;
    }

    /** A lone row has no neighbour to show its length, but it may name its end. */
    private long lengthOfRow(int row) {
        var stamp = new Stamp();
        if (!timeColumns.read(stamp, row, timeColumns.date)
                || timeColumns.clock != TimeColumns.NONE
                || timeColumns.period != TimeColumns.NONE) {
            return TimeText.HOUR;
        }
        int start = stamp.secondOfDay;
        long usual = stamp.hasTime ? TimeText.HOUR : TimeText.DAY;
        boolean hasEnd = timeColumns.end != TimeColumns.NONE
                ? timeColumns.read(stamp, row, timeColumns.end)
                : !timeColumns.isNumeric() && stamp.read(sheet.text(), stamp.rest, sheet.end(row, timeColumns.date));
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
