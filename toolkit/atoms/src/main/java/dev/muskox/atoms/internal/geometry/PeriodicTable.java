package dev.muskox.atoms.internal.geometry;

import dev.muskox.atoms.Elements;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.page.Html;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/** The table behind {@link Elements}. */
public final class PeriodicTable {
    private static final List<String[]> TABLE = load();

    private static final List<String> SYMBOLS =
            TABLE.stream().map(row -> row[0]).toList();

    private static final double[] MASSES =
            TABLE.stream().mapToDouble(row -> Double.parseDouble(row[1])).toArray();

    private PeriodicTable() {}

    private static List<String[]> load() {
        return Html.resource(Elements.class, "elements.txt")
                .lines()
                .map(line -> line.split(" ", -1))
                .toList();
    }

    public static OptionalInt find(String symbol) {
        int number = symbol.isEmpty()
                ? -1
                : SYMBOLS.indexOf(symbol.substring(0, 1).toUpperCase(Locale.ROOT) + Text.lower(symbol.substring(1)));
        return number < 0 ? OptionalInt.empty() : OptionalInt.of(number);
    }

    public static int checked(int number) {
        if (number < 0 || number >= MASSES.length) {
            throw new MuskoxException("There is no element number " + number + ".");
        }
        return number;
    }

    public static String symbol(int number) {
        return SYMBOLS.get(checked(number));
    }

    public static double mass(int number) {
        return MASSES[checked(number)];
    }
}
