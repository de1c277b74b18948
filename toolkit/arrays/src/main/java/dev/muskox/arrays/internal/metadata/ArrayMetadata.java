package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.layout.ChunkLayout;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.internal.values.Values;
import dev.muskox.arrays.types.DataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

/**
 * What an array's metadata says, whichever Zarr version wrote it.
 *
 * @param fill one element, little-endian
 * @param fillText the fill value of an array of strings
 * @param missingValues the numbers that mark a missing value by the CF conventions
 * @param source the document as it was read
 */
@SuppressWarnings("ArrayRecordComponent")
public record ArrayMetadata(
        int version,
        long[] shape,
        Element element,
        byte[] fill,
        String fillText,
        double[] missingValues,
        ChunkLayout layout,
        List<String> dimensions,
        JsonNode attributes,
        JsonNode source) {
    /** Each candidate as the element type rounds it, so that it equals the stored values that it marks. */
    static double[] missing(Element element, JsonNode attributes, JsonNode alsoMissing) {
        return Stream.of(attributes.path("_FillValue"), attributes.path("missing_value"), alsoMissing)
                .flatMap(node -> node.isArray() ? node.valueStream() : Stream.of(node))
                .mapToDouble(node -> node.isNumber() ? node.asDouble() : packedDouble(node.asText()))
                .filter(Double::isFinite)
                .map(value -> element.type().isFloating() ? rounded(value, element.type()) : value)
                .toArray();
    }

    /** In Zarr 3, xarray writes a floating _FillValue as the base64 of a little-endian double. */
    private static double packedDouble(String text) {
        return text.matches("[A-Za-z\\d+/]{11}=")
                ? ByteBuffer.wrap(Base64.getDecoder().decode(text))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .getDouble()
                : Double.NaN;
    }

    private static double rounded(double value, DataType type) {
        var one = new Values(type, new byte[type.size()], false);
        one.setDouble(0, value);
        return one.getDouble(0);
    }
}
