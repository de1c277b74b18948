package dev.muskox.atoms.internal.pairs;

import java.util.Arrays;

/** One pair at a time, with an entry for each. */
final class PlainLoops implements PairLoops {
    private static final long ONE = Double.doubleToRawLongBits(1);

    @Override
    public int search(PairList list, PairList.ThreadPairs part, int row, int[] edges, int edgeCount, double limit) {
        double[] x = list.points[0];
        double[] y = list.points[1];
        double[] z = list.points[2];
        int site = part.first + row;
        int end = part.starts[row];
        for (int run = 0; run < edgeCount; run += 2) {
            for (int other = Math.max(site + 1, edges[run]); other < edges[run + 1]; other++) {
                double dx = x[other] - x[site];
                double dy = y[other] - y[site];
                double dz = z[other] - z[site];
                double squared = dx * dx + dy * dy + dz * dz;
                // Without a branch, which would be mispredicted: what is too far is overwritten by the next.
                part.partners[end] = other;
                end += (int) (Double.doubleToRawLongBits(squared - limit) >>> 63);
                if (squared < PairList.OVERLAP) {
                    throw list.overlap(site, other);
                }
            }
        }
        Arrays.fill(part.masks, part.starts[row], end, (byte) 1);
        return end;
    }

    @Override
    public double lennardJones(LennardJonesKernel well, double[][] points, PairList.ThreadPairs part, int row) {
        int site = part.first + row;
        double[][] forces = part.forces;
        double x = points[0][site];
        double y = points[1][site];
        double z = points[2][site];
        double fx = 0;
        double fy = 0;
        double fz = 0;
        double energy = 0;
        for (int entry = part.starts[row], end = part.starts[row + 1]; entry < end; entry++) {
            int other = part.partners[entry];
            double dx = points[0][other] - x;
            double dy = points[1][other] - y;
            double dz = points[2][other] - z;
            double squared = dx * dx + dy * dy + dz * dz;
            // 1 inside the cutoff, and 0 in the skin.
            double inside =
                    Double.longBitsToDouble((Double.doubleToRawLongBits(squared - well.cutoffSquared()) >> 63) & ONE);
            double inverse = inside / squared;
            double sixth = well.sigmaSixth() * inverse * inverse * inverse;
            double push = 48 * well.epsilon() * sixth * (sixth - 0.5) * inverse;
            energy += 4 * well.epsilon() * sixth * (sixth - 1) - inside * well.shift();
            fx += push * dx;
            fy += push * dy;
            fz += push * dz;
            forces[0][other] += push * dx;
            forces[1][other] += push * dy;
            forces[2][other] += push * dz;
        }
        forces[0][site] -= fx;
        forces[1][site] -= fy;
        forces[2][site] -= fz;
        return energy;
    }
}
