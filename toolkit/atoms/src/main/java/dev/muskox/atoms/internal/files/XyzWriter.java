package dev.muskox.atoms.internal.files;

import dev.muskox.atoms.Cell;
import dev.muskox.atoms.Elements;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.Units;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.StructureArrays;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Extended XYZ as ASE reads it, with every digit. */
public final class XyzWriter {
    static final String ID = "system_id";

    private XyzWriter() {}

    public static String frame(Structure structure) {
        var arrays = StructureArrays.of(structure);
        Map<String, double[]> columns = new LinkedHashMap<>(Map.of("pos", structure.positions()));
        double[] masses = structure.masses();
        arrays.fields().forEach((name, values) -> {
            if (name.equals(Structure.VELOCITIES)) {
                columns.put(
                        "momenta",
                        IntStream.range(0, values.length)
                                .mapToDouble(i -> values[i] * masses[i / 3] * Units.NATURAL_TIME)
                                .toArray());
            } else if (!name.equals(Structure.POSITIONS)) {
                columns.put(name.equals(Structure.CHARGES) ? "initial_charges" : key(name), values);
            }
        });
        Cell cell = structure.cell();
        var text = new StringBuilder(structure.size() + "\n"
                + (cell.equals(Cell.NONE)
                        ? ""
                        : "Lattice=\"" + joined(Lattice.of(cell).rows(), 0, 9) + "\" ") + "Properties=species:S:1");
        columns.forEach((name, values) -> text.append(":" + name + ":R:" + values.length / structure.size()));
        arrays.properties()
                .forEach((name, values) ->
                        text.append(" " + key(name) + "=\"" + joined(values, 0, values.length) + "\""));
        structure
                .texts()
                .forEach((name, value) -> text.append(
                        " " + key(name) + "=\"" + Text.printable(value).replaceAll("[\\\\\"]", "\\\\$0") + "\""));
        text.append(" " + ID + "=" + structure.id()
                + IntStream.range(0, 3)
                        .mapToObj(d -> cell.isPeriodic(d) ? "T" : "F")
                        .collect(Collectors.joining(" ", " pbc=\"", "\"\n")));
        for (int atom = 0; atom < structure.size(); atom++) {
            text.append(Elements.symbol(arrays.numbers()[atom]));
            for (double[] values : columns.values()) {
                int width = values.length / structure.size();
                text.append(' ').append(joined(values, atom * width, (atom + 1) * width));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static String key(String name) {
        if (!name.matches("[^\\s=:\"\\p{Cc}]+") || name.matches("(?i)lattice|properties|pbc|pos|species|" + ID)) {
            throw new MuskoxException(
                    Text.quote(name) + " cannot be a name in an XYZ file. Use other letters, digits and underscores.");
        }
        return name;
    }

    private static String joined(double[] values, int from, int to) {
        return Arrays.stream(values, from, to).mapToObj(Double::toString).collect(Collectors.joining(" "));
    }
}
