package dev.muskox.atoms.internal.files;

import dev.muskox.atoms.Elements;
import dev.muskox.atoms.internal.geometry.PeriodicTable;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which element a site of a CIF file holds. A label such as HO1 or Wat is free text, so the file's own list of elements decides. */
final class CifElements {
    private static final Pattern SYMBOL = Pattern.compile("[A-Z][a-z]?");

    /** Symbols as old files spell them, which nobody uses for a carbon, a nitrogen or the like. CA, CO, NE and HO can be either. */
    private static final Set<String> CAPITALISED_SYMBOLS = Set.of(
            "BA", "BE", "BI", "BR", "CL", "CR", "CU", "FE", "KR", "NA", "NI", "SB", "SE", "SI", "SN", "SR", "YB");

    private final Set<Integer> listed = new HashSet<>();

    /** Either list may be empty. */
    CifElements(List<String> typeSymbols, List<String> formulas) {
        typeSymbols.forEach(type -> whole(letters(type)).ifPresent(listed::add));
        formulas.stream()
                .flatMap(formula -> Stream.of(formula.split("[^A-Za-z]+", -1)))
                .forEach(word -> {
                    // Old files write CL for Cl; those without spaces write NaCl.
                    if (whole(word).isPresent()) {
                        whole(word).ifPresent(listed::add);
                    } else {
                        SYMBOL.matcher(word)
                                .results()
                                .forEach(part -> whole(part.group()).ifPresent(listed::add));
                    }
                });
    }

    private static String letters(String text) {
        return text.replaceFirst("[^A-Za-z].*", "");
    }

    private static OptionalInt whole(String letters) {
        return PeriodicTable.find(letters.equals("D") ? "H" : letters);
    }

    /** {@code type} is empty, "?" or "." where the file gives none. */
    int of(String type, String label) {
        OptionalInt stated = whole(letters(type));
        return stated.isPresent() ? stated.getAsInt() : ofLabel(letters(type).isEmpty() ? label : type);
    }

    private int ofLabel(String label) {
        String letters = letters(label);
        int oxygen = Elements.number("O");
        boolean lacksTungsten = listed.contains(oxygen) && !listed.contains(Elements.number("W"));
        if (letters.matches("(?i)wat.*|hoh") || (letters.matches("W[A-Za-z]?") && lacksTungsten)) {
            return oxygen;
        }
        List<Integer> possible = IntStream.of(2, 1)
                .filter(length -> letters.length() >= length)
                .flatMap(length -> whole(letters.substring(0, length)).stream())
                .boxed()
                .toList();
        if (possible.isEmpty()) {
            return Elements.number(label);
        }
        List<Integer> confirmed = possible.stream().filter(listed::contains).toList();
        if (confirmed.size() == 1) {
            return confirmed.getFirst();
        }
        boolean isSpeltAsSymbol = letters.startsWith(Elements.symbol(possible.getFirst()))
                && (possible.size() == 2 || letters.length() == 1);
        if (isSpeltAsSymbol || (listed.isEmpty() && (possible.size() == 1 || CAPITALISED_SYMBOLS.contains(letters)))) {
            return possible.getFirst();
        }
        throw new MuskoxException("the site " + Text.quote(label) + " could be "
                + possible.stream().map(Elements::symbol).collect(Collectors.joining(" or "))
                + (listed.isEmpty() ? ", and no formula decides." : ", and the file's formula does not bear that out.")
                + " Give each site its element in _atom_site_type_symbol.");
    }
}
