package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.XyzArrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Dynamics at a temperature, by the BAOAB splitting (Leimkuhler and Matthews, 2013). Without friction it is velocity
 * Verlet, which conserves energy. A system's noise follows from the seed, its id and its stage, so it is the same in any batch.
 *
 * @param step in fs
 * @param friction in 1/fs
 */
public record Langevin(double step, double kelvin, double friction, long seed) implements Integrator {
    public Langevin {
        Units.positive(step, "time step");
        Units.notNegative(kelvin, "temperature");
        Units.notNegative(friction, "friction");
    }

    @Override
    public Stepper start(LiveSystem system) {
        double[] masses = system.masses();
        double[] velocities = system.velocities();
        double[] kicks = IntStream.range(0, velocities.length)
                .mapToDouble(i -> step / 2 * Units.ACCELERATION / masses[i / 3])
                .toArray();
        double memory = Math.exp(-friction * step);
        var random = new SplittableRandom(
                new SplittableRandom(new SplittableRandom(seed).nextLong() + system.id()).nextLong() + system.stage());
        double[] noise = DoubleStream.of(kicks)
                .map(kick -> Math.sqrt((1 - memory * memory) * Units.BOLTZMANN * kelvin * 2 * kick / step))
                .toArray();
        return new Stepper() {
            @Override
            public void preUpdate() {
                postUpdate();
                if (friction > 0) {
                    XyzArrays.add(system.positions(), step / 2, velocities);
                    for (int i = 0; i < velocities.length; i++) {
                        velocities[i] = memory * velocities[i] + noise[i] * random.nextGaussian();
                    }
                }
                XyzArrays.add(system.positions(), friction > 0 ? step / 2 : step, velocities);
            }

            @Override
            public void postUpdate() {
                double[] forces = system.forces();
                for (int i = 0; i < velocities.length; i++) {
                    velocities[i] += kicks[i] * forces[i];
                }
            }
        };
    }
}
