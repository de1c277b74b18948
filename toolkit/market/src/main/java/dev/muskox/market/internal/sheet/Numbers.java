package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.names.Names;
import java.text.Normalizer;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one column, with its decimal mark and the other mark between thousands. */
public final class Numbers {
    private static final Set<String> MISSING = Set.of(
            "", "-", "--", "–", "—", ".", "n/e", "n/a", "n.a.", "na", "nan", "nat", "<na>", "null", "none", "#n/a",
            "#nv", "nd", "n/d", "n.d.", "n/v", "k.a.");
    private static final Pattern NUMBER = Pattern.compile(
            "([+-]?)[€$£]?(-?)([\\d.,]*\\d[.,]?)([eE][+-]?\\d{1,3})?(-?)([\\p{L}€$£%°][\\p{L}€$£%°/]*\\d?)?");
    private static final Pattern BLANKS = Pattern.compile("[\\s'’\\u200b\\u200e]");
    private static final Pattern UNCLEAR = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final int EXACT_DIGITS = 15;
    private static final double[] POWERS_OF_TEN = IntStream.rangeClosed(0, EXACT_DIGITS)
            .mapToDouble(power -> Math.pow(10, power))
            .toArray();
    /** What a cell that is not a number parses to. No number in a file may be infinite. */
    private static final double INVALID = Double.POSITIVE_INFINITY;

    /** What a cell shows about the decimal mark. */
    enum Clue {
        NONE,
        POINT,
        COMMA,
        /** Such as 1.234 or 1,234, which either mark explains. */
        UNCLEAR
    }

    private final char decimal;
    private final char thousands;
    private final String heading;

    Numbers(boolean decimalComma, String heading) {
        this.decimal = decimalComma ? ',' : '.';
        this.thousands = decimalComma ? '.' : ',';
        this.heading = heading;
    }

    public static boolean isMissing(String cell) {
        return MISSING.contains(Text.lower(cell));
    }

    public static boolean isNumber(String cell) {
        return NUMBER.matcher(plain(cell)).matches() || cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false");
    }

