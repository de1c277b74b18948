package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.muskox.arrays.internal.codec.ChainBuilder;
import dev.muskox.arrays.internal.layout.ChunkKeys;
import dev.muskox.arrays.internal.layout.ChunkLayout;
import dev.muskox.arrays.internal.values.Element;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a {@code .zarray} document: https://zarr-specs.readthedocs.io/en/latest/v2/v2.0.html. */
final class Version2 {
    private Version2() {}

    static ArrayMetadata parse(JsonNode array, JsonNode attributes) {
        long[] shape = Json.longs(array.path("shape"), "the shape", 0);
        int[] chunkShape = Json.chunkShape(array.path("chunks"), shape.length);
        Element element =
                Element.ofNumpy(array.path("dtype").asText(array.path("dtype").toString()));

        var chain = new ChainBuilder(element, chunkShape);
        if (array.path("order").asText().equals("F")) {
            chain.transpose(IntStream.range(0, shape.length)
                    .map(d -> shape.length - 1 - d)
                    .toArray());
        }
        chain.bytes(element.bigEndian());
        array.path("filters").forEach(filter -> chain.add(filter.path("id").asText(), filter));
        if (array.hasNonNull("compressor")) {
            chain.add(array.path("compressor").path("id").asText(), array.path("compressor"));
        }

        var layout = new ChunkLayout(
                chunkShape, new ChunkKeys("", array.path("dimension_separator").asText(".")), chain.build(), null);
        // xarray keeps CF's _FillValue as the fill value of a version 2 array. Zero is only zarr-python's default.
        JsonNode fill = array.path("fill_value");
        double[] missing =
                ArrayMetadata.missing(element, attributes, fill.asDouble() == 0 ? MissingNode.getInstance() : fill);
        List<String> dimensions = attributes
                .path("_ARRAY_DIMENSIONS")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
        return new ArrayMetadata(
                2,
                shape,
                element,
                element.fill(fill),
                element.fillText(fill, false),
                missing,
                layout,
                dimensions,
                attributes,
                array);
    }
}
