package dev.muskox.atoms.internal.geometry;

import dev.muskox.atoms.Cell;
import dev.muskox.core.internal.api.Wrappers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The arithmetic of a {@link Cell}, on its own arrays.
 *
 * @param rows the three vectors, one after another
 * @param reciprocal row d holds the gradient of fractional coordinate d
 */
@SuppressWarnings("ArrayRecordComponent")
public record Lattice(double[] rows, boolean[] periodic, double[] reciprocal) {
    public static Lattice of(Cell cell) {
        return Wrappers.unwrap(cell);
    }

    public double length(int axis) {
        return norm(vector(axis));
    }

    public double[] vector(int axis) {
        return Arrays.copyOfRange(rows, 3 * axis, 3 * axis + 3);
    }

    public boolean isBulk() {
        return periodic[0] && periodic[1] && periodic[2];
    }

    /** The distance between two opposite faces. */
    public double height(int axis) {
        return 1 / norm(Arrays.copyOfRange(reciprocal, 3 * axis, 3 * axis + 3));
    }

    /** Half the shortest repeat distance: a pair that is nearer is the nearest image of itself. */
    public double innerRadius() {
        return IntStream.range(0, 3)
                        .filter(d -> periodic[d])
                        .mapToDouble(this::height)
                        .min()
                        .orElse(Double.POSITIVE_INFINITY)
                / 2;
    }

    public double fraction(double[] positions, int atom, int axis) {
        return positions[3 * atom] * reciprocal[3 * axis]
                + positions[3 * atom + 1] * reciprocal[3 * axis + 1]
                + positions[3 * atom + 2] * reciprocal[3 * axis + 2];
    }

    /** One component of a combination of the vectors. */
    public double along(double a, double b, double c, int component) {
        return a * rows[component] + b * rows[3 + component] + c * rows[6 + component];
    }

    /** Moves each atom into the cell along the periodic axes, in place. */
    public void wrap(double[] positions) {
        double[] cells = new double[3];
        for (int atom = 0; atom < positions.length / 3; atom++) {
            for (int d = 0; d < 3; d++) {
                cells[d] = periodic[d] ? Math.floor(fraction(positions, atom, d)) : 0;
            }
            for (int c = 0; c < 3; c++) {
                positions[3 * atom + c] -= along(cells[0], cells[1], cells[2], c);
            }
        }
    }

    public static double[] cross(double[] a, double[] b) {
        return new double[] {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    public static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }
}
