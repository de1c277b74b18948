package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Crystals from CIF, with every site that the listed symmetry operations give. */
final class CifReader {
    /** Images of one site that are this near, in Angstrom, are the same atom: files round special positions. */
    private static final double SAME_SITE = 0.05;

    private static final int MOST_OPERATIONS = 1536;
    private static final Pattern TERM =
            Pattern.compile("([+-]?)(?:(\\d+\\.?\\d*|\\.\\d+)(?:/([1-9]\\d*))?\\*?)?([xyz])?");

    private final Map<String, List<String>> tags;

    private CifReader(Map<String, List<String>> tags) {
        this.tags = tags;
    }

    static List<Structure> read(String file, String text) {
        return CifBlocks.of(file, text).stream()
                .filter(block -> block.getValue().containsKey("_atom_site_fract_x")
                        || block.getValue().containsKey("_atom_site_cartn_x"))
                .map(block -> StructureFiles.within(
                        file + ", block " + Text.quote(block.getKey()),
                        () -> new CifReader(block.getValue()).crystal(file).withText("name", block.getKey())))
                .toList();
    }

    private Optional<List<String>> find(String... names) {
        return Stream.of(names)
                .map(tags::get)
                .filter(values -> values != null && !values.isEmpty())
                .findFirst();
    }

    /** Without their uncertainties, as in 5.9170(3). */
    private double[] numbers(String tag, int count) {
        List<String> values = find(tag)
                .filter(found -> found.size() == count)
                .orElseThrow(() -> new MuskoxException("it needs " + Text.count(count, "value") + " of " + tag + "."));
        return StructureFiles.within(
                tag,
                () -> values.stream()
                        .mapToDouble(value -> StructureFiles.number(value.replaceFirst("\\(\\d+\\)$", "")))
                        .toArray());
    }

    private Structure crystal(String file) {
        Cell cell = Cell.ofAngles(
                Stream.of("a", "b", "c")
                        .mapToDouble(axis -> numbers("_cell_length_" + axis, 1)[0])
                        .toArray(),
                Stream.of("alpha", "beta", "gamma")
                        .mapToDouble(angle -> numbers("_cell_angle_" + angle, 1)[0])
                        .toArray());
        List<String> labels = find("_atom_site_type_symbol", "_atom_site_label")
                .orElseThrow(() -> new MuskoxException("it needs _atom_site_type_symbol or _atom_site_label."));
        boolean fractional = tags.containsKey("_atom_site_fract_x");
        double[][] columns = Stream.of("x", "y", "z")
                .map(axis -> numbers((fractional ? "_atom_site_fract_" : "_atom_site_cartn_") + axis, labels.size()))
                .toArray(double[][]::new);
        List<double[]> operations = operations();
        IntStream.Builder numbers = IntStream.builder();
        DoubleStream.Builder fractions = DoubleStream.builder();
        for (int site = 0; site < labels.size(); site++) {
            Cancellation.check();
            double[] given = {columns[0][site], columns[1][site], columns[2][site]};
            for (double[] image : images(fractional ? given : cell.toFractional(given), operations, cell)) {
                numbers.add(element(labels.get(site)));
                DoubleStream.of(image).forEach(fractions);
            }
        }
        if (find("_atom_site_occupancy").stream()
                .flatMap(List::stream)
                .anyMatch(share -> share.matches("0?\\.(?!99).*\\d.*"))) {
            Warnings.warn(file + " has sites that are only partly occupied. Each is taken as a whole atom.");
        }
        return Structure.of(
                        numbers.build().toArray(),
                        cell.toCartesian(fractions.build().toArray()))
                .withCell(cell);
    }

    /** A label such as Cl1, OW or Fe3+ starts with its element. */
    private static int element(String label) {
        String letters = label.replaceFirst("[^A-Za-z].*", "").replaceFirst("^D$", "H");
        return IntStream.of(2, 1)
                .filter(length -> letters.length() >= length)
                .flatMap(length -> Elements.find(letters.substring(0, length)).stream())
                .findFirst()
                .orElseGet(() -> Elements.number(label));
    }

    private static List<double[]> images(double[] site, List<double[]> operations, Cell cell) {
        List<double[]> images = new ArrayList<>();
        for (double[] operation : operations) {
            double[] image = IntStream.range(0, 3)
                    .mapToDouble(d -> operation[4 * d] * site[0]
                            + operation[4 * d + 1] * site[1]
                            + operation[4 * d + 2] * site[2]
                            + operation[4 * d + 3])
                    .map(fraction -> fraction - Math.floor(fraction))
                    .toArray();
            if (images.stream()
                    .noneMatch(other -> Cell.norm(cell.toCartesian(IntStream.range(0, 3)
                                    .mapToDouble(d -> Math.IEEEremainder(image[d] - other[d], 1))
                                    .toArray()))
                            < SAME_SITE)) {
                images.add(image);
            }
        }
        return images;
    }

    private List<double[]> operations() {
        List<String> listed = find("_space_group_symop_operation_xyz", "_symmetry_equiv_pos_as_xyz")
                .orElseGet(() -> {
                    String group = find(
                                    "_space_group_name_h-m_alt",
                                    "_symmetry_space_group_name_h-m",
                                    "_space_group_it_number",
                                    "_symmetry_int_tables_number")
                            .map(List::getFirst)
                            .orElse("P 1");
                    if (!group.matches("(?i)(P ?)?1|\\?")) {
                        throw new MuskoxException("it names the space group " + Text.quote(group)
                                + " but lists no symmetry operations. Save it with them, or in P 1.");
                    }
                    return List.of("x,y,z");
                });
        if (listed.size() > MOST_OPERATIONS) {
            throw new MuskoxException("it is past the limit of " + MOST_OPERATIONS + " symmetry operations.");
        }
        return listed.stream().map(CifReader::operation).toList();
    }

    /** For each coordinate, the factors of x, y and z and then the shift. */
    private static double[] operation(String text) {
        String[] parts = Text.lower(text).replace(" ", "").split(",", -1);
        double[] matrix = new double[12];
        for (int d = 0; d < 3; d++) {
            for (String term : parts.length == 3 ? parts[d].split("(?=[+-])", -1) : new String[] {""}) {
                Matcher match = TERM.matcher(term);
                if (!match.matches() || (match.group(2) == null && match.group(4) == null)) {
                    throw new MuskoxException(Text.quote(text) + " is not a symmetry operation, such as -x,y+1/2,-z.");
                }
                matrix[4 * d + (match.group(4) == null ? 3 : "xyz".indexOf(match.group(4)))] +=
                        Double.parseDouble(match.group(1) + Objects.requireNonNullElse(match.group(2), "1"))
                                / Double.parseDouble(Objects.requireNonNullElse(match.group(3), "1"));
            }
        }
        return matrix;
    }
}
