package dev.muskox.atoms.internal.pairs;

import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A structure's atoms brought into its cell, followed by their periodic images within reach. Of two opposite shifts only
 * one has images, so that each pair comes once, however far the reach is.
 */
final class Images {
    private static final double MOST = 2e8;
    private static final double FURTHEST_CELL = 1e8;

    int count;
    int[] owners;
    /** In lattice vectors, from the owner's position as it was given. */
    int[] shifts;

    double[] points;

    Images(Lattice cell, double[] positions, double reach) {
        int atoms = positions.length / 3;
        double[] margins = IntStream.range(0, 3)
                .mapToDouble(d -> cell.periodic()[d] ? reach / cell.height(d) + 1e-9 : 0)
                .toArray();
        if (DoubleStream.of(margins).reduce(atoms, (product, margin) -> product * (1 + 2 * margin)) > MOST) {
            throw new MuskoxException("A cutoff of " + reach
                    + " A reaches more than 200 million periodic images. Check the units of the cell and the cutoff.");
        }
        owners = new int[atoms];
        shifts = new int[3 * atoms];
        points = new double[3 * atoms];
        int[] home = new int[3];
        for (int atom = 0; atom < atoms; atom++) {
            for (int d = 0; d < 3; d++) {
                double fraction = cell.fraction(positions, atom, d);
                if (!(Math.abs(fraction) < FURTHEST_CELL)) {
                    throw new MuskoxException("Atom " + atom + " is at "
                            + Arrays.toString(Arrays.copyOfRange(positions, 3 * atom, 3 * atom + 3))
                            + ". If a run took it there, shorten the time step, or relax or clamp the forces first.");
                }
                home[d] = cell.periodic()[d] ? (int) -Math.floor(fraction) : 0;
            }
            add(cell, positions, atom, home[0], home[1], home[2]);
        }
        int[] low = new int[3];
        int[] high = new int[3];
        for (int atom = 0; atom < atoms; atom++) {
            for (int d = 0; d < 3; d++) {
                double fraction = cell.fraction(points, atom, d);
                low[d] = cell.periodic()[d] ? (int) Math.ceil(-margins[d] - fraction) : 0;
                high[d] = cell.periodic()[d] ? (int) Math.floor(1 + margins[d] - fraction) : 0;
            }
            for (int a = 0; a <= high[0]; a++) {
                for (int b = a == 0 ? 0 : low[1]; b <= high[1]; b++) {
                    for (int c = a == 0 && b == 0 ? 1 : low[2]; c <= high[2]; c++) {
                        add(
                                cell,
                                positions,
                                atom,
                                shifts[3 * atom] + a,
                                shifts[3 * atom + 1] + b,
                                shifts[3 * atom + 2] + c);
                    }
                }
            }
        }
    }

    private void add(Lattice cell, double[] positions, int owner, int a, int b, int c) {
        if (count == owners.length) {
            owners = Arrays.copyOf(owners, count + count / 2 + 16);
            shifts = Arrays.copyOf(shifts, 3 * owners.length);
            points = Arrays.copyOf(points, 3 * owners.length);
        }
        owners[count] = owner;
        shifts[3 * count] = a;
        shifts[3 * count + 1] = b;
        shifts[3 * count + 2] = c;
        for (int component = 0; component < 3; component++) {
            points[3 * count + component] = positions[3 * owner + component] + cell.along(a, b, c, component);
        }
        count++;
    }
}
