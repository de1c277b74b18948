package dev.muskox.atoms;

import dev.muskox.atoms.internal.forces.SplineMesh;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Parallel;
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

    private final SplineMesh grid;

    private Splines(SplineMesh grid) {
        this.grid = grid;
    }

    /** The points along each of the cell's vectors. */
    public static Splines of(int order, int a, int b, int c) {
        return new Splines(SplineMesh.of(order, a, b, c));
    }

    /** The mesh that one value for each atom makes. Its sum is theirs. */
    public double[] spread(Structure structure, double[] values) {
        return grid.spread(structure.cell(), structure.positions(), values);
    }

    /** The mesh's value at each atom. */
    public double[] gather(Structure structure, double[] mesh) {
        SplineMesh.requireLength(mesh, grid.points(), "mesh");
        double[] values = new double[structure.size()];
        grid.visit(
                structure.cell(),
                structure.positions(),
                (atom, point, weight, _, _, _) -> values[atom] += weight * mesh[point]);
        return values;
    }

    /** From a mesh with three numbers at each point, the vector at each atom times its charge. */
    public double[] gatherVectors(Structure structure, double[] charges, double[] mesh) {
        SplineMesh.requireLength(mesh, 3 * grid.points(), "mesh");
        SplineMesh.requireLength(charges, structure.size(), "charges");
        double[] vectors = new double[3 * structure.size()];
        grid.visit(structure.cell(), structure.positions(), (atom, point, weight, _, _, _) -> {
            for (int c = 0; c < 3; c++) {
                vectors[3 * atom + c] += charges[atom] * weight * mesh[3 * point + c];
            }
        });
        return vectors;
    }

    /** Each atom's charge times the negative gradient of the potential on the mesh. */
    public double[] forces(Structure structure, double[] charges, double[] mesh) {
        return grid.forces(structure.cell(), structure.positions(), charges, mesh);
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
        SplineMesh.requireLength(values, offsets[batch.size()], "values");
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
}
