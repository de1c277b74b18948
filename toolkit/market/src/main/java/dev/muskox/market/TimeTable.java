package dev.muskox.market;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.availability.TablePrice;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.export.TableExport;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.table.Correlations;
import dev.muskox.market.internal.table.Derivation;
import dev.muskox.market.internal.table.GapFilling;
import dev.muskox.market.internal.table.Prominence;
import dev.muskox.market.internal.table.Resampling;
import dev.muskox.market.internal.table.Resolution;
import dev.muskox.market.internal.table.Selection;
import dev.muskox.market.internal.table.Statistics;
import dev.muskox.market.internal.table.TableText;
import dev.muskox.market.internal.table.ZoneColumns;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.market.internal.time.SortedTimes;
import dev.muskox.market.internal.time.TableData;
import java.io.Serial;
import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * Columns of numbers over time. Rows are UTC instants at the start of an interval, and missing values are NaN. Each
 * column keeps its own resolution until {@link #resample} gives them all the same one.
 *
 * {@snippet :
 * TimeTable hourly = market("entsoe_data_2023.csv").between("2023-06-01", "2023-06-30").resample("1h");
 * }
 */
public final class TimeTable extends Wrapper<TableData> implements Serializable {
    /** The time zone of market days unless one is given. */
    public static final ZoneId DEFAULT_TIME_ZONE = ZoneId.of("Europe/Berlin");

    private static final int FEW_ROWS = 5;

    private final long[] times;
    private final Map<String, Series> columns;
    private final Origin origin;

    /** What a table keeps through every change of its rows and columns. {@code whyEmpty} counts only while it has no rows. */
    record Origin(ZoneId timeZone, Optional<String> biddingZone, List<String> labels, String whyEmpty)
            implements Serializable {
        @Serial
        private Object writeReplace() {
            return new PlainOrigin(timeZone, biddingZone.orElse(null), labels, whyEmpty);
        }
    }

    private record PlainOrigin(ZoneId timeZone, @Nullable String biddingZone, List<String> labels, String whyEmpty)
            implements Serializable {
        @Serial
        private Object readResolve() {
            return new Origin(timeZone, Optional.ofNullable(biddingZone), labels, whyEmpty);
        }
    }

    /** The rows are the given sorted times and the start of every value. */
    TimeTable(long[] rows, Map<String, Series> columns, Origin origin) {
        long[] all = rows;
        for (Series series : columns.values()) {
            all = SortedTimes.union(all, SeriesData.of(series).intervals().starts());
        }
        this.times = all;
        this.columns = new LinkedHashMap<>();
        this.origin = origin;
        Series previous = null;
        for (var column : columns.entrySet()) {
            previous = column.getValue().in(column.getKey(), origin, all, previous);
            this.columns.put(column.getKey(), previous);
        }
    }

    /** For the toolkit's readers. */
    public TimeTable(TableData data) {
        this(
                data.rows(),
                data.columns(),
                new Origin(
                        data.timeZone(),
                        data.biddingZone(),
                        List.of(),
                        data.whyEmpty().orElse("")));
    }

    /** A table without columns, to add to with {@link #with(String, Series)}. */
    public static TimeTable empty() {
        return new TimeTable(new long[0], Map.of(), new Origin(DEFAULT_TIME_ZONE, Optional.empty(), List.of(), ""));
    }

    public List<String> columns() {
        return List.copyOf(columns.keySet());
    }

    public boolean has(String column) {
        return columns.containsKey(Names.slug(column));
    }

    /** The number of rows. */
    public int size() {
        return times.length;
    }

    public List<Instant> timestamps() {
        return LongStream.of(times).mapToObj(Instant::ofEpochSecond).toList();
    }

    /** One value for each row. */
    public double[] values(String column) {
        return series(column).valuesAt(times);
    }

    public Series series(String column) {
        return Objects.requireNonNull(columns.get(columnName(column)));
    }

    /** The table's spelling of a column's name. Letter case and punctuation do not matter, and "price" is enough. */
    public String columnName(String column) {
        return TablePrice.find(column, columns.keySet(), biddingZone());
    }

    /** The time zone of market days. */
    public ZoneId timeZone() {
        return origin.timeZone();
    }

    /** The bidding zone that the data is about, such as DE-LU, if its source says. */
    public Optional<String> biddingZone() {
        return origin.biddingZone();
    }

    /** All bidding zones that have columns here, such as {@code price_fr_eur_mwh}. The table's own comes first. */
    public List<String> biddingZones() {
        return new ZoneColumns(this).zones().stream().map(BiddingZone::code).toList();
    }

    /** The same data as one of its zones sees it: that zone's columns get the plain names, and its rules apply. Flows are left out. */
    public TimeTable forZone(String code) {
        var zones = new ZoneColumns(this);
        BiddingZone zone = zones.zone(code);
        Optional<String> own = Optional.of(zone.code());
        return zones.isHome(zone)
                ? this
                : new TimeTable(
                        times,
                        zones.seenFrom(zone),
                        new Origin(new Timings(own, timeZone()).market().clock(), own, labels(), ""));
    }

    /** Statements that are shown wherever the data is, such as that it was generated. */
    public List<String> labels() {
        return origin.labels();
    }

    /** The same instants, with days in another time zone. A known bidding zone still sets the days and times of forecasts. */
    public TimeTable timeZone(ZoneId zone) {
        return new TimeTable(times, columns, new Origin(zone, biddingZone(), labels(), origin.whyEmpty()));
    }

    public TimeTable labelled(List<String> more) {
        List<String> all = Stream.concat(labels().stream(), more.stream())
                .map(Text::printable)
                .distinct()
                .toList();
        return all.equals(labels())
                ? this
                : new TimeTable(times, columns, new Origin(timeZone(), biddingZone(), all, origin.whyEmpty()));
    }

    /** Adds a column, or replaces the one with this name. Names are turned to lower case with underscores. */
    public TimeTable with(String column, Series series) {
        Map<String, Series> changed = new LinkedHashMap<>(columns);
        String name = Names.ofColumn(column);
        changed.put(
                name,
                SeriesData.of(series).timing().orElse(null) instanceof Vintages own
                                && Timings.isPrice(series.name(), own)
                        ? Timings.of(this).asPrice(name, own)
                        : series);
        return new TimeTable(times, changed, origin);
    }

    /**
     * Adds or replaces a column, with a value from each row. NaN leaves a gap. It is available when the last of the columns is
     * that the lambda reads in any row, so read them through the row: what comes from elsewhere cannot be followed.
     *
     * {@snippet :
     * market.derive("residual_mw", r -> r.get("load_forecast_mw") - r.get("gen_forecast_solar_mw"));
     * }
     */
    public TimeTable derive(String column, ToDoubleFunction<TimeRow> formula) {
        String name =
                Names.slug(column).equals("price") && has(Names.PRICE) ? columnName(column) : Names.ofColumn(column);
        return with(name, new Derivation(this, times, name, formula).series());
    }

    /**
     * The rows that pass the test. A missing value is NaN, which fails every comparison but {@code !=}. Among quarter-hours,
     * an hourly value holds in all four rows.
     *
     * {@snippet :
     * market.where(r -> r.get("price_eur_mwh") < 0 && r.time().getHour() >= 12);
     * }
     */
    public TimeTable where(Predicate<TimeRow> test) {
        var selection = new Selection(this, times, test);
        return transform(selection.rows(), selection::of).explaining("No row passes the test", this);
    }

    /** The first five rows. */
    public TimeTable head() {
        return head(FEW_ROWS);
    }

    /** The first rows; with a negative count, all but the last. */
    public TimeTable head(int count) {
        return slice(0, Math.clamp(count < 0 ? (long) size() + count : count, 0, size()), "No rows were asked for");
    }

    /** The last five rows. */
    public TimeTable tail() {
        return tail(FEW_ROWS);
    }

    /** The last rows; with a negative count, all but the first. */
    public TimeTable tail(int count) {
        return slice(
                Math.clamp(count < 0 ? -(long) count : (long) size() - count, 0, size()),
                size(),
                "No rows were asked for");
    }

    /**
     * A Tablesaw table with a row for each of the named columns, or for all: count, mean, std, min, quartiles and max.
     *
     * {@snippet :
     * market.describe("price_eur_mwh", "load_actual_mw");
     * }
     */
    public Table describe(String... names) {
        return Statistics.describe(this, Prominence.chosen(this, names));
    }

    /**
     * A Tablesaw table of Pearson's r between the named columns, or all. Each pair is compared where both have values, at the
     * coarser of its two resolutions.
     *
     * {@snippet :
     * market.correlations().sortOn("price_eur_mwh");
     * }
     */
    public Table correlations(String... names) {
        return Correlations.of(this, Prominence.chosen(this, names));
    }

    /**
     * Groups the rows by "hour", "weekday", "date", "month", "quarter" or "year" in local time, or by a column's values.
     *
     * {@snippet :
     * market.groupBy("hour").mean();
     * market.groupBy("hour", "month").pivot("price_eur_mwh").mean();
     * }
     */
    public Grouping groupBy(String... keys) {
        return new Grouping(this, keys);
    }

    public TimeTable select(String... names) {
        Map<String, Series> chosen = new LinkedHashMap<>();
        Stream.of(names).forEach(name -> chosen.put(columnName(name), series(name)));
        return new TimeTable(times, chosen, origin);
    }

    public TimeTable drop(String... names) {
        Map<String, Series> kept = new LinkedHashMap<>(columns);
        Stream.of(names).forEach(name -> kept.remove(columnName(name)));
        return new TimeTable(times, kept, origin);
    }

    /** The column stays available as it was, unless it gets one of the readers' own names, such as {@code load_forecast_mw}. */
    public TimeTable rename(String column, String name) {
        if (has(name)) {
            throw new MuskoxException("There is a column " + Text.quote(name) + " already. Drop it first.");
        }
        return drop(column)
                .with(name, Timings.of(this).renamed(columnName(column), Names.ofColumn(name), series(column)));
    }

    /**
     * Says when a column's values come out, in place of a guess from its name: "D-1 18:00", "2h before gate closure", "1h after the
     * period", "1d after the day", "with the auction" or "always". Times are on the market's clock.
     */
    public TimeTable available(String column, String rule) {
        if (SeriesData.of(series(column)).timing().orElse(null) instanceof Vintages own
                && own.firstVersion(own.size()) > own.size()) {
            throw new MuskoxException(
                    columnName(column)
                            + " has several values a period, each with its available_at. One rule would make the newest known too soon.");
        }
        return with(columnName(column), new Series(series(column), Rule.parse(rule)));
    }

    /** The market days from {@code from} to {@code to}, both included and written like 2024-01-31. */
    public TimeTable between(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        var days = new MarketDays(timeZone());
        return slice(
                firstRowFrom(days.start(TimeText.firstDay(from))),
                firstRowFrom(days.end(TimeText.lastDay(to))),
                "No row is from " + TimeText.firstDay(from) + " to " + TimeText.lastDay(to));
    }

    private int firstRowFrom(long time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : -found - 1;
    }

    /** These rows, with the values that start in them. */
    private TimeTable slice(int first, int end, String ifEmpty) {
        long from = first < end ? times[first] : 0;
        long to = first < end ? times[end - 1] + 1 : 0;
        Timings timings = Timings.of(this);
        return transform(Arrays.copyOfRange(times, first, end), (name, series) -> {
                    Series part = series.between(from, to);
                    return SeriesData.of(series).timing().isPresent() || part.isEmpty()
                            ? part
                            : timings.part(name, series, part);
                })
                .explaining(ifEmpty, this);
    }

    private TimeTable explaining(String ifEmpty, TimeTable source) {
        if (times.length > 0 || source.size() == 0) {
            return this;
        }
        String why = ifEmpty + ". The table covers " + TableText.span(source) + ", in "
                + Text.count(source.size(), "row") + ".";
        return new TimeTable(times, columns, new Origin(timeZone(), biddingZone(), labels(), why));
    }

    /**
     * Gives every column one resolution, such as 15min, 1h, 1d, 1w, 1mo or 1y; capital M is a month too. Longer steps take
     * the time-weighted mean, and shorter ones repeat the value. Up to a day, a step is missing if any part of it is. Weeks,
     * months and years take the values present, and a label says so. Days are market days, of 23, 24 or 25 hours. A value
     * is available when the last of its inputs is.
     *
     * {@snippet :
     * market.resample("1mo");
     * }
     */
    public TimeTable resample(String resolution) {
        Resolution step = Resolution.parse(resolution);
        if (times.length == 0) {
            return this;
        }
        var resampling = new Resampling(this, step, start(), end());
        return new TimeTable(resampling.rows(), resampling.columns(), origin).labelled(resampling.labels());
    }

    /** All rows and columns of both tables. Where both have a value for the same column and time, they must agree. */
    public TimeTable merge(TimeTable other) {
        var both = new Origin(timeZone(), biddingZone().or(other::biddingZone), labels(), "");
        var timings = new Timings(both.biddingZone(), timeZone());
        Map<String, Series> merged = new LinkedHashMap<>(columns);
        other.columns.forEach((name, series) -> merged.merge(
                name,
                series,
                (mine, theirs) -> timings.merge(
                        name,
                        mine,
                        theirs,
                        Conflicts.REFUSE,
                        conflict -> "The tables disagree on " + name + " " + conflict
                                + ". Drop or rename it in one of them.")));
        return new TimeTable(SortedTimes.union(times, other.times), merged, both).labelled(other.labels());
    }

    /** A Tablesaw table with the columns of {@link #toCsv}. Its name holds the bidding zone and the labels. */
    public Table toTable() {
        return TableExport.toTheHour(this).toTable();
    }

    /**
     * CSV with times like {@code 2023-01-01T00:00:00Z} and empty cells for missing values. Where names do not tell when values
     * are available, {@code available_at} columns follow, and a period has a row for each of its values.
     */
    public String toCsv() {
        return TableExport.toTheHour(this).toCsv();
    }

    /** Writes a .csv or .parquet file atomically, with the labels and a {@code zone} column. It reads back as the same table. */
    public void write(String file) {
        if (Text.lower(file).endsWith(".parquet")) {
            AtomicFiles.write(UserPaths.of(file), TableExport.exact(this).toParquet());
        } else if (Text.lower(file).endsWith(".csv")) {
            AtomicFiles.write(UserPaths.of(file), TableExport.exact(this).toCsvFile());
        } else {
            throw new MuskoxException(
                    "Cannot write a time table as " + Text.quote(file) + ". End the name with .csv or .parquet.");
        }
    }

    /** Coverage, gaps, flat lines and outliers of each column. */
    public Quality quality() {
        return new Quality(this);
    }

    /** Carries each value into a gap after it, for at most this long. It never looks ahead, so it is safe to forecast from. */
    public TimeTable fillForward(String limit) {
        return transform(
                        times,
                        (_, series) ->
                                Timings.filled(series, GapFilling.forward(series, end(), TimeText.seconds(limit))))
                .labelled(List.of("Gaps filled forward by up to " + limit));
    }

    /** Fills gaps with the value at the same local time this much earlier, such as "1d" or "7d". It never looks ahead. */
    public TimeTable fillFromEarlier(String lag) {
        return transform(
                        times,
                        (_, series) -> Timings.filled(
                                series,
                                GapFilling.fromEarlier(
                                        series, end(), TimeText.seconds(lag), new MarketDays(timeZone()))))
                .labelled(List.of("Gaps filled from " + lag + " earlier"));
    }

    /** The start of the first row. */
    long start() {
        return times[0];
    }

    /** A time by which every row and value has begun, and every value has ended. */
    long end() {
        return columns.values().stream()
                .filter(series -> !series.isEmpty())
                .mapToLong(series -> series.end(series.size() - 1))
                .reduce(times.length == 0 ? 0 : times[size() - 1] + 1, Math::max);
    }

    private TimeTable transform(long[] rows, BiFunction<String, Series, Series> change) {
        Map<String, Series> changed = new LinkedHashMap<>();
        columns.forEach((name, series) -> changed.put(name, change.apply(name, series)));
        return new TimeTable(rows, changed, origin);
    }

    @Override
    public String toString() {
        return TableText.of(this);
    }

    /** By its name, such as "Europe/Paris". */
    public TimeTable timeZone(String name) {
        return timeZone(TimeText.zone(name));
    }

    @Override
    protected TableData unwrap() {
        return new TableData(
                times,
                columns,
                timeZone(),
                biddingZone(),
                Optional.of(origin.whyEmpty()).filter(why -> times.length == 0 && !why.isEmpty()));
    }
}
