package dev.muskox.weather;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.arrays.internal.locate.Downloads;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Encodings;
import dev.muskox.market.internal.sheet.CsvParser;
import dev.muskox.market.internal.sheet.PlainColumns;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.weather.internal.grid.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Places with weights, such as wind farms with their capacity or towns with their population. Each takes the weather of the nearest grid point.
 *
 * {@snippet :
 * Sites towns = Sites.at(52.5, 13.4, 3.7).and(53.6, 10.0, 1.9).and(48.1, 11.6, 1.5);
 * }
 */
public final class Sites extends Wrapper<List<Site>> {
    private static final int LARGEST_FILE = 200 << 20;
    private static final int LINES_BEFORE_HEADER = 20;
    private static final String LATITUDE = "(lat|latitude|breite|breitengrad)(_.*)?";
    private static final String LONGITUDE = "(lon|lng|long|longitude|l(ae|a|ä)nge|l(ae|a|ä)ngengrad)(_.*)?";
    private static final String WEIGHT = "(.*_)?(weight|capacity|population|leistung|einwohner|[kmg]wp?)(_.*)?";

    private final List<Site> all;

    private Sites(List<Site> all) {
        this.all = all;
        if (all.stream().noneMatch(site -> site.weight() > 0)) {
            throw new MuskoxException("At least one site needs a weight above 0.");
        }
    }

    /** Degrees north and east, and a weight in any unit. */
    public static Sites at(double latitude, double longitude, double weight) {
        return new Sites(List.of(new Site(latitude, longitude, weight)));
    }

    public Sites and(double latitude, double longitude, double weight) {
        return new Sites(Stream.concat(all.stream(), Stream.of(new Site(latitude, longitude, weight)))
                .toList());
    }

    /** A CSV file with columns for latitude, longitude, and capacity, population or weight. With only the first two, sites count the same. */
    public static Sites read(String file) {
        return read(file, "");
    }

    /** With the weights in this column. */
    public static Sites read(String file, String weightColumn) {
        return of(CsvParser.parse(file, Encodings.toUtf8(Downloads.get(file, LARGEST_FILE))), weightColumn);
    }

    public static Sites of(Table table, String weightColumn) {
        return of(CsvParser.parse("The table", table.write().toString("csv").getBytes(UTF_8)), weightColumn);
    }

    private static Sites of(Sheet sheet, String weightColumn) {
        int header = IntStream.range(0, Math.min(LINES_BEFORE_HEADER, sheet.rows()))
                .filter(row -> names(sheet, row).stream().anyMatch(name -> name.matches(LATITUDE)))
                .findFirst()
                .orElseThrow(() -> new MuskoxException(
                        sheet.source() + " needs a header with columns named latitude and longitude."));
        List<String> names = names(sheet, header);
        List<Integer> columns = new ArrayList<>(
                List.of(only(sheet, names, LATITUDE, "latitude"), only(sheet, names, LONGITUDE, "longitude")));
        int[] rows = IntStream.range(header + 1, sheet.rows())
                .filter(row -> !sheet.cell(row, 0).startsWith("#") || sheet.width(row) > 1)
                .toArray();
        if (!weightColumn.isEmpty()) {
            columns.add(names.indexOf(Names.find(weightColumn, names)));
        } else if (names.size() > 2) {
            columns.add(only(
                    sheet,
                    names,
                    WEIGHT,
                    "weight, capacity or population. Otherwise name the column, as in sites(file, \"column\")"));
        }
        double[][] values = PlainColumns.read(sheet, rows, columns, names.size());
        return new Sites(IntStream.range(0, rows.length)
                .mapToObj(i -> {
                    try {
                        return new Site(values[0][i], values[1][i], values.length > 2 ? values[2][i] : 1);
                    } catch (MuskoxException e) {
                        throw new MuskoxException(sheet.place(rows[i]) + ": " + e.getMessage(), e);
                    }
                })
                .toList());
    }

    private static List<String> names(Sheet sheet, int row) {
        return IntStream.range(0, sheet.width(row))
                .mapToObj(column -> Names.slug(sheet.cell(row, column)))
                .toList();
    }

    private static int only(Sheet sheet, List<String> names, String pattern, String what) {
        int[] found = IntStream.range(0, names.size())
                .filter(column -> names.get(column).matches(pattern))
                .toArray();
        if (found.length != 1) {
            throw new MuskoxException(sheet.source() + " has the columns " + Text.list(names, 12)
                    + ", but needs exactly one for the " + what + ".");
        }
        return found[0];
    }

    @Override
    public String toString() {
        return Text.count(all.size(), "site")
                + Text.format(
                        " with a total weight of %,.6g",
                        all.stream().mapToDouble(Site::weight).sum());
    }

    @Override
    protected List<Site> unwrap() {
        return all;
    }
}
