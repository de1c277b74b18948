package dev.muskox.arrays.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How strings are spelt as bytes. Byte strings are taken as UTF-8. */
public interface TextCodec {
    byte[] encode(List<String> texts);

    List<String> decode(byte[] bytes, int count);

    /** numcodecs' vlen-utf8 and vlen-bytes: the count, then each string after its length, as little-endian int32. */
    TextCodec VARIABLE = new TextCodec() {
        @Override
        public byte[] encode(List<String> texts) {
            List<byte[]> all = texts.stream().map(text -> text.getBytes(UTF_8)).toList();
            byte[] bytes = new byte
                    [Math.toIntExact(
                            4 + all.stream().mapToLong(text -> 4L + text.length).sum())];
            ByteBuffer out =
                    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(all.size());
            all.forEach(text -> out.putInt(text.length).put(text));
            return bytes;
        }

        @Override
        public List<String> decode(byte[] bytes, int count) {
            ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
            DamagedDataException.unless(
                    bytes.length >= 4 && in.getInt() == count, "it does not hold one string for each element");
            List<String> texts = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                int length = in.remaining() >= 4 ? in.getInt() : -1;
                DamagedDataException.unless(length >= 0 && length <= in.remaining(), "a string runs past its end");
                texts.add(new String(bytes, in.position(), length, UTF_8));
                in.position(in.position() + length);
            }
            return texts;
        }
    };

    /** numcodecs' json2, for reading: nested lists of the elements, then their dtype and shape. */
    TextCodec JSON = new TextCodec() {
        @Override
        public byte[] encode(List<String> texts) {
            throw new MuskoxException("Arrays with the codec json2 can be read but not written.");
        }

        @Override
        public List<String> decode(byte[] bytes, int count) {
            try {
                JsonNode all = new ObjectMapper().readTree(bytes);
                return all.valueStream()
                        .limit(Math.max(0, all.size() - 2))
                        .flatMap(this::leaves)
                        .toList();
            } catch (IOException e) {
                throw new DamagedDataException("it is not valid JSON", e);
            }
        }

        private Stream<String> leaves(JsonNode node) {
            return node.isArray()
                    ? node.valueStream().flatMap(this::leaves)
                    : Stream.of(node.isTextual() ? node.asText() : node.toString());
        }
    };

    /** NumPy's {@code S7}, seven bytes, or {@code U7}, seven UTF-32 characters; both padded with zeros. */
    static TextCodec fixed(String numpyCode, boolean bigEndian) {
        boolean wide = numpyCode.startsWith("U");
        int width = Integer.parseInt(numpyCode.substring(1)) * (wide ? 4 : 1);
        Charset charset = !wide ? UTF_8 : bigEndian ? StandardCharsets.UTF_32BE : StandardCharsets.UTF_32LE;
        return new TextCodec() {
            @Override
            public byte[] encode(List<String> texts) {
                byte[] bytes = new byte[Sizes.bytes(new int[] {texts.size()}, width)];
                for (int i = 0; i < texts.size(); i++) {
                    byte[] text = texts.get(i).getBytes(charset);
                    if (text.length > width) {
                        throw new MuskoxException(
                                Text.quote(texts.get(i)) + " is too long for strings of type " + numpyCode + ".");
                    }
                    System.arraycopy(text, 0, bytes, i * width, text.length);
                }
                return bytes;
            }

            @Override
            public List<String> decode(byte[] bytes, int count) {
                DamagedDataException.unless(
                        bytes.length == (long) count * width, "it does not hold one string for each element");
                return IntStream.range(0, count)
                        .mapToObj(i -> unpadded(new String(bytes, i * width, width, charset)))
                        .toList();
            }
        };
    }

    private static String unpadded(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == 0) {
            end--;
        }
        return text.substring(0, end);
    }
}
