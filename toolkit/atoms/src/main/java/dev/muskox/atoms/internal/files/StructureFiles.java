package dev.muskox.atoms.internal.files;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muskox.atoms.Cell;
import dev.muskox.atoms.Elements;
import dev.muskox.atoms.Structure;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.TextFiles;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Chooses a reader by a file's name, and reads the COD's JSON. */
public final class StructureFiles {
    private static final int MOST_MEGABYTES = 1000;
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][+-]?\\d{1,3})?");

    private StructureFiles() {}

    public static List<Structure> read(Path file) {
        String name = Text.lower(file.toString());
        if (!name.matches(".*\\.(xyz|extxyz|cif|json)(\\.txt)?")) {
            throw new MuskoxException(
                    "Cannot read " + file + " as a structure. Its name must end with .xyz, .extxyz, .cif or .json.");
        }
        String text = TextFiles.read(file, MOST_MEGABYTES).replace('\u2212', '-');
        List<Structure> found = name.matches(".*\\.json(\\.txt)?")
                ? List.of(within(file.toString(), () -> cod(text)))
                : name.matches(".*\\.cif(\\.txt)?")
                        ? CifReader.read(file.toString(), text)
                        : XyzReader.read(file.toString(), text);
        if (found.isEmpty()) {
            throw new MuskoxException(file + " holds no structure.");
        }
        return found;
    }

    /** Puts the place before any error. */
    public static <T> T within(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (MuskoxException e) {
            Cancellation.check();
            throw new MuskoxException(place + ": " + e.getMessage(), e);
        }
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches() || text.matches("NaN|nan|-?Infinity");
    }

    /** Fortran writes its exponents with a D. */
    static double number(String text) {
        if (!isNumber(text)) {
            throw new MuskoxException(Text.quote(text) + " is not a number."
                    + (text.matches("-?\\d+,\\d+") ? " Write decimals with a point." : ""));
        }
        return Double.parseDouble(text.replace('D', 'e').replace('d', 'e').replace("nan", "NaN"));
    }

    /** The atoms as they are listed: this format names a space group, but not its operations. */
    private static Structure cod(String text) {
        JsonNode root;
        try {
            root = new ObjectMapper().readTree(text);
        } catch (JacksonException e) {
            throw new MuskoxException(
                    "this is not valid JSON"
                            + (e.getLocation() == null
                                    ? ""
                                    : " at line " + e.getLocation().getLineNr()) + ".",
                    e);
        }
        Cell cell = Cell.ofAngles(
                numbers(root.path("unit_cell"), "a", "b", "c"),
                numbers(root.path("unit_cell"), "alpha", "beta", "gamma"));
        List<JsonNode> atoms = root.path("atoms").valueStream().toList();
        return Structure.of(
                        atoms.stream()
                                .mapToInt(atom ->
                                        Elements.number(atom.path("element").asText()))
                                .toArray(),
                        cell.toCartesian(atoms.stream()
                                .flatMapToDouble(atom -> DoubleStream.of(numbers(atom, "x", "y", "z")))
                                .toArray()))
                .withCell(cell);
    }

    private static double[] numbers(JsonNode object, String... keys) {
        return Stream.of(keys)
                .mapToDouble(key -> {
                    if (!object.has(key)) {
                        throw new MuskoxException(
                                "it needs unit_cell with a, b, c, alpha, beta and gamma, and atoms with element, x, y and z; "
                                        + key + " is missing.");
                    }
                    return number(object.path(key).asText());
                })
                .toArray();
    }
}
