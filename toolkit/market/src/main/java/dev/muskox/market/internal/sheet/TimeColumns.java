package dev.muskox.market.internal.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.names.Names;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which columns say when a row is: a date, and perhaps a time of day or the number of a period beside it. */
final class TimeColumns {
    static final int NONE = -1;
    private static final Pattern END = Pattern.compile(
            "(.*_)?(\\w*end(ing|time|date)|(interval|period|delivery|hour)?end|ende|bis|to|until|till|fin|fine|hasta|tot|slut|he)(_.*)?");
    private static final Pattern START = Pattern.compile(".*(start|begin|from|von).*");
    private static final Pattern ASIDE = Pattern.compile(".*(update|creat|issue|publi|modif|lastchanged).*");

    /** Australia's market operator names each interval by its end, in NEM time. */
    private static final Pattern ENDS_BY_CUSTOM = Pattern.compile("settlement_?date|interval_datetime");

    private static final Pattern SECOND_PASS = Pattern.compile("repeated_hour(_flag)?|dst_?flag");
    private static final Pattern CLOCK_NOTE = Pattern.compile("(.*_)?(time_?zone|zeitzone|tz|dst)(_.*)?");
    private static final int PROBE_ROWS = 50;

    int date;
    int clock = NONE;
    int period = NONE;

    /** The column that counts the parts of a numbered hour. */
    int part = NONE;

    /** The column that says when a row ends. */
    int end = NONE;

    /** The column with each row's CET or CEST. */
    int zone = NONE;

    String periodHeading = "";

    /** What shows that times are the ends of their periods, or empty. */
    String endsBy = "";

    boolean namedAsStart;
    boolean dashIsRange;
    boolean inAnotherLanguage;

    /** Whether 0.1.0 read times that are spelt in this way. */
    boolean plain = true;

    /** Every column that holds dates or times, and so no values. */
    final Set<Integer> all = new HashSet<>();

    private final Set<Integer> numeric = new HashSet<>();
    private final Stamp stamp = new Stamp();
    private final Sheet sheet;
    private final int[] rows;
    private final int[] probe;
    private final List<Heading> headings;
    private int secondPass = NONE;

    /** Just this column, whatever the others hold. */
    TimeColumns(Sheet sheet, int column, int[] rows) {
        this(sheet, List.of(), rows);
        date = column;
        if (NumericTimes.fits(sheet.cell(rows[0], column))) {
            numeric.add(column);
        }
    }

    private TimeColumns(Sheet sheet, List<Heading> headings, int[] rows) {
        this.sheet = sheet;
        this.headings = headings;
        this.rows = rows;
        int count = Math.min(PROBE_ROWS, rows.length);
        probe = IntStream.range(0, count)
                .map(i -> rows[(int) ((long) i * rows.length / count)])
                .toArray();
    }

    /** {@code named} are the columns that the user chose, or none. */
    TimeColumns(Sheet sheet, Outline outline, int[] rows, List<Integer> named) {
        this(sheet, outline.headings(), rows);
        inAnotherLanguage = outline.isTitledInAnotherLanguage();
        IntPredicate allowed = column -> named.isEmpty() || named.contains(column);
        columns()
                .filter(column -> (column == outline.dateColumn() && outline.datesAreNumbers())
                        || (rows.length > 2
                                && IntStream.of(probe).allMatch(row -> NumericTimes.isEpoch(sheet.cell(row, column))))
                        || (named.contains(column) && mostly(row -> NumericTimes.fits(sheet.cell(row, column)))))
                .forEach(numeric::add);
        int[] dates = columns()
                .filter(column -> column == outline.dateColumn() || mostly(row -> read(stamp, row, column)))
                .toArray();
        int[] clocks = columns()
                .filter(column -> mostly(row -> stamp.readTime(sheet, row, column)))
                .toArray();
        IntStream.concat(IntStream.of(dates), IntStream.of(clocks)).forEach(all::add);
        date = chooseDate(IntStream.of(dates).filter(allowed).toArray(), named.isEmpty());
        end = IntStream.of(dates)
                .filter(column -> column != date && isEnd(column) && !isEnd(date))
                .findFirst()
                .orElse(NONE);
        boolean timeless = IntStream.of(probe).allMatch(row -> !read(stamp, row, date) || stamp.secondOfDay == 0);
        if (timeless) {
            clock = IntStream.of(clocks)
                    .filter(allowed)
                    .boxed()
                    .min(Comparator.comparing(this::isEnd))
                    .orElse(NONE);
        }
        if (timeless && clock == NONE) {
            findPeriods(named);
        }
        findClockNotes();
        dashIsRange = !timeless && hasDashedRanges();
        endsBy = endsBy(timeless, dates, clocks);
        namedAsStart =
                START.matcher(headings.get(clock == NONE ? date : clock).slug()).matches()
                        || end != NONE
                        || dashIsRange;
        plain &= endsBy.isEmpty()
                && part == NONE
                && (clock == NONE || sheet.cell(rows[0], clock).contains(":"));
        for (int column : named) {
            if (!all.contains(column)) {
                throw new MuskoxException(sheet.source() + ": "
                        + Text.quote(headings.get(column).text()) + " adds nothing to the time in "
                        + Text.quote(headings.get(date).text())
                        + ". Name a column of dates, and then one with times of day or periods' numbers.");
            }
        }
    }

