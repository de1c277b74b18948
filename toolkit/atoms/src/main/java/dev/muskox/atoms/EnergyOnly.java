package dev.muskox.atoms;

import java.util.Set;

/** A potential whose forces and stress nobody wants. */
record EnergyOnly(Potential model) implements Potential {
    @Override
    public double cutoff() {
        return model.cutoff();
    }

    @Override
    public void add(LiveSystem system) {
        model.add(system);
    }

    @Override
    public Set<String> provides() {
        return Set.of(Structure.ENERGY);
    }

    @Override
    public String toString() {
        return model + ", without forces";
    }
}
