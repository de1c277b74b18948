package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.market.internal.read.Limits;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** Splits delimited text into cells in place, which is several times faster than a library that makes strings. */
public final class CsvParser {
    private static final int SAMPLE_BYTES = 1 << 18;
    private static final int SAMPLE_LINES = 100;
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");

    private final String source;
    private final byte[] text;
    private final byte separator;
    private final Sheet.Builder sheet;
    private int at;
    private int line = 1;

    private CsvParser(String source, byte[] text) {
        this.source = source;
        this.text = text;
        this.separator = (byte) separator(source, text);
        this.sheet = new Sheet.Builder(source);
    }

    /** Takes over the UTF-8 bytes. */
    public static Sheet parse(String source, byte[] text) {
        var parser = new CsvParser(source, text);
        while (parser.at < text.length) {
            parser.readRow();
        }
        return parser.sheet.build(text, parser.separator == ',');
    }

    /** The mark that most lines have. A comma comes last, since it also occurs inside numbers and dates. */
    private static char separator(String source, byte[] text) {
        String sample = new String(text, 0, Math.min(text.length, SAMPLE_BYTES), StandardCharsets.ISO_8859_1);
        if (sample.chars().limit(1000).filter(c -> c < '\t').count() > 50) {
            throw new MuskoxException(
                    source + " is not a text file, nor in another format that Muskox reads. Save it as CSV.");
        }
        List<String> lines = sample.lines()
                .filter(line -> !line.isBlank())
                .limit(SAMPLE_LINES)
                .map(line -> QUOTED.matcher(line).replaceAll(""))
                .toList();
        for (char candidate : new char[] {';', '\t'}) {
            long having =
                    lines.stream().filter(line -> line.indexOf(candidate) >= 0).count();
            if (having > 0
                    && 2 * having
                            > lines.stream()
                                    .filter(line -> line.indexOf(candidate) >= 0 || line.indexOf(',') >= 0)
                                    .count()) {
                return candidate;
            }
        }
        // ENTSO-E has a bar in the name of every zone.
        return sample.replaceAll("(BZN|CTA|CTY|MBA)\\|", "")
                                .chars()
                                .filter(c -> c == '|')
                                .count()
                        >= Math.max(1, lines.size())
                ? '|'
                : ',';
    }

    private void readRow() {
        int firstLine = line;
        int start = at;
        if (text[at] == '#') {
            skipUntil((byte) '\n');
            addTrimmed(start, at);
        } else {
            readCell();
            while (at < text.length && text[at] == separator && at - start <= Limits.LINE_BYTES) {
                at++;
                readCell();
            }
        }
        if (at - start > Limits.LINE_BYTES) {
            throw new MuskoxException(source + ", line " + firstLine + " is past the limit of 1 MB for a line.");
        }
        at += at + 1 < text.length && text[at] == '\r' && text[at + 1] == '\n' ? 2 : 1;
        sheet.endRow(firstLine);
        if (++line % 65_536 == 0) {
            Cancellation.check();
        }
    }

    private void readCell() {
        while (at < text.length && text[at] == ' ') {
            at++;
        }
        int start = at;
        if (at < text.length && text[at] == '"') {
            addTrimmed(start, unquote());
        } else {
            skipUntil(separator);
            addTrimmed(start, at);
        }
    }

    /** Moves a quoted cell's text to where its quote began, and returns its new end. */
    private int unquote() {
        int opened = line;
        int end = at++;
        while (true) {
            if (at == text.length) {
                throw new MuskoxException(
                        source + ", line " + opened + ": a quotation mark is never closed. The file may be cut short.");
            }
            if (text[at] == '"' && (++at == text.length || text[at] != '"')) {
                break;
            }
            line += text[at] == '\n' ? 1 : 0;
            text[end++] = text[at++];
        }
        int rest = at;
        skipUntil(separator);
        System.arraycopy(text, rest, text, end, at - rest);
        return end + at - rest;
    }

    private void skipUntil(byte stop) {
        int i = at;
        while (i < text.length && text[i] != stop && text[i] != '\n' && text[i] != '\r') {
            i++;
        }
        at = i;
    }

    private void addTrimmed(int from, int to) {
        int start = from;
        int end = to;
        while (start < end && (text[start] & 0xff) <= ' ') {
            start++;
        }
        while (end > start && (text[end - 1] & 0xff) <= ' ') {
            end--;
        }
        sheet.add(start, end);
    }
}
