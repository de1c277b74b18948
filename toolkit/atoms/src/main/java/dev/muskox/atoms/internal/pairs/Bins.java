package dev.muskox.atoms.internal.pairs;

/**
 * Points sorted into cubes of half a cutoff. Where there would be far more cubes than points, the grid is folded onto
 * itself, which costs some extra candidates and loses none.
 */
final class Bins {
    private static final int REACH = 2;
    private static final int SIDE = 2 * REACH + 1;
    /** The most numbers that {@link #around} gives. */
    static final int MOST_EDGES = 4 * SIDE * SIDE;

    /** The points in their new order. */
    final int[] order;

    private final double[] lowest = new double[3];
    private final int[] counts = new int[3];
    private final double perLength;
    private final int[] starts;

    Bins(double[] points, int from, int to, double cutoff) {
        perLength = REACH / cutoff / (1 + 1e-9);
        for (int c = 0; c < 3; c++) {
            double low = from < to ? points[3 * from + c] : 0;
            double high = low;
            for (int point = from; point < to; point++) {
                low = Math.min(low, points[3 * point + c]);
                high = Math.max(high, points[3 * point + c]);
            }
            lowest[c] = low - REACH / perLength;
            counts[c] = (int) Math.min(1 << 20, (high - low) * perLength + SIDE);
        }
        while ((long) counts[0] * counts[1] * counts[2] > 8L * (to - from) + 1000) {
            int longest = counts[0] >= Math.max(counts[1], counts[2]) ? 0 : counts[1] >= counts[2] ? 1 : 2;
            counts[longest] = Math.max(SIDE, counts[longest] / 2);
        }
        starts = new int[counts[0] * counts[1] * counts[2] + 1];
        int[] bins = new int[to - from];
        for (int point = from; point < to; point++) {
            bins[point - from] = cube(points, point);
            starts[bins[point - from] + 1]++;
        }
        starts[0] = from;
        for (int bin = 1; bin < starts.length; bin++) {
            starts[bin] += starts[bin - 1];
        }
        int[] next = starts.clone();
        order = new int[to - from];
        for (int point = from; point < to; point++) {
            order[next[bins[point - from]]++ - from] = point;
        }
    }

    int cube(double[] points, int point) {
        return (index(points, point, 2) * counts[1] + index(points, point, 1)) * counts[0] + index(points, point, 0);
    }

    private int index(double[] points, int point, int component) {
        long cube = (long) Math.floor((points[3 * point + component] - lowest[component]) * perLength);
        return cube >= 0 && cube < counts[component] ? (int) cube : Math.floorMod(cube, counts[component]);
    }

    /** Adds the start and end of each run of sorted points, from {@code first} on, that may hold a neighbour. Returns how many edges there now are. */
    int around(double[] points, int point, int first, int[] edges, int earlier) {
        int low = folded(index(points, point, 0) - REACH, 0);
        int y = index(points, point, 1);
        int z = index(points, point, 2);
        int over = low + SIDE - counts[0];
        int filled = earlier;
        for (int dz = -REACH; dz <= REACH && order.length > 0; dz++) {
            for (int dy = -REACH; dy <= REACH; dy++) {
                int row = (folded(z + dz, 2) * counts[1] + folded(y + dy, 1)) * counts[0];
                filled = add(
                        edges,
                        filled,
                        Math.max(first, starts[row + low]),
                        starts[row + Math.min(counts[0], low + SIDE)]);
                filled = over > 0 ? add(edges, filled, Math.max(first, starts[row]), starts[row + over]) : filled;
            }
        }
        return filled;
    }

    private int folded(int index, int component) {
        return index < 0 ? index + counts[component] : index >= counts[component] ? index - counts[component] : index;
    }

    private static int add(int[] edges, int filled, int from, int to) {
        edges[filled] = from;
        edges[filled + 1] = to;
        return from < to ? filled + 2 : filled;
    }
}
