package dev.muskox.atoms.internal.files;

import dev.muskox.atoms.Cell;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

    /** Files round a whole site's occupancy too. */
    private static final double WHOLE = 0.99;

    /** The position is fractional. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Atom(String label, int element, double[] position, double occupancy) {}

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

    /** Without its uncertainty, as in 5.9170(3). */
    private static double number(String value) {
        return StructureFiles.number(value.replaceFirst("\\(\\d+\\)$", ""));
    }

    private double[] numbers(String tag, int count) {
        List<String> values = find(tag)
                .filter(found -> found.size() == count)
                .orElseThrow(() -> new MuskoxException("it needs " + Text.count(count, "value") + " of " + tag + "."));
        return StructureFiles.within(
                tag, () -> values.stream().mapToDouble(CifReader::number).toArray());
    }

    private Structure crystal(String file) {
        Cell cell = Cell.ofAngles(
                Stream.of("a", "b", "c")
                        .mapToDouble(axis -> numbers("_cell_length_" + axis, 1)[0])
                        .toArray(),
                Stream.of("alpha", "beta", "gamma")
                        .mapToDouble(angle -> numbers("_cell_angle_" + angle, 1)[0])
                        .toArray());
        List<String> labels = find("_atom_site_label", "_atom_site_type_symbol")
                .orElseThrow(() -> new MuskoxException("it needs _atom_site_type_symbol or _atom_site_label."));
        boolean fractional = tags.containsKey("_atom_site_fract_x");
        double[][] columns = Stream.of("x", "y", "z")
                .map(axis -> numbers((fractional ? "_atom_site_fract_" : "_atom_site_cartn_") + axis, labels.size()))
                .toArray(double[][]::new);
        List<double[]> operations = operations();
        List<String> types = column("_atom_site_type_symbol", labels.size());
        List<String> shares = column("_atom_site_occupancy", labels.size());
        var elements = new CifElements(
                Stream.concat(find("_atom_type_symbol").orElse(List.of()).stream(), types.stream())
                        .toList(),
                find("_chemical_formula_sum").orElse(List.of()));
        List<Atom> atoms = new ArrayList<>();
        for (int site = 0; site < labels.size(); site++) {
            Cancellation.check();
            double[] given = {columns[0][site], columns[1][site], columns[2][site]};
            double share = shares.get(site).matches("[?.]") ? 1 : number(shares.get(site));
            int element = elements.of(types.get(site), labels.get(site));
            for (double[] image : images(fractional ? given : cell.toFractional(given), operations, cell)) {
                atoms.add(new Atom(labels.get(site), element, image, share));
            }
        }
        return occupied(file, atoms, cell);
    }

    private List<String> column(String tag, int sites) {
        List<String> values = find(tag).orElse(Collections.nCopies(sites, "?"));
        if (values.size() != sites) {
            throw new MuskoxException("it needs " + Text.count(sites, "value") + " of " + tag + ".");
        }
        return values;
    }

    /** Without empty sites, and with the commonest element where several share one. */
    private static Structure occupied(String file, List<Atom> all, Cell cell) {
        List<Atom> partial =
                all.stream().filter(atom -> atom.occupancy() < WHOLE).toList();
        Set<Atom> absent = new LinkedHashSet<>();
        for (Atom atom : partial) {
            Cancellation.check();
            if (atom.occupancy() <= 0
                    || all.stream()
                            .anyMatch(other -> !other.equals(atom)
                                    && isNear(atom.position(), other.position(), cell)
                                    && (other.occupancy() > atom.occupancy()
                                            || (other.occupancy() == atom.occupancy()
                                                    && all.indexOf(other) < all.indexOf(atom))))) {
                absent.add(atom);
            }
        }
        List<Atom> kept = all.stream().filter(atom -> !absent.contains(atom)).toList();
        Structure crystal = Structure.of(
                        kept.stream().mapToInt(Atom::element).toArray(),
                        cell.toCartesian(kept.stream()
                                .flatMapToDouble(atom -> DoubleStream.of(atom.position()))
                                .toArray()))
                .withCell(cell);
        if (!absent.isEmpty()) {
            Warnings.warn(file + ": "
                    + Text.list(absent.stream().map(Atom::label).distinct().toList(), 8)
                    + " left out, for an occupancy of 0 or a site that a commoner atom shares.");
        }
        if (absent.size() == partial.size()) {
            return crystal;
        }
        Warnings.warn(
                file
                        + " has sites that are only partly occupied. Each is taken as a whole atom, and the field occupancy has its share.");
        return crystal.withField(
                "occupancy", kept.stream().mapToDouble(Atom::occupancy).toArray());
    }

    private static boolean isNear(double[] one, double[] other, Cell cell) {
        double[] apart = new double[3];
        Arrays.setAll(apart, d -> Math.IEEEremainder(one[d] - other[d], 1));
        return Lattice.norm(cell.toCartesian(apart)) < SAME_SITE;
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
            if (images.stream().noneMatch(other -> isNear(image, other, cell))) {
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
