package dev.muskox.atoms.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Walks JSON that is nearly all numbers, as Python writes it, and parses those in place. Jackson's fast parser takes twice as long. */
final class JsonNumbers {
    private static final String INVALID = "it is not valid JSON, or has no number where one belongs";

    private static final long[] WHOLE_POWERS =
            LongStream.iterate(1, power -> 10 * power).limit(19).toArray();
    private static final int LOOK_AHEAD = 40;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ZEROS = 0x3030303030303030L;

    /** Must take or skip the key's value. */
    interface Member {
        void read(String key) throws IOException;
    }

    private byte[] text = {};
    private int at;
    private int end;
    private double[] found = new double[1 << 10];

    void start(ByteBuffer document) {
        text = document.array();
        at = document.arrayOffset();
        end = at + document.limit();
    }

    /** The next character after any white space. */
    int peek() throws IOException {
        while (at < end && text[at] <= ' ') {
            at++;
        }
        require(at < end);
        return text[at];
    }

    boolean accept(char mark) throws IOException {
        boolean there = peek() == mark;
        at += there ? 1 : 0;
        return there;
    }

    void expect(char mark) throws IOException {
        require(accept(mark));
    }

    private static void require(boolean sound) throws IOException {
        if (!sound) {
            throw new IOException(INVALID);
        }
    }

    void forEachKey(Member member) throws IOException {
        expect('{');
        if (!accept('}')) {
            do {
                member.read(key());
            } while (accept(','));
            expect('}');
        }
    }

    /** With its colon. */
    String key() throws IOException {
        require(peek() == '"');
        int start = at;
        skipText();
        String key = new String(text, start + 1, at - start - 2, UTF_8);
        expect(':');
        return key.indexOf('\\') < 0 ? key : new ObjectMapper().readValue('"' + key + '"', String.class);
    }

    private void skipText() throws IOException {
        at++;
        while (at < end && text[at] != '"') {
            at += text[at] == '\\' ? 2 : 1;
        }
        require(at++ < end);
    }

    void skip() throws IOException {
        int depth = 0;
        do {
            switch (peek()) {
                case '"' -> skipText();
                case '[', '{' -> {
                    depth++;
                    at++;
                }
                case ']', '}' -> {
                    require(--depth >= 0);
                    at++;
                }
                case ',' -> at++;
                default -> {
                    do {
                        at++;
                    } while (at < end && !endsWord(text[at]));
                }
            }
        } while (depth > 0);
    }

    private static boolean endsWord(byte letter) {
        return letter == ','
                || letter == ']'
                || letter == '}'
                || letter <= ' '
                || letter == '"'
                || letter == '['
                || letter == '{';
    }

    /** A number, or lists of them to any depth. True is 1 and false 0. */
    double[] numbers() throws IOException {
        int count = 0;
        int depth = 0;
        do {
            while (accept('[')) {
                depth++;
            }
            if (depth == 0 || peek() != ']') {
                found = count == found.length ? Arrays.copyOf(found, 2 * count) : found;
                found[count++] = number();
                while (depth > 0
                        && count < found.length
                        && at + 2 < end
                        && text[at] == ','
                        && text[at + 1] == ' '
                        && text[at + 2] > ' '
                        && text[at + 2] <= '9') {
                    at += 2;
                    found[count++] = number();
                }
            }
            while (depth > 0 && accept(']')) {
                depth--;
            }
            require(depth == 0 || accept(','));
        } while (depth > 0);
        return Arrays.copyOf(found, count);
    }

    /** Signs and lengths are random, so the usual number passes without a branch on either. */
    private double number() throws IOException {
        int start = at;
        if (start + LOOK_AHEAD > text.length) {
            return word();
        }
        int minus = ((text[start] ^ '-') - 1) >>> 31;
        long first = (long) LONGS.get(text, start + minus) - ZEROS;
        int whole = digitsIn(first);
        int next = start + minus + whole;
        long digits = valueOf(first, whole);
        int decimals = 0;
        if (text[next] == '.') {
            for (int part = 0; part < 3 && decimals == 8 * part; part++) {
                long more = (long) LONGS.get(text, next + 1 + decimals) - ZEROS;
                int count = digitsIn(more);
                digits = WHOLE_POWERS[count] * digits + valueOf(more, count);
                decimals += count;
            }
            next += 1 + decimals;
        }
        double value = whole > 0 && whole + decimals <= 18 && next < end && endsWord(text[next])
                ? quotient(digits, (double) WHOLE_POWERS[decimals])
                : Double.NaN;
        if (Double.isNaN(value)) {
            return word();
        }
        at = next;
        return Double.longBitsToDouble(Double.doubleToRawLongBits(value) | ((long) minus << 63));
    }

    /** How many of these eight characters, less '0', are digits before any that is not. */
    private static int digitsIn(long eight) {
        return Long.numberOfTrailingZeros((eight | (eight + 0x7676767676767676L)) & 0x8080808080808080L) >>> 3;
    }

    private static long valueOf(long eight, int count) {
        long aligned = (eight << (32 - 4 * count)) << (32 - 4 * count);
        long pairs = (10 * aligned + (aligned >>> 8)) & 0x00ff00ff00ff00ffL;
        long fours = (100 * pairs + (pairs >>> 16)) & 0x0000ffff0000ffffL;
        return (10_000 * fours + (fours >>> 32)) & 0xffffffffL;
    }

    private double word() throws IOException {
        int start = at;
        while (at < end && !endsWord(text[at])) {
            at++;
        }
        String word = new String(text, start, at - start, UTF_8);
        try {
            return word.equals("true") ? 1 : word.equals("false") ? 0 : Double.parseDouble(word);
        } catch (NumberFormatException e) {
            throw new IOException(INVALID, e);
        }
    }

    /** Correctly rounded, by a division and its exact remainder, or NaN if it is too near the middle of two doubles to tell. */
    private static double quotient(long whole, double power) {
        double rounded = (double) whole;
        double rough = rounded / power;
        double rest = (Math.fma(-rough, power, rounded) + (double) (whole - (long) rounded)) / power;
        double above = rough + rest * (1 + 1e-9);
        return above == rough + rest * (1 - 1e-9) ? above : Double.NaN;
    }
}
