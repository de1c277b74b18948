package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.muskox.arrays.internal.codec.ChainBuilder;
import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.layout.ChunkKeys;
import dev.muskox.arrays.internal.layout.ChunkLayout;
import dev.muskox.arrays.internal.layout.Shards;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.List;
import java.util.stream.IntStream;

/** Reads an array's {@code zarr.json}: https://zarr-specs.readthedocs.io/en/latest/v3/core/index.html. */
final class Version3 {
    private Version3() {}

    static ArrayMetadata parse(JsonNode array) {
        long[] shape = Json.longs(array.path("shape"), "the shape", 0);
        JsonNode grid = array.path("chunk_grid");
        if (!Json.name(grid).equals("regular")) {
            throw new MuskoxException("the chunk grid " + Text.quote(Json.name(grid)) + " is not supported");
        }
        if (!array.path("storage_transformers").isEmpty()) {
            throw new MuskoxException("storage transformers are not supported");
        }
        int[] storedShape = Json.chunkShape(grid.path("configuration").path("chunk_shape"), shape.length);
        Element element = element(array.path("data_type"));
        ChunkLayout layout = layout(array.path("codecs"), storedShape, keys(array.path("chunk_key_encoding")), element);

        JsonNode attributes = array.path("attributes");
        JsonNode names = array.hasNonNull("dimension_names")
                ? array.path("dimension_names")
                : attributes.path("_ARRAY_DIMENSIONS");
        List<String> dimensions =
                names.valueStream().map(name -> name.asText("")).toList();
        double[] missing = ArrayMetadata.missing(element, attributes, MissingNode.getInstance());
        JsonNode fill = array.path("fill_value");
        String fillText =
                element.fillText(fill, Json.name(array.path("data_type")).endsWith("bytes"));
        return new ArrayMetadata(
                3, shape, element, element.fill(fill), fillText, missing, layout, dimensions, attributes, array);
    }

    private static ChunkKeys keys(JsonNode encoding) {
        JsonNode separator = encoding.path("configuration").path("separator");
        return switch (Json.name(encoding)) {
            case "default" -> new ChunkKeys("c", separator.asText("/"));
            case "v2" -> new ChunkKeys("", separator.asText("."));
            default ->
                throw new MuskoxException(
                        "the chunk key encoding " + Text.quote(Json.name(encoding)) + " is not supported");
        };
    }

    private static ChunkLayout layout(JsonNode codecs, int[] storedShape, ChunkKeys keys, Element element) {
        if (codecs.size() != 1 || !Json.name(codecs.path(0)).equals("sharding_indexed")) {
            return new ChunkLayout(storedShape, keys, chain(codecs, storedShape, element), null);
        }
        JsonNode options = codecs.path(0).path("configuration");
        int[] inner = Json.chunkShape(options.path("chunk_shape"), storedShape.length);
        int[] counts = new int[inner.length];
        for (int d = 0; d < inner.length; d++) {
            if (storedShape[d] % inner[d] != 0) {
                throw new MuskoxException("the inner chunks do not divide the shard");
            }
            counts[d] = storedShape[d] / inner[d];
        }
        int[] indexShape =
                IntStream.concat(IntStream.of(counts), IntStream.of(2)).toArray();
        CodecChain inside = chain(options.path("codecs"), inner, element);
        var shards = new Shards(
                counts,
                chain(options.path("index_codecs"), indexShape, Element.of(DataType.UINT64)),
                options.path("index_location").asText("end").equals("end"),
                inside.mostStoredBytes());
        return new ChunkLayout(inner, keys, inside, shards);
    }

    private static CodecChain chain(JsonNode codecs, int[] chunkShape, Element element) {
        var chain = new ChainBuilder(element, chunkShape);
        for (JsonNode codec : codecs) {
            JsonNode options = codec.path("configuration");
            switch (Json.name(codec)) {
                case "transpose" ->
                    chain.transpose(options.path("order")
                            .valueStream()
                            .mapToInt(axis -> axis.asInt(-1))
                            .toArray());
                case "bytes" -> chain.bytes(options.path("endian").asText().equals("big"));
                case "sharding_indexed" ->
                    throw new MuskoxException("nested shards, and codecs around a shard, are not supported");
                default -> chain.add(Json.name(codec).replace("numcodecs.", ""), options);
            }
        }
        return chain.build();
    }

    private static Element element(JsonNode dataType) {
        String name = Json.name(dataType).replace("numpy.", "");
        JsonNode options = dataType.path("configuration");
        return switch (name) {
            case "variable_length_bytes", "bytes" -> Element.of(DataType.STRING);
            case "fixed_length_utf32" ->
                Element.ofNumpy("U" + options.path("length_bytes").asInt() / 4);
            case "null_terminated_bytes" ->
                Element.ofNumpy("S" + options.path("length_bytes").asInt());
            default ->
                new Element(
                        Element.find(name, candidate -> candidate.toString().equals(name)),
                        false,
                        options.path("unit").asText(),
                        options.path("scale_factor").asInt(1),
                        "");
        };
    }
}
