package dev.muskox.atoms;

import static dev.muskox.atoms.internal.geometry.Lattice.cross;
import static dev.muskox.atoms.internal.geometry.Lattice.dot;
import static dev.muskox.atoms.internal.geometry.Lattice.norm;

import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Three lattice vectors, and along which of them a structure repeats. */
public final class Cell extends Wrapper<Lattice> implements Serializable {
    /** Of a molecule or a cluster. */
    public static final Cell NONE = new Cell(new double[9], new boolean[3]);

    private static final double FLATTEST = 1e-9;

    /** The vectors as rows. */
    private final double[] rows;

    private final boolean[] periodic;
    /** Row d holds the gradient of fractional coordinate d. Absent vectors are filled in at right angles. */
    private final double[] reciprocal = new double[9];

    private Cell(double[] rows, boolean[] periodic) {
        this.rows = rows;
        this.periodic = periodic;
        double[][] basis = IntStream.range(0, 3).mapToObj(unwrap()::vector).toArray(double[][]::new);
        for (int d = 0; d < 3; d++) {
            if (!periodic[d] && norm(basis[d]) == 0) {
                basis[d] = across(basis[(d + 1) % 3], basis[(d + 2) % 3]);
            }
        }
        double volume = dot(basis[0], cross(basis[1], basis[2]));
        if (!(Math.abs(volume) > FLATTEST * norm(basis[0]) * norm(basis[1]) * norm(basis[2]))
                || !Double.isFinite(volume)) {
            throw new MuskoxException("The cell " + Arrays.toString(rows)
                    + " is singular: its vectors must be finite and span a volume.");
        }
        for (int d = 0; d < 3; d++) {
            double[] normal = cross(basis[(d + 1) % 3], basis[(d + 2) % 3]);
            for (int c = 0; c < 3; c++) {
                reciprocal[3 * d + c] = normal[c] / volume;
            }
        }
    }

    /** Nine numbers, one vector after another, or the three edges of a box. It repeats along all three. */
    public static Cell of(double... values) {
        return of(values, new boolean[] {true, true, true});
    }

    /** A vector along which it does not repeat may be zero. */
    public static Cell of(double[] values, boolean[] periodic) {
        if ((values.length != 3 && values.length != 9) || periodic.length != 3) {
            throw new MuskoxException("A cell needs 3 or 9 numbers, and 3 periodic flags; got " + values.length
                    + " and " + periodic.length + ".");
        }
        return new Cell(
                values.length == 9 ? values.clone() : new double[] {values[0], 0, 0, 0, values[1], 0, 0, 0, values[2]},
                periodic.clone());
    }

    public static Cell cubic(double edge) {
        return of(edge, edge, edge);
    }

    /** From the lengths a, b, c and the angles alpha, beta, gamma in degrees, with a along x and b in the xy plane. */
    public static Cell ofAngles(double[] lengths, double[] degrees) {
        if (lengths.length != 3 || degrees.length != 3) {
            throw new MuskoxException("A cell needs three lengths and three angles.");
        }
        DoubleStream.of(lengths).forEach(length -> Units.positive(length, "length of a cell"));
        double[] cos = DoubleStream.of(degrees)
                .map(angle -> angle == 90 ? 0 : Math.cos(Math.toRadians(angle)))
                .toArray();
        double sin = Math.sqrt(1 - cos[2] * cos[2]);
        double y = (cos[0] - cos[1] * cos[2]) / sin;
        return of(
                lengths[0],
                0,
                0,
                lengths[1] * cos[2],
                lengths[1] * sin,
                0,
                lengths[2] * cos[1],
                lengths[2] * y,
                lengths[2] * Math.sqrt(1 - cos[1] * cos[1] - y * y));
    }

    public Cell periodic(boolean a, boolean b, boolean c) {
        return new Cell(rows, new boolean[] {a, b, c});
    }

    public boolean isPeriodic(int axis) {
        return periodic[axis];
    }

    /** All nine numbers. */
    public double[] vectors() {
        return rows.clone();
    }

    /** 0 if a vector is absent. */
    public double volume() {
        return Math.abs(dot(unwrap().vector(0), cross(unwrap().vector(1), unwrap().vector(2))));
    }

    /** Three numbers for each atom, in and out. */
    public double[] toFractional(double[] positions) {
        return IntStream.range(0, positions.length)
                .mapToDouble(i -> unwrap().fraction(positions, i / 3, i % 3))
                .toArray();
    }

    public double[] toCartesian(double[] fractions) {
        return IntStream.range(0, fractions.length)
                .mapToDouble(i ->
                        unwrap().along(fractions[i - i % 3], fractions[i - i % 3 + 1], fractions[i - i % 3 + 2], i % 3))
                .toArray();
    }

    private static double[] across(double[] a, double[] b) {
        double[] known = norm(a) > 0 ? a : b;
        double[] normal = norm(known) == 0
                ? new double[] {1, 0, 0}
                : norm(a) > 0 && norm(b) > 0
                        ? cross(a, b)
                        : cross(
                                known,
                                Math.abs(known[0]) < 0.9 * norm(known)
                                        ? new double[] {1, 0, 0}
                                        : new double[] {0, 1, 0});
        return DoubleStream.of(normal)
                .map(component -> component / norm(normal))
                .toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cell cell && Arrays.equals(rows, cell.rows) && Arrays.equals(periodic, cell.periodic);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(rows);
    }

    @Override
    public String toString() {
        String axes = IntStream.range(0, 3)
                .filter(d -> periodic[d])
                .mapToObj(d -> "abc".substring(d, d + 1))
                .collect(Collectors.joining(", "));
        return equals(NONE)
                ? "no cell"
                : Text.format(
                                "a cell of %.4g x %.4g x %.4g A, ",
                                unwrap().length(0), unwrap().length(1), unwrap().length(2))
                        + (axes.isEmpty() ? "not periodic" : "periodic along " + axes);
    }

    @Override
    protected Lattice unwrap() {
        return new Lattice(rows, periodic, reciprocal);
    }
}