    private IntStream columns() {
        return IntStream.range(0, headings.size()).filter(column -> !AvailabilityColumn.isNamed(headings.get(column)));
    }

    private boolean mostly(IntPredicate test) {
        return IntStream.of(probe)
                        .filter(test.negate())
                        .limit(Math.ceilDiv(probe.length, 2))
                        .count()
                < Math.ceilDiv(probe.length, 2);
    }

    private String words(int column) {
        return Names.words(headings.get(column).text());
    }

    private boolean isEnd(int column) {
        return END.matcher(words(column)).matches()
                && !START.matcher(words(column)).matches();
    }

    /** Of several, the start that has a time of day, and best of all one that says its zone and tells the most rows apart. */
    private int chooseDate(int[] dates, boolean unnamed) {
        if (dates.length == 0) {
            throw new MuskoxException(sheet.source()
                    + (unnamed
                            ? " says when its values were available, but not which times they are for. Add a timestamp column, written like 2024-01-31 13:00."
                            : " has no dates in the columns that were named as its times."));
        }
        Comparator<Integer> clearest = Comparator.<Integer, Boolean>comparing(
                        column -> !ASIDE.matcher(words(column)).matches())
                .thenComparing(column -> mostly(row -> read(stamp, row, column) && stamp.secondOfDay % 60 == 0))
                .thenComparing(column ->
                        (mostly(row -> read(stamp, row, column) && stamp.secondOfDay > 0) && varies(column))
                                || startsAtMidnight(column, dates))
                // A local time that is not called a start may be the same end on another clock.
                .thenComparingInt(column -> isEnd(column)
                        ? namesZone(column) ? 2 : 0
                        : namesZone(column) || START.matcher(words(column)).matches() ? 3 : 1)
                .thenComparing(this::namesZone)
                .thenComparingInt(column -> distinct(column).size());
        return IntStream.of(dates).boxed().max(clearest).orElseThrow();
    }

    /** Days, and the first hour of a day alone, start at 00:00 although their ends show a time. */
    private boolean startsAtMidnight(int column, int[] dates) {
        return START.matcher(words(column)).matches()
                && mostly(row -> read(stamp, row, column) && stamp.hasTime)
                && IntStream.of(dates)
                        .allMatch(other ->
                                distinct(other).size() <= distinct(column).size());
    }

    private boolean namesZone(int column) {
        return mostly(row -> read(stamp, row, column) && stamp.offset != Stamp.NO_OFFSET)
                || FileZones.in(headings.get(column).text()).equals(Optional.of(ZoneId.of("UTC")));
    }

    private boolean varies(int column) {
        return rows.length == 1
                || IntStream.of(probe).anyMatch(row -> !sheet.cell(row, column).equals(sheet.cell(rows[0], column)));
    }

    private Set<String> distinct(int column) {
        return IntStream.of(rows).mapToObj(row -> sheet.cell(row, column)).collect(Collectors.toSet());
    }

    /** Where dates repeat, a column numbers their periods if its heading says so, or if its numbers make a whole day. */
    private void findPeriods(List<Integer> named) {
        if (named.size() < 2 && (!named.isEmpty() || distinct(date).size() == rows.length)) {
            return;
        }
        List<Integer> labelled = (named.isEmpty() ? columns().boxed() : named.stream())
                .filter(column -> !all.contains(column)
                        && mostly(row -> PeriodLabel.of(sheet.cell(row, column)).isPresent()))
                .toList();
        IntPredicate isHeaded = column -> !named.isEmpty()
                || PeriodLabel.headsPeriods(headings.get(column).text());
        period = labelled.stream()
                .filter(column ->
                        isHeaded.test(column) ? distinct(column).size() > 1 : PeriodLabel.coverADay(distinct(column)))
                .max(Comparator.<Integer, Boolean>comparing(isHeaded::test)
                        .thenComparing(column -> PeriodLabel.coverADay(distinct(column)))
                        .thenComparingInt(column -> distinct(column).size()))
                .orElse(NONE);
        if (period == NONE) {
            return;
        }
        periodHeading = headings.get(period).text();
        part = labelled.stream()
                .filter(column -> column != period && distinct(period).size() <= 26)
                .filter(column -> isHeaded.test(column) || words(column).matches("(.*_)?(min(ute)?s?|quarter|qh)"))
                .filter(column -> Set.of(2, 4, 6, 12).contains(distinct(column).size()))
                .findFirst()
                .orElse(NONE);
        all.addAll(List.of(period, part));
        plain = headings.get(period).slug().matches("hour|hours|stunde|hour_ending|he|hora");
    }

