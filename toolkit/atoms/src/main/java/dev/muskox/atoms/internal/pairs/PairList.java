package dev.muskox.atoms.internal.pairs;

import dev.muskox.atoms.Cell;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Each pair of one structure within a cutoff plus a skin, once (Verlet, 1967). It is built again only when an atom has
 * moved half the skin. Pairs are between sites: the atoms in spatial order, and then their periodic images.
 */
public final class PairList {
    /** The most sites that one entry covers, and the room after the last site that reading so many needs. */
    static final int WIDEST = Byte.SIZE;
    /** The square of a distance at which atoms count as being at one place. */
    static final double OVERLAP = 1e-12;

    private static final int ATOMS_IN_A_PART = 1000;
    private static final int MOST_ENTRIES_IN_A_PART = 1 << 30;

    /** The pairs of a run of sites, which one thread takes, with that thread's forces on all sites. */
    static final class ThreadPairs {
        final int first;
        /** Where each site's entries start, and at the end their number. */
        final int[] starts;
        /** An entry is a site, and a bit for it and for each that follows, set for the partners. */
        int[] partners = new int[64];

        byte[] masks = new byte[64];
        double[][] forces = new double[3][0];
        double energy;
        private boolean moved;

        ThreadPairs(int first, int end) {
            this.first = first;
            starts = new int[end - first + 1];
        }

        int rows() {
            return starts.length - 1;
        }

        void makeRoom(int entries) {
            if (entries > partners.length) {
                if (entries > MOST_ENTRIES_IN_A_PART) {
                    throw new MuskoxException(
                            "There are more than a billion pairs for one core. Choose a shorter cutoff.");
                }
                partners = Arrays.copyOf(partners, entries + entries / 2);
                masks = Arrays.copyOf(masks, partners.length);
            }
        }
    }

    private final Lattice cell;
    public final double cutoff;
    final int atoms;
    final PairLoops loops;
    final List<ThreadPairs> parts;
    public int[] owners = {};
    /** For each site, the site of the atom that it is an image of. */
    int[] homes = {};

    public int[] shifts = {};
    /** By component and site. */
    double[][] points = {};

    public int builds;
    private final double skin;
    private double[][] offsets = {};
    private double[] built = {};

    public PairList(Cell cell, int atoms, double cutoff, double skin) {
        this.cell = Lattice.of(cell);
        this.atoms = atoms;
        this.cutoff = cutoff;
        this.skin = skin;
        loops = PairLoops.forAtoms(atoms);
        int count = Math.clamp(atoms / ATOMS_IN_A_PART, 1, Runtime.getRuntime().availableProcessors());
        parts = LongStream.range(0, count)
                .mapToObj(
                        number -> new ThreadPairs((int) (atoms * number / count), (int) (atoms * (number + 1) / count)))
                .toList();
    }

    public void update(double[] positions) {
        if (builds > 0) {
            forEachPart(part -> follow(part, positions));
        }
        boolean stale = builds == 0;
        for (ThreadPairs part : parts) {
            stale |= part.moved;
        }
        if (stale) {
            build(positions);
        }
    }

    /** Moves the part's share of the sites, and looks whether any of its share of the atoms has left the skin. */
    private void follow(ThreadPairs part, double[] positions) {
        int end = part.first + part.rows();
        boolean moved = false;
        for (int i = 3 * part.first; i < 3 * end; i += 3) {
            double x = positions[i] - built[i];
            double y = positions[i + 1] - built[i + 1];
            double z = positions[i + 2] - built[i + 2];
            moved |= !(x * x + y * y + z * z <= skin * skin / 4);
        }
        part.moved = moved;
        int last = (int) ((long) owners.length * end / atoms);
        for (int site = (int) ((long) owners.length * part.first / atoms); site < last; site++) {
            int owner = 3 * owners[site];
            points[0][site] = positions[owner] + offsets[0][site];
            points[1][site] = positions[owner + 1] + offsets[1][site];
            points[2][site] = positions[owner + 2] + offsets[2][site];
        }
    }

