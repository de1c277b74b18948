package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.pairs.PairList;
import dev.muskox.atoms.internal.statistics.Welford;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.plot.Chart;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The radial distribution function g(r), averaged over the systems and steps that it sees. It may reach past half the box. A
 * cluster's g(r) falls to 0 at its diameter.
 */
public final class RadialDistribution implements Hook {
    private final double reach;
    private final double[] sums;
    private final double density;
    private int samples;
    private boolean guessed;

    private RadialDistribution(double reach, int bins, double density) {
        this.density = density;
        this.reach = Units.positive(reach, "longest distance");
        sums = new double[Units.atLeastOne(bins, "number of bins")];
    }

    public static RadialDistribution upTo(double angstrom, int bins) {
        return new RadialDistribution(angstrom, bins, Double.NaN);
    }

    /** A new hook that compares with this many atoms per cubic Angstrom, such as 0.021 for liquid argon, and not with the cell's. */
    public RadialDistribution atDensity(double atoms) {
        return new RadialDistribution(reach, sums.length, Units.positive(atoms, "density"));
    }

    @Override
    public void open() {
        Arrays.fill(sums, 0);
        samples = 0;
        guessed = false;
    }

    @Override
    public void run(Step step) {
        for (LiveSystem system : step.systems()) {

            var list = new PairList(system.cell(), system.size(), reach, 0);
            list.update(system.positions());
            double weight = 2 * volume(system) / system.size() / system.size();
            list.forEach(
                    reach,
                    (_, _, _, distance) ->
                            sums[Math.min(sums.length - 1, (int) (distance / reach * sums.length))] += weight);
            samples++;
        }
    }

    private double volume(LiveSystem system) {
        if (!Double.isNaN(density)) {
            return system.size() / density;
        }
        if (Lattice.of(system.cell()).isBulk()) {
            return system.cell().volume();
        }
        if (IntStream.range(0, 3).anyMatch(system.cell()::isPeriodic)) {
            throw new MuskoxException(
                    "g(r) needs a density, which a slab or a wire does not tell. Give it with atDensity(...).");
        }
        double[] positions = system.positions();
        double spread = IntStream.range(0, 3)
                        .mapToDouble(axis -> Welford.of(positions, axis, 3).m2)
                        .sum()
                / system.size();
        double sphere = 4 * Math.PI / 3 * Math.pow(5 * spread / 3, 1.5);
        if (!guessed) {
            guessed = true;
            Warnings.warn(Text.format(
                    "g(r) takes a cluster for a sphere with its radius of gyration, at first %.3g atoms/A3. To set the density, use atDensity(...).",
                    system.size() / sphere));
        }
        return sphere;
    }

    /** The middle of each bin. */
    public double[] distances() {
        return IntStream.range(0, sums.length)
                .mapToDouble(bin -> (bin + 0.5) * reach / sums.length)
                .toArray();
    }

    public double[] values() {
        return IntStream.range(0, sums.length)
                .mapToDouble(bin -> sums[bin]
                        / samples
                        / (4
                                * Math.PI
                                / 3
                                * (Math.pow(bin + 1.0, 3) - Math.pow(bin, 3))
                                * Math.pow(reach / sums.length, 3)))
                .toArray();
    }

    public Chart plot() {
        return Chart.overNumbers("Radial distribution", "r (A)").line("g(r)", distances(), values());
    }

    /** As CSV, with the columns r and g. */
    public void write(String file) {
        double[] distances = distances();
        double[] values = values();
        AtomicFiles.write(
                UserPaths.of(file),
                IntStream.range(0, sums.length)
                        .mapToObj(bin -> distances[bin] + "," + values[bin] + "\n")
                        .collect(Collectors.joining("", "r,g\n", "")));
    }

    @Override
    public String toString() {
        return "g(r) up to " + reach + " A, from " + Text.count(samples, "sample");
    }
}
