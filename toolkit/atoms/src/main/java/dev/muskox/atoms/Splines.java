package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Text;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Moves values between atoms and a periodic mesh with centred cardinal B-splines. Order 1 takes the nearest point, order 2
 * is linear and order 4 cubic. A mesh is flat, with its last axis fastest; a batch has one for each structure.
 *
 * {@snippet :
 * double[] density = Splines.of(4, 32, 32, 32).spread(salt, salt.field("charges"));
 * }
 */
public final class Splines {
    private static final int HIGHEST_ORDER = 12;
    private static final int MOST_POINTS = 1 << 28;

    /** Takes an atom, a mesh point, its weight, and that weight's derivatives by the three fractional coordinates. */
    private interface Visitor {
        void accept(int atom, int point, double weight, double byA, double byB, double byC);
    }

    private final int order;
    private final int[] shape;

    private Splines(int order, int[] shape) {
        this.order = order;
        this.shape = shape;
    }

    /** The points along each of the cell's vectors. */
    public static Splines of(int order, int a, int b, int c) {
        if (order < 1 || order > HIGHEST_ORDER || a < 1 || b < 1 || c < 1 || (double) a * b * c > MOST_POINTS) {
            throw new MuskoxException(Text.format(
                    "Splines take an order from 1 to %d and a mesh of 1 to %,d points; got order %d and %d x %d x %d.",
                    HIGHEST_ORDER, MOST_POINTS, order, a, b, c));
        }
        return new Splines(order, new int[] {a, b, c});
    }

    /** The mesh that one value for each atom makes. Its sum is theirs. */
    public double[] spread(Structure structure, double[] values) {
        return spread(structure.cell(), structure.positions(), values);
    }

    double[] spread(Cell cell, double[] positions, double[] values) {
        requireLength(values, positions.length / 3, "values");
        double[] mesh = new double[points()];
        visit(cell, positions, (atom, point, weight, _, _, _) -> mesh[point] += weight * values[atom]);
        return mesh;
    }

    /** The mesh's value at each atom. */
    public double[] gather(Structure structure, double[] mesh) {
        requireLength(mesh, points(), "mesh");
        double[] values = new double[structure.size()];
        visit(
                structure.cell(),
                structure.positions(),
                (atom, point, weight, _, _, _) -> values[atom] += weight * mesh[point]);
        return values;
    }

    /** From a mesh with three numbers at each point, the vector at each atom times its charge. */
    public double[] gatherVectors(Structure structure, double[] charges, double[] mesh) {
        requireLength(mesh, 3 * points(), "mesh");
        requireLength(charges, structure.size(), "charges");
        double[] vectors = new double[3 * structure.size()];
        visit(structure.cell(), structure.positions(), (atom, point, weight, _, _, _) -> {
            for (int c = 0; c < 3; c++) {
                vectors[3 * atom + c] += charges[atom] * weight * mesh[3 * point + c];
            }
        });
        return vectors;
    }

    /** Each atom's charge times the negative gradient of the potential on the mesh. */
    public double[] forces(Structure structure, double[] charges, double[] mesh) {
        return forces(structure.cell(), structure.positions(), charges, mesh);
    }

    double[] forces(Cell cell, double[] positions, double[] charges, double[] mesh) {
        requireLength(mesh, points(), "mesh");
        requireLength(charges, positions.length / 3, "charges");
        double[] slopes = new double[positions.length];
        visit(cell, positions, (atom, point, _, byA, byB, byC) -> {
            slopes[3 * atom] += byA * mesh[point];
            slopes[3 * atom + 1] += byB * mesh[point];
            slopes[3 * atom + 2] += byC * mesh[point];
        });
        return IntStream.range(0, slopes.length)
                .mapToDouble(i -> -charges[i / 3]
                        * (slopes[i - i % 3] * cell.reciprocal[i % 3]
                                + slopes[i - i % 3 + 1] * cell.reciprocal[3 + i % 3]
                                + slopes[i - i % 3 + 2] * cell.reciprocal[6 + i % 3]))
                .toArray();
    }

    /** Values and results run through all atoms of the batch. */
    public double[][] spread(Batch batch, double[] values) {
        double[][] own = split(batch, values);
        return Parallel.map(batch.size(), index -> spread(batch.get(index), own[index]))
                .toArray(double[][]::new);
    }

    public double[] gather(Batch batch, double[][] meshes) {
        return joined(batch, meshes, index -> gather(batch.get(index), meshes[index]));
    }

    public double[] gatherVectors(Batch batch, double[] charges, double[][] meshes) {
        double[][] own = split(batch, charges);
        return joined(batch, meshes, index -> gatherVectors(batch.get(index), own[index], meshes[index]));
    }

    public double[] forces(Batch batch, double[] charges, double[][] meshes) {
        double[][] own = split(batch, charges);
        return joined(batch, meshes, index -> forces(batch.get(index), own[index], meshes[index]));
    }

    private static double[][] split(Batch batch, double[] values) {
        int[] offsets = batch.offsets();
        requireLength(values, offsets[batch.size()], "values");
        return IntStream.range(0, batch.size())
                .mapToObj(index -> Arrays.copyOfRange(values, offsets[index], offsets[index + 1]))
                .toArray(double[][]::new);
    }

    private static double[] joined(Batch batch, double[][] meshes, IntFunction<double[]> each) {
        if (meshes.length != batch.size()) {
            throw new MuskoxException(
                    Text.count(batch.size(), "structure") + " need as many meshes, not " + meshes.length + ".");
        }
        return Parallel.map(batch.size(), each).stream()
                .flatMapToDouble(DoubleStream::of)
                .toArray();
    }

    private int points() {
        return shape[0] * shape[1] * shape[2];
    }

    private static void requireLength(double[] values, int length, String name) {
        if (values.length != length) {
            throw new MuskoxException(
                    "The " + name + " must have " + Text.count(length, "number") + ", not " + values.length + ".");
        }
    }

    private void visit(Cell cell, double[] positions, Visitor visitor) {
        if (cell.volume() == 0) {
            throw new MuskoxException("A mesh needs a structure with a cell.");
        }
        double[][] weights = new double[3][order];
        double[][] slopes = new double[3][order];
        int[][] points = new int[3][order];
        for (int atom = 0; atom < positions.length / 3; atom++) {
            for (int d = 0; d < 3; d++) {
                double place = cell.fraction(positions, atom, d) * shape[d] + order / 2.0;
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
    static void weights(double offset, double[] weights, double[] slopes) {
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
