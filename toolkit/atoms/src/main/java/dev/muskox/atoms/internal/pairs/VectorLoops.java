package dev.muskox.atoms.internal.pairs;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** A site against a vector of consecutive sites at once. Those are near each other, so nothing has to be gathered. */
final class VectorLoops implements PairLoops {
    private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_PREFERRED;

    static boolean fitProcessor() {
        return LANES.length() >= 4 && LANES.length() <= PairList.WIDEST;
    }

    @Override
    public int search(PairList list, PairList.ThreadPairs part, int row, int[] edges, int edgeCount, double limit) {
        double[] x = list.points[0];
        double[] y = list.points[1];
        double[] z = list.points[2];
        int site = part.first + row;
        int end = part.starts[row];
        for (int run = 0; run < edgeCount; run += 2) {
            int last = edges[run + 1];
            for (int from = Math.max(site + 1, edges[run]); from < last; from += Integer.SIZE) {
                long near = 0;
                int count = Math.min(Integer.SIZE, last - from);
                for (int done = 0; done < count; done += LANES.length()) {
                    DoubleVector dx =
                            DoubleVector.fromArray(LANES, x, from + done).sub(x[site]);
                    DoubleVector dy =
                            DoubleVector.fromArray(LANES, y, from + done).sub(y[site]);
                    DoubleVector dz =
                            DoubleVector.fromArray(LANES, z, from + done).sub(z[site]);
                    DoubleVector squared = dx.fma(dx, dy.fma(dy, dz.mul(dz)));
                    near |= squared.lt(limit).toLong() << done;
                    long same = (squared.lt(PairList.OVERLAP).toLong() << done) & ((1L << count) - 1);
                    if (same != 0) {
                        throw list.overlap(site, from + Long.numberOfTrailingZeros(same));
                    }
                }
                for (near &= (1L << count) - 1; near != 0; end++) {
                    int skipped = Long.numberOfTrailingZeros(near);
                    part.partners[end] = from + skipped;
                    part.masks[end] = (byte) ((near >>> skipped) & ((1 << LANES.length()) - 1));
                    near &= -1L << (skipped + LANES.length());
                }
            }
        }
        return end;
    }

    @Override
    public double lennardJones(LennardJonesKernel well, double[][] points, PairList.ThreadPairs part, int row) {
        int site = part.first + row;
        double[][] forces = part.forces;
        DoubleVector x = DoubleVector.broadcast(LANES, points[0][site]);
        DoubleVector y = DoubleVector.broadcast(LANES, points[1][site]);
        DoubleVector z = DoubleVector.broadcast(LANES, points[2][site]);
        DoubleVector zero = DoubleVector.zero(LANES);
        DoubleVector one = DoubleVector.broadcast(LANES, 1.0);
        DoubleVector fx = zero;
        DoubleVector fy = zero;
        DoubleVector fz = zero;
        DoubleVector energy = zero;
        int pairs = 0;
        for (int entry = part.starts[row], end = part.starts[row + 1]; entry < end; entry++) {
            int other = part.partners[entry];
            DoubleVector dx = DoubleVector.fromArray(LANES, points[0], other).sub(x);
            DoubleVector dy = DoubleVector.fromArray(LANES, points[1], other).sub(y);
            DoubleVector dz = DoubleVector.fromArray(LANES, points[2], other).sub(z);
            DoubleVector squared = dx.fma(dx, dy.fma(dy, dz.mul(dz)));
            VectorMask<Double> inside =
                    squared.lt(well.cutoffSquared()).and(VectorMask.fromLong(LANES, part.masks[entry]));
            DoubleVector inverse = zero.blend(one.div(squared), inside);
            DoubleVector sixth = inverse.mul(inverse).mul(inverse.mul(well.sigmaSixth()));
            DoubleVector push = sixth.mul(sixth.sub(0.5)).mul(inverse.mul(48 * well.epsilon()));
            energy = sixth.fma(sixth.sub(one), energy);
            pairs += inside.trueCount();
            fx = push.fma(dx, fx);
            fy = push.fma(dy, fy);
            fz = push.fma(dz, fz);
            push.fma(dx, DoubleVector.fromArray(LANES, forces[0], other)).intoArray(forces[0], other);
            push.fma(dy, DoubleVector.fromArray(LANES, forces[1], other)).intoArray(forces[1], other);
            push.fma(dz, DoubleVector.fromArray(LANES, forces[2], other)).intoArray(forces[2], other);
        }
        forces[0][site] -= fx.reduceLanes(VectorOperators.ADD);
        forces[1][site] -= fy.reduceLanes(VectorOperators.ADD);
        forces[2][site] -= fz.reduceLanes(VectorOperators.ADD);
        return 4 * well.epsilon() * energy.reduceLanes(VectorOperators.ADD) - pairs * well.shift();
    }
}
