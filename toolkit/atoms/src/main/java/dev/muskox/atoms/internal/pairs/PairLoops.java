package dev.muskox.atoms.internal.pairs;

/** The two inner loops that decide the speed of a run. One implementation's entries are for its own use. */
public interface PairLoops {
    /** Below this, vectors would not win back the time that compiling them takes. */
    int FEWEST_ATOMS_FOR_VECTORS = 1000;
    /** Without the optimising compiler, the Vector API is far slower than plain loops. */
    boolean HAS_VECTORS = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
            && !System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*");

    static PairLoops forAtoms(int atoms) {
        return atoms >= FEWEST_ATOMS_FOR_VECTORS && HAS_VECTORS && VectorLoops.fitProcessor()
                ? new VectorLoops()
                : new PlainLoops();
    }

    /** Adds the entries of a row, for the later sites in these runs whose squared distance is below the limit. Returns their end. */
    int search(PairList list, PairList.ThreadPairs part, int row, int[] edges, int edgeCount, double limit);

    /** Adds the forces of a row's pairs to the part's, and returns their energy. */
    double lennardJones(LennardJonesKernel well, double[][] points, PairList.ThreadPairs part, int row);
}
