package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.plot.Chart;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The radial distribution function g(r), averaged over the periodic systems and steps that it sees. It may reach past half the box. */
public final class RadialDistribution implements Hook {
    private final double reach;
    private final double[] sums;
    private int samples;

    private RadialDistribution(double reach, int bins) {
        this.reach = Units.positive(reach, "longest distance");
        sums = new double[Units.atLeastOne(bins, "number of bins")];
    }

    public static RadialDistribution upTo(double angstrom, int bins) {
        return new RadialDistribution(angstrom, bins);
    }

    @Override
    public void open() {
        Arrays.fill(sums, 0);
        samples = 0;
    }

    @Override
    public void run(Step step) {
        for (LiveSystem system : step.systems()) {
            if (!system.cell().isBulk()) {
                throw new MuskoxException("g(r) needs a density, so a cell that is periodic along all three axes.");
            }
            var list = new PairList(system.cell(), system.size(), reach, 0);
            list.update(system.positions());
            double weight = 2 * system.cell().volume() / system.size() / system.size();
            list.forEach(
                    reach,
                    (_, _, _, distance) ->
                            sums[Math.min(sums.length - 1, (int) (distance / reach * sums.length))] += weight);
            samples++;
        }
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
