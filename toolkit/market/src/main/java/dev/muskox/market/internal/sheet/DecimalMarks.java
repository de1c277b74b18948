package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out each column's decimal mark: from its own numbers, else from the other columns, else from the format. */
final class DecimalMarks {
    private final Sheet sheet;
    private final @Nullable Boolean given;
    private final Map<Integer, Finding> findings = new LinkedHashMap<>();

    private record Finding(Numbers.Clue clue, int row) {}

    /** {@code given} says whether the mark is a comma where the numbers do not show it. */
    DecimalMarks(Sheet sheet, int[] rows, List<Integer> columns, @Nullable Boolean given) {
        this.sheet = sheet;
        this.given = given;
        columns.forEach(column -> findings.put(column, examine(rows, column)));
    }

    private Finding examine(int[] rows, int column) {
        var finding = new Finding(Numbers.Clue.NONE, 0);
        for (int row : rows) {
            Numbers.Clue clue = sheet.end(row, column) - sheet.start(row, column) < 2
                    ? Numbers.Clue.NONE
                    : Numbers.clue(sheet.cell(row, column));
            if (clue == Numbers.Clue.POINT || clue == Numbers.Clue.COMMA) {
                return new Finding(clue, row);
            }
            if (clue == Numbers.Clue.UNCLEAR && finding.clue() == Numbers.Clue.NONE) {
                finding = new Finding(clue, row);
            }
        }
        return finding;
    }

    boolean isComma(int column) {
        Finding own = Objects.requireNonNull(findings.get(column));
        if (own.clue() != Numbers.Clue.UNCLEAR) {
            return own.clue() == Numbers.Clue.COMMA;
        }
        if (given != null) {
            return given;
        }
        if (seen(Numbers.Clue.POINT) != seen(Numbers.Clue.COMMA)) {
            return seen(Numbers.Clue.COMMA);
        }
        String cell = sheet.cell(own.row(), column);
        if (sheet.pointIsDecimal() && cell.contains(".")) {
            return false;
        }
        throw new MuskoxException(
                sheet.place(own.row()) + ": nothing shows whether the mark in " + Text.quote(cell)
                        + " sets off decimals or thousands. Pass --decimal point or --decimal comma (in Java, marketReader().decimalComma(...)).");
    }

    private boolean seen(Numbers.Clue clue) {
        return findings.values().stream().anyMatch(finding -> finding.clue() == clue);
    }
}
