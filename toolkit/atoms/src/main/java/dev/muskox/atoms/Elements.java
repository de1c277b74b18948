package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.PeriodicTable;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;

/** Symbols and standard atomic weights (IUPAC 2016), by atomic number. Number 0, "X", is a particle of mass 1. */
public final class Elements {

    private Elements() {}

    /** In any letter case. */
    public static int number(String symbol) {
        return PeriodicTable.find(symbol)
                .orElseThrow(() -> new MuskoxException(Text.quote(symbol) + " is not an element."));
    }

    public static String symbol(int number) {
        return PeriodicTable.symbol(number);
    }

    public static double mass(int number) {
        return PeriodicTable.mass(number);
    }
}
