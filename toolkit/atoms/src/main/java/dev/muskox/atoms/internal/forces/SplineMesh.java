package dev.muskox.atoms.internal.forces;

import dev.muskox.atoms.Cell;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The arithmetic of {@link Splines}, on bare positions. */
@SuppressWarnings("ArrayRecordComponent")
public record SplineMesh(int order, int[] shape) {
    private static final int HIGHEST_ORDER = 12;
    private static final int MOST_POINTS = 1 << 28;

    public static SplineMesh of(int order, int a, int b, int c) {
        if (order < 1 || order > HIGHEST_ORDER || a < 1 || b < 1 || c < 1 || (double) a * b * c > MOST_POINTS) {
            throw new MuskoxException(Text.format(
                    "Splines take an order from 1 to %d and a mesh of 1 to %,d points; got order %d and %d x %d x %d.",
                    HIGHEST_ORDER, MOST_POINTS, order, a, b, c));
        }
        return new SplineMesh(order, new int[] {a, b, c});
    }

    /** Takes an atom, a mesh point, its weight, and that weight's derivatives by the three fractional coordinates. */
    public interface Visitor {
        void accept(int atom, int point, double weight, double byA, double byB, double byC);
    }

    public double[] spread(Cell cell, double[] positions, double[] values) {
        requireLength(values, positions.length / 3, "values");
        double[] mesh = new double[points()];
        visit(cell, positions, (atom, point, weight, _, _, _) -> mesh[point] += weight * values[atom]);
        return mesh;
    }

    public double[] forces(Cell cell, double[] positions, double[] charges, double[] mesh) {
        requireLength(mesh, points(), "mesh");
        requireLength(charges, positions.length / 3, "charges");
        double[] slopes = new double[positions.length];
        visit(cell, positions, (atom, point, _, byA, byB, byC) -> {
            slopes[3 * atom] += byA * mesh[point];
            slopes[3 * atom + 1] += byB * mesh[point];
            slopes[3 * atom + 2] += byC * mesh[point];
        });
        double[] reciprocal = Lattice.of(cell).reciprocal();
        return IntStream.range(0, slopes.length)
                .mapToDouble(i -> -charges[i / 3]
                        * (slopes[i - i % 3] * reciprocal[i % 3]
                                + slopes[i - i % 3 + 1] * reciprocal[3 + i % 3]
                                + slopes[i - i % 3 + 2] * reciprocal[6 + i % 3]))
                .toArray();
    }

    public int points() {
        return shape[0] * shape[1] * shape[2];
    }

    public static void requireLength(double[] values, int length, String name) {
        if (values.length != length) {
            throw new MuskoxException(
                    "The " + name + " must have " + Text.count(length, "number") + ", not " + values.length + ".");
        }
    }

    public void visit(Cell cell, double[] positions, Visitor visitor) {
        if (cell.volume() == 0) {
            throw new MuskoxException("A mesh needs a structure with a cell.");
        }
        Lattice lattice = Lattice.of(cell);
        double[][] weights = new double[3][order];
        double[][] slopes = new double[3][order];
        int[][] points = new int[3][order];
        for (int atom = 0; atom < positions.length / 3; atom++) {
            for (int d = 0; d < 3; d++) {
                double place = lattice.fraction(positions, atom, d) * shape[d] + order / 2.0;
                long last = (long) Math.floor(place);
                weights(place - (double) last, weights[d], slopes[d]);
                for (int k = 0; k < order; k++) {
                    points[d][k] = Math.floorMod(last - order + 1 + k, shape[d]);
                    slopes[d][k] *= shape[d];
                }
            }
            for (int a = 0; a < order; a++) {
                for (int b = 0; b < order; b++) {
                    int row = (points[0][a] * shape[1] + points[1][b]) * shape[2];
                    double both = weights[0][a] * weights[1][b];
                    for (int c = 0; c < order; c++) {
                        visitor.accept(
                                atom,
                                row + points[2][c],
                                both * weights[2][c],
                                slopes[0][a] * weights[1][b] * weights[2][c],
                                weights[0][a] * slopes[1][b] * weights[2][c],
                                both * slopes[2][c]);
                    }
                }
            }
        }
    }

    /** The recursion of Cox and de Boor, up to the arrays' length, from the lowest point to the highest. */
    public static void weights(double offset, double[] weights, double[] slopes) {
        Arrays.fill(weights, 0);
        Arrays.fill(slopes, 0);
        weights[0] = 1;
        for (int degree = 1; degree < weights.length; degree++) {
            for (int k = degree; k >= 0; k--) {
                double below = k == 0 ? 0 : weights[k - 1];
                slopes[k] = below - weights[k];
                weights[k] = ((offset + degree - k) * below + (k + 1 - offset) * weights[k]) / degree;
            }
        }
    }
}
