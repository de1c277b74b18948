package dev.muskox.atoms.internal.files;

import dev.muskox.atoms.Cell;
import dev.muskox.atoms.Elements;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.geometry.PeriodicTable;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plain and extended XYZ: https://github.com/libAtoms/extxyz. A comment such as "cell: 8 8 8" gives a periodic box. */
final class XyzReader {
    private static final Pattern PAIR = Pattern.compile(
            "([^\\s=\"]++|\"[^\"]*+\")(?:\\s*=\\s*(\"(?:[^\"\\\\]++|\\\\.)*+\"|'[^']*+'|\\{[^}]*+}|\\[[^=]*]|\\S*+))?");
    private static final Pattern BOX = Pattern.compile("(?i)\\s*cell:((?:\\s+\\S+){3})\\s*");
    private static final Pattern BLANKS = Pattern.compile("\\s+");
    private static final Map<String, String> FIELD_NAMES = Map.of(
            "pos",
            Structure.POSITIONS,
            "force",
            Structure.FORCES,
            "velo",
            Structure.VELOCITIES,
            "mass",
            Structure.MASSES,
            "charge",
            Structure.CHARGES,
            "initial_charges",
            Structure.CHARGES);

    private record Column(String name, boolean isText, boolean isFlag, int width) {}

    private final List<String> lines;
    private int line;

    private XyzReader(List<String> lines) {
        this.lines = lines;
    }

    static List<Structure> read(String file, String text) {
        var reader = new XyzReader(text.lines().toList());
        List<Structure> frames = new ArrayList<>();
        try {
            for (; reader.line < reader.lines.size(); reader.line++) {
                Cancellation.check();
                if (!reader.lines.get(reader.line).isBlank()) {
                    frames.add(reader.frame());
                }
            }
        } catch (MuskoxException e) {
            Cancellation.check();
            throw new MuskoxException(file + ", line " + (reader.line + 1) + ": " + e.getMessage(), e);
        }
        return frames;
    }

    private Structure frame() {
        String first = lines.get(line).strip();
        if (!first.matches("\\d{1,9}")) {
            throw new MuskoxException("expected the number of atoms, but found " + Text.quote(first) + ".");
        }
        int count = Integer.parseInt(first);
        if (lines.size() - line - 2 < count) {
            throw new MuskoxException(
                    "this announces " + Text.count(count, "atom") + ", but the file ends before them.");
        }
        String comment = lines.get(++line);
        Map<String, String> keys = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        if (comment.contains("=")) {
            PAIR.matcher(comment)
                    .results()
                    .forEach(pair ->
                            keys.put(unquoted(pair.group(1)), pair.group(2) == null ? "T" : unquoted(pair.group(2))));
        }
        Cell cell = cell(keys, BOX.matcher(comment));
        boolean declared = keys.containsKey("Properties");
        Structure structure = atoms(
                count,
                columns(Objects.requireNonNullElse(keys.remove("Properties"), "species:S:1:pos:R:3")),
                declared,
                cell);
        for (var key : keys.entrySet()) {
            structure = withKey(structure, key.getKey(), key.getValue());
        }
        return comment.contains("=") || comment.isBlank() ? structure : structure.withText("comment", comment.strip());
    }

    private static String unquoted(String text) {
        return text.matches("(?s)\".*\"|'.*'|\\{.*}")
                ? text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1")
                : text;
    }

    private static String[] words(String text) {
        return BLANKS.split(text.replaceAll("[\\[\\],]", " ").strip());
    }

    private static Cell cell(Map<String, String> keys, Matcher box) {
        String lattice = box.matches() ? box.group(1) : keys.remove("Lattice");
        String flags = keys.remove("pbc");
        String[] each = flags == null ? new String[] {lattice == null ? "F" : "T"} : words(flags);
        if (each.length != 1 && each.length != 3) {
            throw new MuskoxException("pbc needs three flags, such as \"T T F\".");
        }
        boolean[] periodic = new boolean[3];
        IntStream.range(0, 3).forEach(d -> periodic[d] = flag(each[d % each.length]) == 1);
        return Cell.of(
                lattice == null
                        ? new double[9]
                        : Stream.of(words(lattice))
                                .mapToDouble(StructureFiles::number)
                                .toArray(),
                periodic);
    }

