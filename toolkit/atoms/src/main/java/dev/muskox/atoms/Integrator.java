package dev.muskox.atoms;

import java.io.Serializable;
import java.util.Set;

/** A rule for moving atoms. A step is {@link Stepper#preUpdate}, then the forces, then {@link Stepper#postUpdate}. */
@FunctionalInterface
public interface Integrator extends Serializable {
    /** Moves one system, and keeps whatever that needs between steps. */
    @FunctionalInterface
    interface Stepper {
        void preUpdate();

        default void postUpdate() {}
    }

    /** Called when a system enters the stage. Its forces are there by the first step. */
    Stepper start(LiveSystem system);

    /** What the potential must give, of "energy", "forces" and "stress". */
    default Set<String> needs() {
        return Set.of(Structure.FORCES);
    }

    /** The fields that it changes. One that a system lacks starts as three zeros for each atom. */
    default Set<String> provides() {
        return Set.of(Structure.POSITIONS, Structure.VELOCITIES);
    }
}
