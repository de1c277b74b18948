package dev.muskox.bench.atoms;

import dev.muskox.atoms.Atoms;
import dev.muskox.atoms.Batch;
import dev.muskox.atoms.LennardJones;
import dev.muskox.atoms.Structure;
import dev.muskox.bench.Bench;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A Lennard-Jones liquid beside LAMMPS, small clusters beside ASE, both beside nvalchemi, and the cost against the size. */
public final class AtomsBenchmark implements Consumer<Bench> {
    private static final LennardJones ARGON = Atoms.lennardJones(0.0104, 3.4, 8.5);
    /** The reduced density 0.8442 of LAMMPS's own benchmark. */
    private static final double LATTICE = 3.4 * Math.cbrt(4 / 0.8442);

    private static final int STEPS = 200;
    private static final int CLUSTERS = 1000;
    private static final int RUNS = 3;

    @Override
    public void accept(Bench bench) {
        Structure liquid = melted(20);
        String liquidFile = bench.scratch.resolve("liquid.xyz").toString();
        liquid.write(liquidFile);
        Bench.Timing flow =
                Bench.time(RUNS, () -> Atoms.nve(ARGON, 10).steps(STEPS).run(liquid), end ->
                        new double[] {end.energy(), end.kineticEnergy()});
        String liquidName = Text.format("%,d atoms, %d steps", liquid.size(), STEPS);
        bench.compare(liquidName, flow, bench.python("atoms", "liquid", liquidFile, STEPS), 1e-7);

        Batch clusters = clusters();
        String clusterFile = bench.scratch.resolve("clusters.xyz").toString();
        clusters.write(clusterFile);
        Bench.Timing relaxation = Bench.time(
                RUNS,
                () -> Atoms.fire(Atoms.lennardJones(0.2, 2.5, 30))
                        .untilForcesBelow(0.01)
                        .run(clusters),
                ends -> new double[] {DoubleStream.of(ends.energies()).average().orElseThrow()});
        String clusterName = Text.format("%,d clusters relaxed", CLUSTERS);
        bench.compare(clusterName, relaxation, bench.python("atoms", "clusters", clusterFile), 1e-4);

        scaling(bench);
        System.err.println("The next peer, nvalchemi-toolkit, takes 6 GB of disk once it is installed.");
        try {
            bench.compare(liquidName, flow, bench.python("alchemi", "liquid", liquidFile, STEPS), 1e-7);
            // Its FIRE takes other steps, and one cluster in seven ends in a deeper minimum.
            bench.compare(clusterName, relaxation, bench.python("alchemi", "clusters", clusterFile), 1e-2);
        } catch (MuskoxException e) {
            Cancellation.check();
            bench.notes.add("nvalchemi-toolkit is left out: " + e.getMessage());
        }
        bench.notes.add("The structures are generated.");
    }

    private static Structure melted(int cells) {
        return Atoms.nve(ARGON, 10)
                .steps(300)
                .run(Atoms.fcc("Ar", LATTICE).repeat(cells, cells, cells).thermalised(174, 1));
    }

    /** The 8 to 19 sites of a lattice that are nearest to one of them, shaken. */
    private static Batch clusters() {
        double[] lattice = Atoms.fcc("Ar", 3.97).repeat(4, 4, 4).positions();
        double[] ordered = IntStream.range(0, lattice.length / 3)
                .mapToObj(atom -> Arrays.copyOfRange(lattice, 3 * atom, 3 * atom + 3))
                .sorted(Comparator.comparingDouble(site ->
                        DoubleStream.of(site).map(x -> Math.pow(x - 7.9, 2)).sum()))
                .flatMapToDouble(DoubleStream::of)
                .toArray();
        return Batch.of(IntStream.range(0, CLUSTERS)
                .mapToObj(seed -> Structure.of("Ar", Arrays.copyOf(ordered, 3 * (8 + seed % 12)))
                        .rattled(0.1, seed))
                .toList());
    }

    private static void scaling(Bench bench) {
        Structure seed = melted(9);
        for (int[] copies : new int[][] {{1, 1, 1}, {3, 2, 2}, {5, 5, 4}}) {
            Structure liquid = seed.repeat(copies[0], copies[1], copies[2]);
            double seconds = Bench.time(
                            RUNS, () -> Atoms.nve(ARGON, 10).steps(STEPS).run(liquid), _ -> new double[0])
                    .seconds();
            bench.notes.add(Text.format(
                    "%,d atoms: %.0f ns for each atom and step.",
                    liquid.size(), 1e9 * seconds / STEPS / liquid.size()));
        }
    }
}