    private static double flag(String text) {
        if (!text.matches("(?i)[tf01]|true|false")) {
            throw new MuskoxException(Text.quote(text) + " is not a flag, such as T or F.");
        }
        return text.matches("(?i)[t1].*") ? 1 : 0;
    }

    private static List<Column> columns(String properties) {
        String[] parts = properties.split(":", -1);
        if (parts.length % 3 != 0
                || !IntStream.range(0, parts.length / 3)
                        .allMatch(
                                i -> parts[3 * i + 1].matches("[SRIL]") && parts[3 * i + 2].matches("[1-9]\\d{0,3}"))) {
            throw new MuskoxException("Properties must be triples, such as species:S:1:pos:R:3.");
        }
        return IntStream.range(0, parts.length / 3)
                .mapToObj(i -> new Column(
                        parts[3 * i],
                        parts[3 * i + 1].equals("S"),
                        parts[3 * i + 1].equals("L"),
                        Integer.parseInt(parts[3 * i + 2])))
                .toList();
    }

    /** Columns of text other than the species are left out. */
    private Structure atoms(int count, List<Column> columns, boolean declared, Cell cell) {
        int width = columns.stream().mapToInt(Column::width).sum();
        int[] numbers = new int[count];
        Map<String, DoubleStream.Builder> values = new LinkedHashMap<>();
        if (columns.stream().noneMatch(column -> column.name().matches("species|Z"))
                || columns.stream().noneMatch(column -> column.name().matches("pos|positions"))) {
            throw new MuskoxException("Properties needs species and pos.");
        }
        for (int atom = 0; atom < count; atom++) {
            String[] cells = BLANKS.split(lines.get(++line).strip());
            if (cells.length < width || (declared && cells.length > width)) {
                throw new MuskoxException(
                        "expected " + width + " columns with spaces between them, but found " + cells.length + ".");
            }
            int at = 0;
            for (Column column : columns) {
                if (column.name().matches("species|Z")) {
                    numbers[atom] = cells[at].matches("\\d{1,3}")
                            ? PeriodicTable.checked(Integer.parseInt(cells[at]))
                            : Elements.number(cells[at].replaceFirst("\\d+[+-]?$", ""));
                } else if (!column.isText()) {
                    DoubleStream.Builder field = values.computeIfAbsent(column.name(), _ -> DoubleStream.builder());
                    Arrays.stream(cells, at, at + column.width())
                            .forEach(text -> field.add(column.isFlag() ? flag(text) : StructureFiles.number(text)));
                }
                at += column.width();
            }
        }
        Map<String, double[]> fields = new LinkedHashMap<>();
        values.forEach((name, field) ->
                fields.put(FIELD_NAMES.getOrDefault(name, name), field.build().toArray()));
        return withFields(
                Structure.of(numbers, Objects.requireNonNullElse(fields.remove(Structure.POSITIONS), new double[0]))
                        .withCell(cell),
                fields);
    }

    private static Structure withFields(Structure bare, Map<String, double[]> fields) {
        double[] momenta = fields.remove("momenta");
        Structure structure = bare;
        for (var field : fields.entrySet()) {
            structure = structure.withField(field.getKey(), field.getValue());
        }
        return AseConventions.withMomenta(structure, momenta);
    }

    private static Structure withKey(Structure structure, String key, String value) {
        if (key.equals(XyzWriter.ID) && value.matches("\\d{1,18}")) {
            return structure.withId(Long.parseLong(value));
        }
        if (!Stream.of(words(value)).allMatch(StructureFiles::isNumber)) {
            return structure.withText(key, value);
        }
        double[] numbers =
                Stream.of(words(value)).mapToDouble(StructureFiles::number).toArray();
        String name = key.matches("(?i)energy|stress") ? Text.lower(key) : key;
        return structure.withProperty(
                name, name.equals(Structure.STRESS) ? AseConventions.fullStress(numbers) : numbers);
    }
}
