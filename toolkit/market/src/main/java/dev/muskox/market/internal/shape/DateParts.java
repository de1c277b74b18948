package dev.muskox.market.internal.shape;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.sheet.Numbers;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.Stamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes one date of a year, a month and a day in three columns, and two columns of a date and an hour's number in one. */
final class DateParts {
    private static final List<Pattern> HEADINGS = Stream.of(
                    "year|yr|yyyy|jahr|ano|anno|annee|anyo|jaar|ar|rok|vuosi",
                    "month|mo|mm|monat|mes|mese|mois|maand|manad|maned|kuukausi",
                    "day|dy|dd|tag|dia|giorno|jour|dag|paiva")
            .map(Pattern::compile)
            .toList();
    private static final List<Pattern> VALUES = Stream.of("(19|20)\\d\\d", "0?[1-9]|1[0-2]", "0?[1-9]|[12]\\d|3[01]")
            .map(Pattern::compile)
            .toList();
    private static final Pattern WITH_HOUR = Pattern.compile("(.{8,20}?)[ T]+(\\d\\d?[*AaBbXx]?|\\d\\d? ?- ?\\d\\d?)");

    /** Files whose title stands in for a header. */
    private static final Map<String, String> KNOWN_HEADERS = Map.of(
            "marginalpdbc", "year;month;day;period;Portugal [EUR/MWh];Spain [EUR/MWh]",
            "marginalpdbcpt", "year;month;day;period;Portugal [EUR/MWh];Spain [EUR/MWh]");

    private DateParts() {}

    static Sheet join(Sheet sheet) {
        int[] sample = Shapes.sample(sheet);
        if (sample.length == 0 || Shapes.hasDates(sheet, sample)) {
            return sheet;
        }
        int width = Shapes.width(sheet, sample);
        for (int column = 0; column < width; column++) {
            if (Shapes.mostly(sheet, sample, column, cell -> split(cell).isPresent())) {
                return splitHours(sheet, column, sample[0]);
            }
        }
        return headed(sheet, sample[0])
                .or(() -> IntStream.range(0, width - 2)
                        .mapToObj(column -> new int[] {column, column + 1, column + 2})
                        .filter(parts -> IntStream.range(0, 3)
                                .allMatch(i -> Shapes.mostly(
                                        sheet, sample, parts[i], VALUES.get(i).asMatchPredicate())))
                        .filter(_ -> sample[0] == 0 || sheet.width(sample[0] - 1) < width)
                        .findFirst())
                .map(parts -> joinDates(sheet, parts, sample[0]))
                .orElse(sheet);
    }

    private static Optional<int[]> headed(Sheet sheet, int firstRow) {
        return IntStream.range(0, firstRow)
                .mapToObj(row -> HEADINGS.stream()
                        .flatMapToInt(words -> IntStream.range(0, sheet.width(row))
                                .filter(column -> words.matcher(Names.slug(sheet.cell(row, column)))
                                        .matches())
                                .limit(1))
                        .toArray())
                .filter(parts -> parts.length == 3)
                .findFirst();
    }

    private static Sheet joinDates(Sheet sheet, int[] parts, int firstRow) {
        Sheet.Builder flat = sheet.reshaped("dates from a year, a month and a day");
        for (int row = 0; row < sheet.rows(); row++) {
            Cancellation.check();
            List<String> cells = new ArrayList<>(sheet.cells(row));
            String known = cells.size() == 1 ? KNOWN_HEADERS.get(Text.lower(cells.getFirst())) : null;
            if (known != null) {
                cells = new ArrayList<>(List.of(known.split(";", -1)));
            }
            if (cells.size() > IntStream.of(parts).max().orElseThrow()) {
                boolean isData = row >= firstRow && Numbers.isNumber(cells.get(parts[0]));
                String date =
                        isData ? IntStream.of(parts).mapToObj(cells::get).collect(Collectors.joining("-")) : "date";
                // Without a header, columns are named by their places, so those stay.
                for (int part : parts) {
                    cells.set(part, date);
                }
            }
            flat.addRow(numberedApart(cells, parts), sheet.line(row));
        }
        return flat.build();
    }

    private static List<String> numberedApart(List<String> cells, int[] parts) {
        for (int i = 1;
                i < parts.length
                        && parts[i] < cells.size()
                        && cells.get(parts[i]).equals("date");
                i++) {
            cells.set(parts[i], "date " + (i + 1));
        }
        return cells;
    }

    private static Optional<Matcher> split(String cell) {
        return Optional.of(WITH_HOUR.matcher(cell)).filter(parts -> parts.matches() && Stamp.isDate(parts.group(1)));
    }

    private static Sheet splitHours(Sheet sheet, int column, int firstRow) {
        Sheet.Builder flat = sheet.reshaped("a date and an hour's number in one cell");
        for (int row = 0; row < sheet.rows(); row++) {
            Cancellation.check();
            List<String> cells = new ArrayList<>(sheet.cells(row));
            Optional<Matcher> parts = split(sheet.cell(row, column));
            if (parts.isPresent()) {
                cells.set(column, parts.get().group(1));
                cells.add(column + 1, parts.get().group(2));
            } else if (cells.size() > column + 1) {
                cells.add(column + 1, row < firstRow ? "hour" : "");
            }
            flat.addRow(cells, sheet.line(row));
        }
        return flat.build();
    }
}
