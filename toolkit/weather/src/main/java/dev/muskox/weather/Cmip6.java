package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.locate.Downloads;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Encodings;
import dev.muskox.market.internal.sheet.CsvParser;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.weather.internal.files.FileArchive;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Pangeo's catalogue of CMIP6 climate simulations, with a row for each store.
 *
 * {@snippet :
 * LabelledArray sea = cmip6().where("source_id", "GFDL-ESM4").where("experiment_id", "historical")
 *         .where("table_id", "Oday").where("variable_id", "tos").where("grid_label", "gr").open();
 * }
 */
public final class Cmip6 {
    private static final String PANGEO = "gs://cmip6/pangeo-cmip6.csv";
    private static final int LARGEST = 400 << 20;
    private static final String STORE = "zstore";
    private static final String VERSION = "version";
    private static final String VARIABLE = "variable_id";
    private static final List<String> WEATHER = List.of("tas", "uas", "vas", "sfcWind", "rsds");

    private final String location;
    private final Sheet sheet;
    private final List<String> columns;
    private final int[] rows;

    private Cmip6(String location, Sheet sheet, List<String> columns, int[] rows) {
        this.location = location;
        this.sheet = sheet;
        this.columns = columns;
        this.rows = rows;
    }

    public static Cmip6 catalogue() {
        return catalogue(PANGEO);
    }

    /** A CSV file in the same layout, by its path or address. A download is cached. */
    public static Cmip6 catalogue(String location) {
        Sheet sheet =
                CsvParser.parse(Secrets.plainLocation(location), Encodings.toUtf8(Downloads.get(location, LARGEST)));
        for (int header = 0; header < Math.min(10, sheet.rows()); header++) {
            int row = header;
            List<String> columns = IntStream.range(0, sheet.width(row))
                    .mapToObj(column -> Names.slug(sheet.cell(row, column)))
                    .toList();
            if (columns.containsAll(List.of(STORE, VERSION, VARIABLE))
                    && Set.copyOf(columns).size() == columns.size()) {
                return new Cmip6(
                        location,
                        sheet,
                        columns,
                        IntStream.range(row + 1, sheet.rows())
                                .filter(each -> !sheet.isEmpty(each, columns.indexOf(STORE)))
                                .toArray());
            }
        }
        throw new MuskoxException(sheet.source()
                + " is not a CMIP6 catalogue: it needs the columns zstore, version and variable_id, each once.");
    }

    /** Keeps the rows with any of these values. Refuses if none is left, and names the values that there are. */
    public Cmip6 where(String column, String... values) {
        int index = column(column);
        List<String> wanted = List.of(values);
        int[] kept = IntStream.of(rows)
                .filter(row -> wanted.contains(sheet.cell(row, index)))
                .toArray();
        if (kept.length == 0) {
            throw Suggestions.unknown(
                    "row among these " + rows.length + " with the " + columns.get(index),
                    String.join(", ", values),
                    values(column));
        }
        return new Cmip6(location, sheet, columns, kept);
    }

    private int column(String name) {
        return columns.indexOf(
                columns.contains(name)
                        ? name
                        : columns.contains(name + "_id") ? name + "_id" : Names.find(name, columns));
    }

    /** The different values of a column, sorted. */
    public List<String> values(String column) {
        int index = column(column);
        return IntStream.of(rows)
                .mapToObj(row -> sheet.cell(row, index))
                .distinct()
                .map(Text::printable)
                .sorted()
                .toList();
    }

    public int size() {
        return rows.length;
    }

    /** Of rows that differ only in their version, keeps the newest. */
    public Cmip6 newest() {
        Map<List<String>, Integer> best = new HashMap<>();
        IntStream.of(rows).forEach(row -> best.merge(identity(row, Set.of()), row, this::newer));
        return new Cmip6(
                location,
                sheet,
                columns,
                best.values().stream().mapToInt(row -> row).sorted().toArray());
    }

    private List<String> identity(int row, Set<String> ignored) {
        return IntStream.range(0, columns.size())
                .filter(c -> !columns.get(c).matches("zstore|version|") && !ignored.contains(columns.get(c)))
                .mapToObj(c -> sheet.cell(row, c))
                .toList();
    }

    /** Of two that are equally new, the later row. */
    private int newer(int row, int later) {
        return version(later) >= version(row) ? later : row;
    }

    private long version(int row) {
        String text = sheet.cell(row, columns.indexOf(VERSION));
        if (!text.matches("v?\\d{1,18}(\\.0)?")) {
            throw new MuskoxException(
                    sheet.place(row) + ": " + Text.quote(text) + " is not a version, such as 20190726.");
        }
        return Long.parseLong(text.replaceAll("^v|\\.0$", ""));
    }

    /** The newest store. If the rows are several data sets, a warning says which it is. */
    public ZarrStore store() {
        return store(choose(Set.of()));
    }

    /** The variable of {@link #store()}, lazily. */
    public LabelledArray open() {
        return open(choose(Set.of()));
    }

    private int choose(Set<String> ignored) {
        int row = IntStream.of(rows)
                .reduce(this::newer)
                .orElseThrow(() -> new MuskoxException(sheet.source() + " lists no store."));
        List<String> open = columns.stream()
                .filter(name -> !name.matches("zstore|version|")
                        && !ignored.contains(name)
                        && values(name).size() > 1)
                .map(name -> name + " " + Text.quote(sheet.cell(row, columns.indexOf(name))))
                .toList();
        if (!open.isEmpty()) {
            Warnings.warn("Several data sets match. This takes the newest, with " + String.join(", ", open)
                    + ". To choose, add where(...).");
        }
        return row;
    }

    private ZarrStore store(int row) {
        String address = sheet.cell(row, columns.indexOf(STORE));
        if (address.contains("://")) {
            return ZarrStore.at(address).anonymous();
        }
        if (location.contains("://")) {
            throw new MuskoxException(sheet.place(row) + ": a catalogue from the network must give addresses, not "
                    + Text.quote(address) + ".");
        }
        return ZarrStore.at(UserPaths.of(location).resolveSibling(UserPaths.of(address)));
    }

    private LabelledArray open(int row) {
        return store(row).group().variable(sheet.cell(row, columns.indexOf(VARIABLE)));
    }

    /** The temperature, wind and radiation of one simulation among these rows, for features. Its days are not the real ones. */
    public FieldWeather weather() {
        Cmip6 usable = where(VARIABLE, WEATHER.toArray(String[]::new)).newest();
        List<String> chosen = identity(usable.choose(Set.of(VARIABLE)), Set.of(VARIABLE));
        return new FieldWeather(
                FileArchive.of(
                        "cmip6",
                        IntStream.of(usable.rows)
                                .filter(row -> identity(row, Set.of(VARIABLE)).equals(chosen))
                                .mapToObj(this::open)
                                .toList(),
                        List.of("CMIP6 is a climate simulation: its weather is not that of the real days")),
                GriddedWeather.Choice.NONE);
    }

    public Table toTable() {
        return Table.create(
                "CMIP6",
                IntStream.range(0, columns.size())
                        .mapToObj(c -> StringColumn.create(
                                columns.get(c),
                                IntStream.of(rows).mapToObj(row -> Secrets.plainLocation(sheet.cell(row, c))))));
    }

    @Override
    public String toString() {
        return "CMIP6 catalogue: " + Text.count(rows.length, "store")
                + columns.stream()
                        .filter(name -> name.matches(".*_id|grid_label"))
                        .map(name -> "\n" + name + ": " + Text.list(values(name), 6))
                        .collect(Collectors.joining());
    }
}
