package dev.muskox.internal.kernel;

import java.util.Arrays;

/** Finds its way in Java that is still being typed, and so cannot be parsed. */
final class CellText {
    private CellText() {}

    /** The same length, with blanks for comments and for what is between quotes. */
    static String codeOnly(String source) {
        char[] code = source.toCharArray();
        int at = 0;
        while (at < code.length) {
            int end = endOfText(source, at);
            if (end > at) {
                Arrays.fill(code, at, Math.min(end, code.length), ' ');
            }
            at = Math.max(end, at + 1);
        }
        return new String(code);
    }

    /** Where the contents of the string that is open at the cursor begin, or -1. */
    static int openString(String source, int cursor) {
        String before = source.substring(0, cursor);
        int at = 0;
        while (at < cursor) {
            int end = endOfText(before, at);
            if (end > cursor && before.charAt(at) == '"' && !before.startsWith("\"\"\"", at)) {
                return at + 1;
            }
            at = Math.max(end, at + 1);
        }
        return -1;
    }

    /** The innermost "(" that follows a name and is open at the cursor, or -1. It takes the result of {@link #codeOnly}. */
    static int openCall(String code, int cursor) {
        int depth = 0;
        for (int at = cursor - 1; at >= 0; at--) {
            if (code.charAt(at) == ')') {
                depth++;
            } else if (code.charAt(at) == '(' && depth > 0) {
                depth--;
            } else if (code.charAt(at) == '(' && code.substring(0, at).strip().matches("(?s).*[\\w>]")) {
                return at;
            }
        }
        return -1;
    }

    /** The end of the comment or literal that starts here, which is beyond the source if it is left open. */
    private static int endOfText(String source, int start) {
        if (source.startsWith("//", start)) {
            return after(source, start + 2, "\n", false);
        } else if (source.startsWith("/*", start)) {
            return after(source, start + 2, "*/", false);
        } else if (source.startsWith("\"\"\"", start)) {
            return after(source, start + 3, "\"\"\"", true);
        } else if (source.charAt(start) == '"' || source.charAt(start) == '\'') {
            return Math.min(
                    after(source, start + 1, source.substring(start, start + 1), true),
                    after(source, start + 1, "\n", false));
        }
        return start;
    }

    private static int after(String source, int from, String closing, boolean hasEscapes) {
        int at = from;
        while (at < source.length() && !source.startsWith(closing, at)) {
            at += hasEscapes && source.charAt(at) == '\\' ? 2 : 1;
        }
        return at + closing.length();
    }
}
