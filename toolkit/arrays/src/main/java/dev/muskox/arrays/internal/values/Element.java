package dev.muskox.arrays.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An array's element type.
 *
 * @param timeUnit for times, NumPy's unit, of which one step is {@code timeScale}; otherwise empty
 * @param fixedText for strings of a fixed length, NumPy's code such as U7 or S7; otherwise empty
 */
public record Element(DataType type, boolean bigEndian, String timeUnit, int timeScale, String fixedText) {
    private static final Pattern NUMPY = Pattern.compile("([<>|=]?)([a-zA-Z]\\d{0,6})(?:\\[(\\d{0,9})(\\w+)])?");

    public static Element of(DataType type) {
        return new Element(type, false, type.numpyCode().matches("[mM]8") ? "ns" : "", 1, "");
    }

    /** From a dtype such as {@code <f4}, or a name such as float32. */
    public static Element ofNumpy(String dtype) {
        Matcher match = NUMPY.matcher(dtype);
        if (!match.matches()) {
            return of(find(dtype, candidate -> candidate.toString().equals(dtype)));
        }
        boolean fixedText = match.group(2).matches("[US][1-9]\\d*");
        DataType type = fixedText
                ? DataType.STRING
                : find(dtype, candidate -> candidate.numpyCode().equals(match.group(2)));
        String scale = Objects.requireNonNullElse(match.group(3), "");
        return new Element(
                type,
                match.group(1).equals(">"),
                Objects.requireNonNullElse(match.group(4), ""),
                scale.isEmpty() ? 1 : Integer.parseInt(scale),
                fixedText ? match.group(2) : "");
    }

    public static DataType find(String spelling, Predicate<DataType> matches) {
        return Stream.of(DataType.values())
                .filter(matches)
                .findFirst()
                .orElseThrow(() -> new MuskoxException("the data type " + Text.quote(spelling) + " is not supported"));
    }

    public Element withBigEndian(boolean big) {
        return new Element(type, big, timeUnit, timeScale, fixedText);
    }

    public String numpyName() {
        return (type.size() == 1 || type == DataType.STRING ? "|" : bigEndian ? ">" : "<")
                + type.numpyCode()
                + (timeUnit.isEmpty() ? "" : "[" + timeUnit + "]");
    }

    /** The little-endian bytes of a fill value. No fill value reads as zero. */
    public byte[] fill(JsonNode value) {
        byte[] bytes = new byte[type.size()];
        String text = value.asText();
        if (value.isNull() || value.isMissingNode() || type == DataType.STRING) {
            return bytes;
        }
        if (text.matches("0x\\p{XDigit}{1,16}|NaT")) {
            long bits = text.equals("NaT") ? Long.MIN_VALUE : Long.parseUnsignedLong(text.substring(2), 16);
            return Arrays.copyOf(
                    ByteBuffer.allocate(Long.BYTES)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putLong(bits)
                            .array(),
                    bytes.length);
        }
        if (!type.isFloating() && (value.isNumber() || value.isBoolean())) {
            new Values(type, bytes, false).setLong(0, value.asLong());
        } else if (type.isFloating() && (value.isNumber() || text.matches("NaN|[+-]?Infinity"))) {
            new Values(type, bytes, false).setDouble(0, Double.parseDouble(text));
        } else {
            throw new MuskoxException("the fill value " + value + " does not suit " + type);
        }
        return bytes;
    }

    /** The fill value of strings. Byte strings have theirs in base64. */
    public String fillText(JsonNode value, boolean bytes) {
        String text = value.isTextual() && type == DataType.STRING ? value.asText() : "";
        boolean packed =
                (bytes || fixedText.startsWith("S")) && text.length() % 4 == 0 && text.matches("[A-Za-z\\d+/]*={0,2}");
        return packed ? new String(Base64.getDecoder().decode(text), UTF_8).replace("\0", "") : text;
    }
}
