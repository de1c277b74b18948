package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.XyzArrays;
import java.util.Arrays;
import java.util.Set;

/**
 * The fast inertial relaxation engine (Bitzek and others, 2006). As in ASE, all masses count as 1, so its step is no real
 * time. The step grows to ten times its start, and shrinks to a fiftieth. A system's velocities stay as they are.
 *
 * @param maxMove the furthest that a system moves in a step, in Angstrom over all its coordinates
 */
public record Fire(double step, double maxMove) implements Integrator {
    private static final int PATIENCE = 5;
    private static final double FASTER = 1.1;
    private static final double SLOWER = 0.5;
    private static final double FIRST_MIXING = 0.1;
    private static final double MIXING_DECAY = 0.99;

    public Fire {
        Units.positive(step, "time step");
        Units.positive(maxMove, "longest move");
    }

    @Override
    public Set<String> provides() {
        return Set.of(Structure.POSITIONS);
    }

    @Override
    public Stepper start(LiveSystem system) {
        return new Stepper() {
            private final double[] motion = new double[3 * system.size()];
            private double length = step;
            private double mixing = FIRST_MIXING;
            private int downhill;

            @Override
            public void preUpdate() {
                double[] forces = system.forces();
                if (XyzArrays.dot(forces, motion) > 0) {
                    double steering = mixing * Math.sqrt(XyzArrays.dot(motion, motion) / XyzArrays.dot(forces, forces));
                    XyzArrays.add(motion, -mixing, motion);
                    XyzArrays.add(motion, steering, forces);
                    if (downhill++ > PATIENCE) {
                        length = Math.min(length * FASTER, 10 * step);
                        mixing *= MIXING_DECAY;
                    }
                } else if (system.stepsInStage() > 0) {
                    Arrays.fill(motion, 0);
                    length = Math.max(length * SLOWER, step / 50);
                    mixing = FIRST_MIXING;
                    downhill = 0;
                }
                XyzArrays.add(motion, length, forces);
                XyzArrays.add(
                        system.positions(),
                        Math.min(length, maxMove / Math.sqrt(XyzArrays.dot(motion, motion))),
                        motion);
            }
        };
    }
}
