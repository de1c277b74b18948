package dev.muskox.atoms;

import dev.muskox.atoms.internal.forces.D3Tables;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The two-body dispersion correction DFT-D3 with Becke-Johnson damping (Grimme and others, 2010 and 2011). One hard cutoff
 * holds for the energy and the coordination numbers.
 *
 * {@snippet :
 * double energy = dftD3("pbe0", 20).compute(crystal).energy();
 * }
 */
public final class DftD3 implements Potential {
    /** A functional's parameters. {@code a2} is in Bohr, as it is published. */
    public record Damping(double s6, double s8, double a1, double a2) implements Serializable {
        private static final Map<String, Damping> KNOWN = new TreeMap<>(Map.of(
                "pbe0",
                new Damping(1, 1.2177, 0.4145, 4.8593),
                "pbe",
                new Damping(1, 0.7875, 0.4289, 4.4407),
                "b3lyp",
                new Damping(1, 1.9889, 0.3981, 4.4211)));

        /** pbe, pbe0 or b3lyp. */
        public static Damping of(String functional) {
            return Optional.ofNullable(KNOWN.get(Text.lower(functional)))
                    .orElseThrow(() -> Suggestions.unknown("functional", functional, KNOWN.keySet()));
        }
    }

    private static final double STEEPNESS = 16;
    private static final double SHARPNESS = 4;
    private static final int REFERENCES = D3Tables.REFERENCES;

    private final D3Tables tables;
    private final Damping damping;
    private final double cutoff;

    private DftD3(D3Tables tables, Damping damping, double cutoff) {
        this.tables = tables;
        this.damping = damping;
        this.cutoff = Units.positive(cutoff, "cutoff");
    }

    /** With the tables that {@code ./muskox atoms fetch-d3} has put into the cache. */
    public static DftD3 of(Damping damping, double cutoff) {
        return of(damping, cutoff, D3Tables.cached().toString());
    }

    /** With the tables in this {@code dftd3_params.npz}. */
    public static DftD3 of(Damping damping, double cutoff, String tables) {
        return new DftD3(new D3Tables(UserPaths.of(tables)), damping, cutoff);
    }

    @Override
    public double cutoff() {
        return cutoff;
    }

    /** Each atom's fractional number of bonds. */
    public double[] coordination(Structure structure) {
        var system = new LiveSystem(structure);
        system.use(LennardJones.of(0, 1, cutoff), 0, false);
        system.compute();
        return coordination(system);
    }

    private double[] coordination(LiveSystem system) {
        IntStream.of(system.numbers)
                .filter(number -> number < 1 || number >= D3Tables.ELEMENTS)
                .findFirst()
                .ifPresent(number -> {
                    throw new MuskoxException(
                            "D3 has the elements from H to Pu, so not " + Elements.symbol(number) + ".");
                });
        double[] bonds = new double[system.size()];
        system.forEachPair(cutoff, (first, second, distance) -> {
            double bond = bond(radius(system, first, second), distance);
            bonds[first] += bond;
            bonds[second] += bond;
            return 0;
        });
        return bonds;
    }

    private double radius(LiveSystem system, int first, int second) {
        return Units.BOHR
                * (tables.covalentRadii[system.numbers[first]] + tables.covalentRadii[system.numbers[second]]);
    }

    private static double bond(double radius, double distance) {
        return 1 / (1 + Math.exp(STEEPNESS * (1 - radius / distance)));
    }

    @Override
    public void add(LiveSystem system) {
        double[] bonds = coordination(system);
        int[] numbers = system.numbers;
        double[][] weights = new double[bonds.length][REFERENCES];
        double[][] slopes = new double[bonds.length][REFERENCES];
        IntStream.range(0, bonds.length)
                .forEach(atom -> weigh(numbers[atom], bonds[atom], weights[atom], slopes[atom]));
        double[] byBonds = new double[bonds.length];
        system.forEachPair(cutoff, (first, second, distance) -> {
            double ratio = 3 * tables.multipoles[numbers[first]] * tables.multipoles[numbers[second]];
            double radius = damping.a1() * Math.sqrt(ratio) + damping.a2();
            double r = distance / Units.BOHR;
            double sixth = cube(r * r);
            double near = 1 / (sixth + cube(radius * radius));
            double far = 1 / (sixth * r * r + cube(radius * radius) * radius * radius);
            double perC6 = -Units.HARTREE * (damping.s6() * near + damping.s8() * ratio * far);
            double c6 = c6(numbers[first], numbers[second], weights[first], weights[second]);
            system.addEnergy(c6 * perC6);
            byBonds[first] += perC6 * c6(numbers[first], numbers[second], slopes[first], weights[second]);
            byBonds[second] += perC6 * c6(numbers[first], numbers[second], weights[first], slopes[second]);
            return Units.HARTREE
                    * c6
                    * sixth
                    * (6 * damping.s6() * near * near + 8 * damping.s8() * ratio * r * r * far * far)
                    / distance;
        });
        system.forEachPair(cutoff, (first, second, distance) -> {
            double radius = radius(system, first, second);
            double bond = bond(radius, distance);
            return -(byBonds[first] + byBonds[second]) * STEEPNESS * radius / (distance * distance) * bond * (1 - bond);
        });
    }

    private static double cube(double value) {
        return value * value * value;
    }

    /** Each reference's share, and its derivative by the coordination. The nearest is factored out, or all could underflow. */
    private void weigh(int element, double bonds, double[] weights, double[] slopes) {
        int[] known = IntStream.range(0, REFERENCES)
                .filter(k -> tables.c6(element, element, k, k) > 0)
                .toArray();
        IntToDoubleFunction gap = k -> bonds - tables.coordination(element, k);
        double nearest =
                IntStream.of(known).mapToDouble(gap).map(Math::abs).min().orElse(0);
        IntStream.of(known)
                .forEach(k ->
                        weights[k] = Math.exp(SHARPNESS * (nearest * nearest - Math.pow(gap.applyAsDouble(k), 2))));
        double total = DoubleStream.of(weights).sum();
        IntStream.of(known).forEach(k -> weights[k] /= total);
        double meanGap = IntStream.of(known)
                .mapToDouble(k -> weights[k] * gap.applyAsDouble(k))
                .sum();
        IntStream.of(known).forEach(k -> slopes[k] = 2 * SHARPNESS * weights[k] * (meanGap - gap.applyAsDouble(k)));
    }

    private double c6(int first, int second, double[] these, double[] those) {
        double sum = 0;
        for (int a = 0; a < REFERENCES; a++) {
            for (int b = 0; b < REFERENCES && these[a] != 0; b++) {
                sum += these[a] * those[b] * tables.c6(first, second, a, b);
            }
        }
        return sum;
    }

    @Override
    public String toString() {
        return "DFT-D3(BJ) (" + damping + ", cutoff " + cutoff + " A)";
    }
}
