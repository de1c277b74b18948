package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.Sizes;
import dev.muskox.arrays.internal.chunks.ChunkKeys;
import dev.muskox.arrays.internal.chunks.ChunkLayout;
import dev.muskox.arrays.internal.chunks.Shards;
import dev.muskox.arrays.internal.codec.BigEndianCodec;
import dev.muskox.arrays.internal.codec.Codec;
import dev.muskox.arrays.internal.codec.CodecChain;
import dev.muskox.arrays.internal.codec.TransposeCodec;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import java.util.ArrayList;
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
        Element element = Element.ofVersion3(array.path("data_type"));
        ChunkLayout layout = layout(
                array.path("codecs"),
                storedShape,
                keys(array.path("chunk_key_encoding")),
                element.type().size());

        JsonNode attributes = array.path("attributes");
        JsonNode names = array.hasNonNull("dimension_names")
                ? array.path("dimension_names")
                : attributes.path("_ARRAY_DIMENSIONS");
        List<String> dimensions =
                names.valueStream().map(name -> name.asText("")).toList();
        double missing = attributes.path("_FillValue").asDouble(Double.NaN);
        return new ArrayMetadata(
                shape, element, element.fill(array.path("fill_value")), missing, layout, dimensions, attributes, array);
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

    private static ChunkLayout layout(JsonNode codecs, int[] storedShape, ChunkKeys keys, int elementSize) {
        if (codecs.size() != 1 || !Json.name(codecs.path(0)).equals("sharding_indexed")) {
            return new ChunkLayout(storedShape, keys, chain(codecs, storedShape, elementSize), null);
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
        var shards = new Shards(
                counts,
                chain(options.path("index_codecs"), indexShape, Long.BYTES),
                options.path("index_location").asText("end").equals("end"));
        return new ChunkLayout(inner, keys, chain(options.path("codecs"), inner, elementSize), shards);
    }

    private static CodecChain chain(JsonNode codecs, int[] chunkShape, int elementSize) {
        int bytes = Sizes.bytes(chunkShape, elementSize);
        List<Codec> chain = new ArrayList<>();
        int[] shape = chunkShape;
        for (JsonNode codec : codecs) {
            JsonNode options = codec.path("configuration");
            switch (Json.name(codec)) {
                case "transpose" -> {
                    int[] order = options.path("order")
                            .valueStream()
                            .mapToInt(axis -> axis.asInt(-1))
                            .toArray();
                    var transpose = new TransposeCodec(shape, order, elementSize);
                    chain.add(transpose);
                    shape = transpose.encodedShape();
                }
                case "bytes" -> {
                    if (options.path("endian").asText().equals("big")) {
                        chain.add(new BigEndianCodec(elementSize));
                    }
                }
                case "sharding_indexed" ->
                    throw new MuskoxException("nested shards, and codecs around a shard, are not supported");
                default -> chain.add(CodecChain.compressor(Json.name(codec).replace("numcodecs.", "")));
            }
        }
        return new CodecChain(chain, bytes);
    }
}
