package dev.muskox.market.internal.sheet;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.market.internal.read.Limits;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Splits delimited text into cells in place, which is several times faster than a library that makes strings. */
public final class CsvParser {
    private static final int SAMPLE_BYTES = 1 << 15;
    private static final int SHARED_FROM_BYTES = 1 << 20;
    private static final int SAMPLE_LINES = 100;
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");

    /** A spreadsheet's error in a row's first cell must not pass for a comment, or the row would go in silence. */
    private static final Pattern ERROR_CELL = Pattern.compile("#([A-Z/0]+[!?]|N/A|NV|#{4,})[,;\\t|]");

    private final String source;
    private final byte[] text;
    private final byte separator;
    private final Sheet.Builder sheet;
    private int at;
    private int line = 1;

    private CsvParser(String source, byte[] text, byte separator) {
        this.source = source;
        this.text = text;
        this.separator = separator;
        this.sheet = new Sheet.Builder(source);
    }

    /** Takes over the UTF-8 bytes. */
    public static Sheet parse(String source, byte[] text) {
        byte separator = (byte) separator(source, text);
        int[] cuts = cuts(text);
        List<CsvParser> parts = Parallel.map(
                cuts.length - 1, part -> new CsvParser(source, text, separator).read(cuts[part], cuts[part + 1]));
        CsvParser first = parts.getFirst();
        for (CsvParser next : parts.subList(1, parts.size())) {
            first.sheet.append(next.sheet, first.line - 1);
            first.line += next.line - 1;
        }
        return first.sheet.build(text, separator == ',');
    }

    /** Line starts that share a large text among the cores. Quotes may hide a line break, so text with any stays whole. */
    private static int[] cuts(byte[] text) {
        int parts = text.length < SHARED_FROM_BYTES || hasQuote(text)
                ? 1
                : Runtime.getRuntime().availableProcessors();
        return IntStream.rangeClosed(0, parts)
                .map(part -> {
                    int cut = (int) ((long) text.length * part / parts);
                    while (cut > 0 && cut < text.length && text[cut - 1] != '\n') {
                        cut++;
                    }
                    return cut;
                })
                .toArray();
    }

    private static boolean hasQuote(byte[] text) {
        long found = 0;
        for (int i = 0; i < text.length; i += Long.BYTES) {
            found |= Words.matches(Words.at(text, Math.min(i, text.length - Long.BYTES)), (byte) '"');
        }
        return found != 0;
    }

    private CsvParser read(int from, int to) {
        for (at = from; at < Math.min(to, from + SAMPLE_BYTES); ) {
            readRow();
        }
        // The first part's sheet takes in all the others.
        sheet.expectGrowth(1.05 * (from == 0 ? text.length : to - from) / Math.max(1, at - from));
        while (at < to) {
            readRow();
        }
        return this;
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
        if (text[at] == '#'
                && !ERROR_CELL
                        .matcher(new String(text, at, Math.min(12, text.length - at), StandardCharsets.ISO_8859_1))
                        .lookingAt()) {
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
            long number =
                    1 + IntStream.range(0, start).filter(i -> text[i] == '\n').count();
            throw new MuskoxException(source + ", line " + number + " is past the limit of 1 MB for a line.");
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
        // Eight bytes at a time: a byte that is the stop, or a control character, gets its high bit set.
        for (; i + Long.BYTES <= text.length; i += Long.BYTES) {
            long word = Words.at(text, i);
            long found = Words.matches(word, stop) | Words.below(word, '\r' + 1);
            if (found != 0) {
                i += Long.numberOfTrailingZeros(found) / Byte.SIZE;
                break;
            }
        }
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
