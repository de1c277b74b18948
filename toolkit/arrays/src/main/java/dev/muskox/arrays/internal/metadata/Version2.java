package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.Sizes;
import dev.muskox.arrays.internal.chunks.ChunkKeys;
import dev.muskox.arrays.internal.chunks.ChunkLayout;
import dev.muskox.arrays.internal.codec.BigEndianCodec;
import dev.muskox.arrays.internal.codec.Codec;
import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.codec.TransposeCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a {@code .zarray} document: https://zarr-specs.readthedocs.io/en/latest/v2/v2.0.html. */
final class Version2 {
    private Version2() {}

    static ArrayMetadata parse(JsonNode array, JsonNode attributes) {
        long[] shape = Json.longs(array.path("shape"), "the shape", 0);
        int[] chunkShape = Json.chunkShape(array.path("chunks"), shape.length);
        Element element = Element.ofVersion2(array.path("dtype"));
        int size = element.type().size();

        List<Codec> codecs = new ArrayList<>();
        if (array.path("order").asText().equals("F")) {
            codecs.add(new TransposeCodec(
                    chunkShape,
                    IntStream.range(0, shape.length)
                            .map(d -> shape.length - 1 - d)
                            .toArray(),
                    size));
        }
        if (array.path("dtype").asText().startsWith(">")) {
            codecs.add(new BigEndianCodec(size));
        }
        array.path("filters")
                .forEach(filter ->
                        codecs.add(CodecChain.compressor(filter.path("id").asText())));
        if (array.hasNonNull("compressor")) {
            codecs.add(CodecChain.compressor(array.path("compressor").path("id").asText()));
        }

        var chunks = new CodecChain(codecs, Sizes.bytes(chunkShape, size));
        var layout = new ChunkLayout(
                chunkShape, new ChunkKeys("", array.path("dimension_separator").asText(".")), chunks, null);
        // xarray keeps CF's _FillValue as the fill value of a version 2 array. Zero is only zarr-python's default.
        JsonNode fill = array.path("fill_value");
        double missing = attributes
                .path("_FillValue")
                .asDouble(fill.isNumber() && fill.asDouble() != 0 ? fill.asDouble() : Double.NaN);
        List<String> dimensions = attributes
                .path("_ARRAY_DIMENSIONS")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
        return new ArrayMetadata(shape, element, element.fill(fill), missing, layout, dimensions, attributes, array);
    }
}
