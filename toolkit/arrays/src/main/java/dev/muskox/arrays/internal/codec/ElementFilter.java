package dev.muskox.arrays.internal.codec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import java.util.OptionalLong;

/** numcodecs' filters that map each element to one element, perhaps of another type: https://numcodecs.readthedocs.io/en/stable/filter/. */
record ElementFilter(Element decoded, Element encoded, Step forward, Step back) implements Codec {
    /** Sets element {@code i} of {@code to}. Elements are visited in order. */
    interface Step {
        void apply(Values from, Values to, int i);
    }

    private static final Step COPY = (from, to, i) -> to.set(i, from, i);

    static ElementFilter of(String name, JsonNode settings, Element incoming) {
        Element decoded = type(settings, name.equals("astype") ? "decode_dtype" : "dtype", incoming);
        Element encoded = type(settings, name.equals("astype") ? "encode_dtype" : "astype", decoded);
        return switch (name) {
            case "delta" ->
                new ElementFilter(
                        decoded,
                        encoded,
                        (from, to, i) -> combine(decoded, to, i, from, from, -1),
                        (from, to, i) -> combine(decoded, to, i, from, to, 1));
            case "fixedscaleoffset" ->
                scaled(
                        decoded,
                        encoded,
                        settings.path("offset").asDouble(),
                        settings.path("scale").asDouble(1));
            case "quantize" -> {
                double scale = Math.pow(2, Math.ceil(settings.path("digits").asInt() * Math.log(10) / Math.log(2)));
                yield new ElementFilter(
                        decoded,
                        encoded,
                        (from, to, i) -> to.setDouble(i, Math.rint(scale * from.getDouble(i)) / scale),
                        COPY);
            }
            case "bitround" ->
                new ElementFilter(
                        decoded,
                        decoded,
                        (from, to, i) -> to.setDouble(
                                i,
                                rounded(
                                        from.getDouble(i),
                                        settings.path("keepbits").asInt())),
                        COPY);
            default -> new ElementFilter(decoded, encoded, COPY, COPY);
        };
    }

    private static Element type(JsonNode settings, String key, Element otherwise) {
        Element element =
                settings.hasNonNull(key) ? Element.ofNumpy(settings.path(key).asText()) : otherwise;
        if (element.type() == DataType.STRING) {
            throw new MuskoxException("a filter for numbers does not suit strings");
        }
        return element;
    }

    /** Element i of {@code from}, plus or minus the one before it in {@code earlier}. */
    private static void combine(Element type, Values to, int i, Values from, Values earlier, int sign) {
        if (i == 0) {
            to.set(i, from, i);
        } else if (type.type().isFloating()) {
            to.setDouble(i, from.getDouble(i) + sign * earlier.getDouble(i - 1));
        } else {
            // NumPy subtracts booleans by "differs", and adds them by "or", so this does too.
            to.setLong(i, from.getLong(i) + sign * earlier.getLong(i - 1));
        }
    }

    private static ElementFilter scaled(Element decoded, Element encoded, double offset, double scale) {
        Step forward = (from, to, i) -> {
            double stored = Math.rint((from.getDouble(i) - offset) * scale);
            to.setDouble(i, stored);
            if (!encoded.type().isFloating() && to.getDouble(i) != stored) {
                throw new MuskoxException(from.getDouble(i) + " does not fit " + encoded.type() + " with the offset "
                        + offset + " and the scale " + scale + ". The fill value must fit too.");
            }
        };
        return new ElementFilter(
                decoded, encoded, forward, (from, to, i) -> to.setDouble(i, from.getDouble(i) / scale + offset));
    }

    /** To the nearest value with that many bits after the leading one, ties to even. */
    private static double rounded(double value, int bits) {
        int shift = Math.min(bits, 52) - Math.getExponent(value);
        return Double.isFinite(value) ? Math.scalb(Math.rint(Math.scalb(value, shift)), -shift) : value;
    }

    @Override
    public byte[] encode(byte[] bytes) {
        return map(bytes, decoded, encoded, forward);
    }

    @Override
    public byte[] decode(byte[] bytes, int limit) {
        DamagedDataException.unless(
                (long) (bytes.length / encoded.type().size()) * decoded.type().size() <= limit,
                "it is longer than its shape allows");
        return map(bytes, encoded, decoded, back);
    }

    private static byte[] map(byte[] bytes, Element from, Element to, Step step) {
        var source = new Values(from.type(), bytes, from.bigEndian());
        byte[] result =
                new byte[Sizes.bytes(new int[] {source.size()}, to.type().size())];
        var target = new Values(to.type(), result, to.bigEndian());
        for (int i = 0; i < source.size(); i++) {
            step.apply(source, target, i);
        }
        return result;
    }

    @Override
    public OptionalLong encodedSize(long decodedSize) {
        return OptionalLong.of(
                decodedSize / decoded.type().size() * encoded.type().size());
    }
}