    void forEachPart(Consumer<ThreadPairs> work) {
        Cores.forEach(parts, parts.size() > 1, work);
    }

    private void build(double[] positions) {
        double reach = cutoff + skin;
        var images = new Images(cell, positions, reach);
        var own = new Bins(images.points, 0, atoms, reach);
        var outer = new Bins(images.points, atoms, images.count, reach);
        owners = new int[images.count];
        homes = new int[images.count];
        shifts = new int[3 * images.count];
        points = new double[3][images.count + WIDEST];
        offsets = new double[3][images.count];
        int[] siteOfAtom = new int[atoms];
        for (int site = 0; site < images.count; site++) {
            int image = site < atoms ? own.order[site] : outer.order[site - atoms];
            owners[site] = images.owners[image];
            if (site < atoms) {
                siteOfAtom[image] = site;
            }
            homes[site] = siteOfAtom[owners[site]];
            for (int c = 0; c < 3; c++) {
                shifts[3 * site + c] = images.shifts[3 * image + c];
                points[c][site] = images.points[3 * image + c];
                offsets[c][site] = cell.along(
                        images.shifts[3 * image], images.shifts[3 * image + 1], images.shifts[3 * image + 2], c);
            }
        }
        forEachPart(part -> search(part, images.points, own, outer));
        built = positions.clone();
        builds++;
    }

    private void search(ThreadPairs part, double[] unsorted, Bins own, Bins outer) {
        if (part.forces[0].length < points[0].length) {
            part.forces = new double[3][points[0].length + atoms / 50];
        }
        int[] edges = new int[2 * Bins.MOST_EDGES];
        int edgeCount = 0;
        int candidates = 0;
        long lastCubes = -1;
        for (int row = 0; row < part.rows(); row++) {
            int site = part.first + row;
            // Sites that share their cubes share their candidates.
            long cubes = ((long) own.cube(unsorted, owners[site]) << Integer.SIZE) + outer.cube(unsorted, owners[site]);
            if (cubes != lastCubes) {
                edgeCount = outer.around(
                        unsorted, owners[site], 0, edges, own.around(unsorted, owners[site], site + 1, edges, 0));
                candidates = 0;
                for (int run = 0; run < edgeCount; run += 2) {
                    candidates += edges[run + 1] - edges[run];
                }
                lastCubes = cubes;
            }
            part.makeRoom(part.starts[row] + candidates + 1);
            part.starts[row + 1] = loops.search(this, part, row, edges, edgeCount, (cutoff + skin) * (cutoff + skin));
        }
    }

    MuskoxException overlap(int site, int other) {
        return new MuskoxException(
                "The atoms " + Math.min(owners[site], owners[other]) + " and " + Math.max(owners[site], owners[other])
                        + " overlap: they, or their periodic images, are at the same place.");
    }

    /** Takes two sites, the vector from the first to the second, and its length. */
    public interface Visitor {
        void accept(int site, int other, double[] vector, double distance);
    }

    /** In order, on one thread. The vector is used again. */
    public void forEach(double within, Visitor visitor) {
        double[] vector = new double[3];
        for (ThreadPairs part : parts) {
            for (int row = 0; row < part.rows(); row++) {
                int site = part.first + row;
                for (int entry = part.starts[row]; entry < part.starts[row + 1]; entry++) {
                    for (int bits = part.masks[entry] & 0xff; bits != 0; bits &= bits - 1) {
                        int other = part.partners[entry] + Integer.numberOfTrailingZeros(bits);
                        for (int c = 0; c < 3; c++) {
                            vector[c] = points[c][other] - points[c][site];
                        }
                        double squared = XyzArrays.squared(vector, 0);
                        if (squared < within * within) {
                            visitor.accept(site, other, vector, Math.sqrt(squared));
                        }
                    }
                }
            }
        }
    }
}
