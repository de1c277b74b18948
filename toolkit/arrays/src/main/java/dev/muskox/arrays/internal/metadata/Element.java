package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.DataType;
import dev.muskox.core.MuskoxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An array's element type. The unit and its multiple apply to times only. */
public record Element(DataType type, String timeUnit, int timeScale) {
    private static final Pattern NUMPY = Pattern.compile("[<>|]([a-zA-Z]\\d)(?:\\[(\\d{0,9})(\\w+)])?");

    static Element ofVersion2(JsonNode dtype) {
        Matcher match = NUMPY.matcher(dtype.asText());
        DataType type = find(
                dtype, candidate -> match.matches() && candidate.numpyCode().equals(match.group(1)));
        if (match.group(3) == null) {
            return new Element(type, "", 1);
        }
        return new Element(type, match.group(3), match.group(2).isEmpty() ? 1 : Integer.parseInt(match.group(2)));
    }

    static Element ofVersion3(JsonNode dataType) {
        String name = Json.name(dataType).replace("numpy.", "");
        JsonNode options = dataType.path("configuration");
        return new Element(
                find(dataType, candidate -> candidate.toString().equals(name)),
                options.path("unit").asText(),
                options.path("scale_factor").asInt(1));
    }

    private static DataType find(JsonNode spelling, Predicate<DataType> matches) {
        return Stream.of(DataType.values())
                .filter(matches)
                .findFirst()
                .orElseThrow(() -> new MuskoxException("the data type " + spelling + " is not supported"));
    }

    /** The little-endian bytes of a fill value. No fill value reads as zero. */
    byte[] fill(JsonNode value) {
        ByteBuffer bits = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        return Arrays.copyOf(bits.putLong(bits(value)).array(), type.size());
    }

    private long bits(JsonNode value) {
        String text = value.asText();
        if (value.isNull() || value.isMissingNode()) {
            return 0;
        }
        if (text.equals("NaT")) {
            return Long.MIN_VALUE;
        }
        if (text.matches("0x\\p{XDigit}{1,16}")) {
            return Long.parseUnsignedLong(text.substring(2), 16);
        }
        if (!type.isFloating() && (value.isNumber() || value.isBoolean())) {
            return value.asLong();
        }
        if (!type.isFloating() || !(value.isNumber() || text.matches("NaN|[+-]?Infinity"))) {
            throw new MuskoxException("the fill value " + value + " does not suit " + type);
        }
        double number = Double.parseDouble(text);
        return switch (type) {
            case FLOAT16 -> Float.floatToFloat16((float) number);
            case FLOAT32 -> Float.floatToIntBits((float) number);
            default -> Double.doubleToLongBits(number);
        };
    }
}