    private void findClockNotes() {
        for (int column : columns().filter(column -> !all.contains(column)).toArray()) {
            boolean isZone = mostly(row -> FileZones.isAbbreviation(Text.lower(sheet.cell(row, column))));
            if (SECOND_PASS.matcher(words(column)).matches() && !Numbers.isNumber(sheet.cell(rows[0], column))) {
                secondPass = column;
                all.add(column);
            } else if (isZone && CLOCK_NOTE.matcher(words(column)).matches()) {
                zone = zone == NONE || isEnd(zone) ? column : zone;
                all.add(column);
            }
        }
    }

    /** In "2024-01-31 13:00-14:00" the last part moves with the time, which an offset does not. */
    private boolean hasDashedRanges() {
        Pattern range = Pattern.compile(".*[ T](\\d\\d?):(\\d\\d)-(\\d\\d?):(\\d\\d)");
        Set<String> ends = new HashSet<>();
        for (int row : probe) {
            Matcher times = range.matcher(sheet.cell(row, date));
            if (!times.matches()) {
                return false;
            }
            ends.add(times.group(3) + times.group(4));
        }
        return ends.size() > 2;
    }

    private String endsBy(boolean timeless, int[] dates, int[] clocks) {
        int column = clock == NONE ? date : clock;
        String heading = "the heading " + Text.quote(headings.get(column).text());
        if (period != NONE || (clock != NONE && stamp.readTime(sheet, rows[0], clock) && stamp.rangeEnd >= 0)) {
            return "";
        }
        if (timeless && clock == NONE) {
            if (isEnd(date) && words(date).matches(".*(end|bis).*")) {
                throw new MuskoxException(sheet.source() + ": the only column of dates, "
                        + Text.quote(headings.get(date).text())
                        + ", holds the end of each interval. Muskox needs the start.");
            }
            return "";
        }
        if (isEnd(column)
                || (clock == NONE
                        && ENDS_BY_CUSTOM.matcher(words(date)).matches()
                        && headings.stream().anyMatch(other -> other.slug().matches("region(id)?|rrp|duid")))) {
            return heading;
        }
        return IntStream.of(clocks)
                .filter(range -> clock == NONE
                        && end == NONE
                        && !START.matcher(words(date)).matches())
                .filter(range -> IntStream.of(dates).anyMatch(own -> mostly(row -> endsRange(row, own, range))))
                .mapToObj(range ->
                        "the ranges in " + Text.quote(headings.get(range).text()))
                .findFirst()
                .orElse("");
    }

    private boolean endsRange(int row, int column, int range) {
        if (!stamp.readTime(sheet, row, range) || stamp.rangeEnd < 0) {
            return false;
        }
        long rangeEnd = stamp.rangeEnd % TimeText.DAY;
        return read(stamp, row, column)
                && stamp.secondOfDay % TimeText.DAY == rangeEnd
                && stamp.offset == Stamp.NO_OFFSET;
    }

    boolean isSecondPass(int row) {
        return secondPass != NONE && sheet.cell(row, secondPass).matches("(?i)y|yes");
    }

    boolean marksSecondPass() {
        return secondPass != NONE;
    }

    boolean isNumeric() {
        return numeric.contains(date);
    }

    /** Reads one of the row's dates into the stamp. */
    boolean read(Stamp into, int row, int column) {
        into.dashIsRange = dashIsRange;
        if (numeric.isEmpty() || !numeric.contains(column)) {
            return into.read(sheet, row, column);
        }
        byte[] spelt = NumericTimes.spelt(sheet.cell(row, column)).getBytes(UTF_8);
        return into.read(spelt, 0, spelt.length);
    }

    /** For example {@code "Date" with the periods numbered in "Hour"}. */
    @Override
    public String toString() {
        IntFunction<String> name = column -> Text.quote(
                headings.get(column).text().isEmpty()
                        ? "column " + (column + 1)
                        : headings.get(column).text());
        return name.apply(date)
                + (clock == NONE ? "" : " with the time of day in " + name.apply(clock))
                + (period == NONE ? "" : " with the periods numbered in " + name.apply(period))
                + (part == NONE ? "" : " and their parts in " + name.apply(part));
    }
}
