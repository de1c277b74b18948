package dev.muskox.atoms;

import dev.muskox.atoms.internal.forces.MeshSum;
import dev.muskox.atoms.internal.forces.WaveSum;
import dev.muskox.atoms.internal.forces.Waves;
import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * The Coulomb energy of the field "charges" in a periodic cell, by Ewald's sum with a conducting boundary. A cell with a
 * net charge gets a uniform background that makes it neutral. Molecules must be smaller than the cutoff.
 */
public final class Ewald implements Potential {
    /** The parts of the energy. {@code intramolecular} takes the pairs within molecules out of the Fourier sum again. */
    public record Terms(double real, double fourier, double self, double intramolecular, double background) {

        public double total() {
            return real + fourier + self + intramolecular + background;
        }
    }

    private static final double ROOT_PI = Math.sqrt(Math.PI);

    private final double cutoff;
    private final double accuracy;
    private final double alpha;
    private final double waveCutoff;
    private final boolean onMesh;

    private Ewald(double cutoff, double accuracy, double alpha, double waveCutoff, boolean onMesh) {
        this.cutoff = cutoff;
        this.accuracy = accuracy;
        this.alpha = alpha;
        this.waveCutoff = waveCutoff;
        this.onMesh = onMesh;
    }

    /** Both sums are cut where their terms have fallen by the factor {@code accuracy}, such as 1e-6. */
    public static Ewald of(double cutoff, double accuracy) {
        if (!(accuracy >= 1e-16 && accuracy < 1)) {
            throw new MuskoxException("The accuracy is a small share, such as 1e-6, not " + accuracy + ".");
        }
        double decay = Math.sqrt(-Math.log(accuracy));
        double alpha = decay / Units.positive(cutoff, "cutoff");
        return new Ewald(cutoff, accuracy, alpha, 2 * alpha * decay, false);
    }

    /** Smooth particle-mesh Ewald (Essmann and others, 1995), whose cost grows as N log N. */
    public Ewald onMesh() {
        return new Ewald(cutoff, accuracy, alpha, waveCutoff, true);
    }

    /** Your own splitting parameter and longest wave vector, both in 1/Angstrom. */
    public Ewald splitting(double ownAlpha, double ownWaveCutoff) {
        return new Ewald(
                cutoff,
                accuracy,
                Units.positive(ownAlpha, "alpha"),
                Units.positive(ownWaveCutoff, "wave cutoff"),
                onMesh);
    }

    @Override
    public double cutoff() {
        return cutoff;
    }

    /** The parts of a structure's energy. */
    public Terms split(Structure structure) {
        var system = new LiveSystem(structure);
        system.use(LennardJones.of(0, 1, cutoff), 0, false);
        system.compute();
        return sum(system);
    }

    @Override
    public void add(LiveSystem system) {
        system.addEnergy(sum(system).total());
    }

    private Terms sum(LiveSystem system) {
        if (!Lattice.of(system.cell()).isBulk() || !system.has(Structure.CHARGES)) {
            throw new MuskoxException("Ewald's sum needs "
                    + (system.has(Structure.CHARGES)
                            ? "a cell that is periodic along all three axes."
                            : "charges: use withCharges(...), or a column named charges."));
        }
        double[] charges = system.field(Structure.CHARGES);
        LiveSystem.Exclusion exclusion = system.exclusion();
        double[] realAndExcluded = new double[2];
        system.forEachPair(cutoff, (first, second, distance) -> {
            int excluded = exclusion.covers(first, second, distance) ? 1 : 0;
            double product = Units.COULOMB * charges[first] * charges[second];
            double energy = product * (Erfc.value(alpha * distance) - excluded) / distance;
            realAndExcluded[excluded] += energy;
            return -(energy + product * 2 * alpha / ROOT_PI * Math.exp(-alpha * alpha * distance * distance))
                    / distance;
        });
        double net = DoubleStream.of(charges).sum();
        double background =
                -Units.COULOMB * Math.PI * net * net / (2 * system.cell().volume() * alpha * alpha);
        IntStream.of(0, 4, 8).forEach(diagonal -> system.strain[diagonal] -= background);
        var waves = new Waves(system, alpha, system.strain);
        return new Terms(
                realAndExcluded[0],
                onMesh ? new MeshSum(waves, accuracy).add() : new WaveSum(waves, waveCutoff).add(),
                -Units.COULOMB * alpha / ROOT_PI * XyzArrays.dot(charges, charges),
                realAndExcluded[1],
                background);
    }

    @Override
    public String toString() {
        return (onMesh ? "particle-mesh " : "") + Text.format("Ewald (cutoff %s A, alpha %.4f /A)", cutoff, alpha);
    }
}
