package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;

/** Watches each system's total energy against what it was when the hook first saw it. By default it warns, once for each system. */
public final class EnergyDrift implements Hook {
    private static final class Reference {
        double energy;
        int step = -1;
        boolean warned;
    }

    private final double limit;
    private final boolean absolute;
    private final boolean stops;
    private final boolean kinetic;

    private EnergyDrift(double limit, boolean absolute, boolean stops, boolean kinetic) {
        this.limit = limit;
        this.absolute = absolute;
        this.stops = stops;
        this.kinetic = kinetic;
    }

    /** In eV for each atom and step. */
    public static EnergyDrift above(double limit) {
        return new EnergyDrift(Units.positive(limit, "limit of the drift"), false, false, true);
    }

    /** The limit is in eV for the whole system and run. */
    public EnergyDrift absolute() {
        return new EnergyDrift(limit, true, stops, kinetic);
    }

    /** Ends the run with an error instead. */
    public EnergyDrift stopping() {
        return new EnergyDrift(limit, absolute, true, kinetic);
    }

    public EnergyDrift withoutKineticEnergy() {
        return new EnergyDrift(limit, absolute, stops, false);
    }

    @Override
    public void run(Step step) {
        for (LiveSystem system : step.systems()) {
            Reference first = system.local(this, Reference::new);
            double energy = system.energy() + (kinetic ? system.kineticEnergy() : 0);
            if (first.step < 0) {
                first.energy = energy;
                first.step = step.count();
            }
            double drift = Math.abs(energy - first.energy)
                    / (absolute ? 1 : (double) system.size() * Math.max(1, step.count() - first.step));
            if (!(drift <= limit) && !first.warned) {
                String message = Text.format(
                        "The energy of system %d has drifted by %.3g eV%s at step %d, past the limit of %.3g. Try a shorter time step.",
                        system.id(), drift, absolute ? "" : " for each atom and step", step.count(), limit);
                if (stops) {
                    throw new MuskoxException(message);
                }
                Warnings.warn(message);
                first.warned = true;
            }
        }
    }
}
