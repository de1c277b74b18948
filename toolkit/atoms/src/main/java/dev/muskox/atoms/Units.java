package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;

/** Constants in the module's units: eV, Angstrom, amu, fs, K and elementary charges. */
public final class Units {
    /** In eV/K. */
    public static final double BOLTZMANN = 8.617333262e-5;
    /** The energy of two unit charges 1 Angstrom apart. */
    public static final double COULOMB = 14.3996454784;

    public static final double BOHR = 0.529177210544;
    public static final double HARTREE = 27.211386245981;
    /** The femtoseconds in the unit of time that eV, Angstrom and amu imply. */
    public static final double NATURAL_TIME = 10.180505710759414;
    /** From eV/Angstrom/amu to Angstrom/fs2. */
    public static final double ACCELERATION = 1 / (NATURAL_TIME * NATURAL_TIME);

    private Units() {}

    static double positive(double value, String name) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new MuskoxException("The " + name + " must be above 0, not " + value + ".");
        }
        return value;
    }

    static double notNegative(double value, String name) {
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new MuskoxException("The " + name + " must be 0 or more, not " + value + ".");
        }
        return value;
    }

    static int atLeastOne(int value, String name) {
        positive(value, name);
        return value;
    }
}