    static Clue clue(String cell) {
        if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
            return Clue.NONE;
        }
        Matcher number = NUMBER.matcher(plain(cell));
        if (!number.matches()) {
            return Clue.NONE;
        }
        String digits = number.group(3);
        int last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
        if (last < 0 || (number.group(4) == null && UNCLEAR.matcher(digits).matches())) {
            return last < 0 ? Clue.NONE : Clue.UNCLEAR;
        }
        boolean repeated = digits.indexOf(digits.charAt(last)) != last;
        return (digits.charAt(last) == ',') != repeated ? Clue.COMMA : Clue.POINT;
    }

    /** NaN for a missing value. */
    double read(Sheet sheet, int row, int column) {
        double value = readCommon(sheet.text(), sheet.start(row, column), sheet.end(row, column));
        if (value == INVALID) {
            value = readAny(sheet.cell(row, column));
        }
        if (Double.isInfinite(value)) {
            throw new MuskoxException(sheet.place(row) + ", column " + Text.quote(heading) + ": "
                    + Text.quote(sheet.cell(row, column)) + " is not a number"
                    + (isNumber(sheet.cell(row, column))
                            ? " in this column's unit, with " + Text.quote(String.valueOf(decimal))
                                    + " as the decimal mark"
                            : "")
                    + ". Correct the cell, or empty it.");
        }
        return value;
    }

    /** The fast path, for up to 15 digits, where one division is correctly rounded. It may give up with INVALID. */
    double readCommon(byte[] text, int from, int to) {
        boolean negative = from < to && text[from] == '-';
        int start = negative ? from + 1 : from;
        if (start == to) {
            return Double.NaN;
        }
        double shortNumber = to - start <= Long.BYTES && to >= Long.BYTES
                ? readWord(Words.at(text, to - Long.BYTES), to - start)
                : INVALID;
        if (shortNumber != INVALID) {
            return negative ? 0 - shortNumber : shortNumber;
        }
        long mantissa = 0;
        int digits = 0;
        int beforeMark = -1;
        int groupEnd = -1;
        for (int i = start; i < to; i++) {
            int c = text[i];
            if (c >= '0' && c <= '9') {
                mantissa = mantissa * 10 + (c - '0');
                digits++;
            } else if (c == decimal && beforeMark < 0) {
                beforeMark = digits;
            } else if (c == thousands
                    && beforeMark < 0
                    && (groupEnd < 0 ? mantissa > 0 && digits <= 3 : digits == groupEnd)) {
                groupEnd = digits + 3;
            } else {
                return INVALID;
            }
        }
        int whole = beforeMark < 0 ? digits : beforeMark;
        if (digits == 0 || digits > EXACT_DIGITS || (groupEnd >= 0 && whole != groupEnd)) {
            return INVALID;
        }
        return (double) (negative ? -mantissa : mantissa) / POWERS_OF_TEN[digits - whole];
    }

    /** The last {@code length} bytes of a word, if they are digits with at most one decimal mark. It has no loop to mispredict. */
    private double readWord(long word, int length) {
        long padding = (1L << (Byte.SIZE * (Long.BYTES - length))) - 1;
        long text = (word & ~padding) | (Words.ZEROS & padding);
        long mark = Words.matches(text, (byte) decimal);
        int decimals = 0;
        if (mark != 0) {
            int place = Long.numberOfTrailingZeros(mark) / Byte.SIZE;
            long before = (1L << (Byte.SIZE * place)) - 1;
            text = (text & (~before << Byte.SIZE)) | ((text & before) << Byte.SIZE) | '0';
            decimals = Long.BYTES - 1 - place;
        }
        return Words.allDigits(text) && (mark == 0 || length > 1)
                ? (double) Words.number(text) / POWERS_OF_TEN[decimals]
                : INVALID;
    }

    /** The slow path, which also knows exponents, units, brackets and other ways to write a minus. */
    double readAny(String cell) {
        if (isMissing(cell) || plain(cell).isEmpty()) {
            return Double.NaN;
        }
        Matcher number = NUMBER.matcher(plain(cell));
        if (!number.matches()) {
            return cell.equalsIgnoreCase("true") ? 1 : cell.equalsIgnoreCase("false") ? 0 : INVALID;
        }
        String digits = number.group(3);
        int mark = digits.indexOf(decimal);
        String whole = mark < 0 ? digits : digits.substring(0, mark);
        String fraction = mark < 0 ? "" : digits.substring(mark + 1);
        String signs = number.group(1) + number.group(2) + number.group(5);
        if (!groupedInThrees(whole)
                || fraction.indexOf('.') >= 0
                || fraction.indexOf(',') >= 0
                || signs.length() > 1
                || !unitFits(number.group(6))) {
            return INVALID;
        }
        return Double.parseDouble(signs + "0" + whole.replace(String.valueOf(thousands), "") + "." + fraction
                        + Objects.requireNonNullElse(number.group(4), ""))
                + 0.0;
    }

    private boolean groupedInThrees(String whole) {
        int first = whole.indexOf(thousands);
        return first < 0
                || (first >= 1
                        && first <= 3
                        && Integer.parseInt(whole.substring(0, first)) > 0
                        && (whole.length() - first) % 4 == 0
                        && IntStream.range(first, whole.length())
                                .allMatch(i -> (whole.charAt(i) == thousands) == ((i - first) % 4 == 0)));
    }

    /** A unit typed in a cell counts only if the heading has it too: "5 kW" under MW must not pass as 5. */
    private boolean unitFits(@Nullable String unit) {
        return unit == null
                || unit.equals("%")
                || ("_" + Names.slug(heading) + "_").contains("_" + Names.slug(unit) + "_");
    }

    private static String plain(String cell) {
        String text = BLANKS.matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC))
                .replaceAll("")
                .replace('−', '-')
                .replace('–', '-');
        return text.startsWith("(") && text.endsWith(")") ? "-" + text.substring(1, text.length() - 1) : text;
    }
}
