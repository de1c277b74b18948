package dev.muskox.market.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import dev.muskox.core.internal.text.Warnings;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns text in whatever encoding it was saved into UTF-8 without a byte-order mark. */
public final class Encodings {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Pattern XML_ENCODING = Pattern.compile("(?i)<\\?xml[^>]*encoding=.(?!utf)([a-z][\\w-]*)");
    private static final int SAMPLE = 8192;

    private Encodings() {}

    public static byte[] toUtf8(byte[] bytes) {
        Charset wide = Optional.ofNullable(wideEncoding(bytes))
                .or(() -> declaredInXml(bytes))
                .orElse(null);
        byte[] text = wide != null
                ? new String(bytes, wide).getBytes(UTF_8)
                : isUtf8(bytes) ? bytes : legacyText(bytes).getBytes(UTF_8);
        return startsWith(text, 0xef, 0xbb, 0xbf) ? Arrays.copyOfRange(text, 3, text.length) : text;
    }

    public static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> (bytes[i] & 0xff) == prefix[i]);
    }

    private static @Nullable Charset wideEncoding(byte[] bytes) {
        if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            return StandardCharsets.UTF_32;
        }
        if (startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        // Without a mark, UTF-16 shows in the zero half of each ASCII character.
        for (int zeroHalf = 0; zeroHalf < 2 && bytes.length >= 16; zeroHalf++) {
            int half = zeroHalf;
            if (IntStream.range(0, 16).allMatch(i -> (bytes[i] == 0) == (i % 2 == half))) {
                return half == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
            }
        }
        return null;
    }

    /** A declaration that the bytes do not bear out, as after a conversion to UTF-8, is ignored. */
    private static Optional<Charset> declaredInXml(byte[] bytes) {
        Matcher declared =
                XML_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 100), StandardCharsets.ISO_8859_1));
        return declared.lookingAt() && !isUtf8(bytes) && Charset.isSupported(declared.group(1))
                ? Optional.of(Charset.forName(declared.group(1)))
                : Optional.empty();
    }

    private static boolean isUtf8(byte[] bytes) {
        // Only headings are usually outside ASCII, so the plain end of the file needs no decoding.
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int end = bytes.length;
        while (end >= Long.BYTES && (in.getLong(end - Long.BYTES) & 0x8080808080808080L) == 0) {
            end -= Long.BYTES;
        }
        in.limit(end);
        CharsetDecoder decoder = UTF_8.newDecoder();
        CharBuffer scratch = CharBuffer.allocate(SAMPLE);
        CoderResult result;
        do {
            result = decoder.decode(in, scratch.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }

    /** Western text has lone accented letters, even amid UTF-8. Whole words outside ASCII mean another script. */
    private static String legacyText(byte[] bytes) {
        byte[] sample = Arrays.copyOf(bytes, Math.min(bytes.length, SAMPLE));
        if (new String(sample, UTF_8).contains("\ufffd".repeat(3))) {
            CharsetMatch guess =
                    new CharsetDetector().setText(wordsOutsideAscii(sample)).detect();
            if (guess != null && Charset.isSupported(guess.getName())) {
                Warnings.warn("A file is not in UTF-8, and " + guess.getName()
                        + " is only a guess. If its column names look wrong, save it as UTF-8.");
                return new String(bytes, Charset.forName(guess.getName()));
            }
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, WESTERN));
        }
        return out.flip().toString();
    }

    /** The numbers of a market file would drown the few words that tell the encoding. */
    private static byte[] wordsOutsideAscii(byte[] sample) {
        Matcher words = Pattern.compile("(?:[\\x80-\\xff][\\x40-\\xff]?){1,100}")
                .matcher(new String(sample, StandardCharsets.ISO_8859_1));
        return words.results()
                .map(word -> word.group() + " ")
                .collect(Collectors.joining())
                .repeat(4)
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}
