package dev.muskox.arrays;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Spells an {@link ArraySpec} as the metadata of either Zarr format. */
final class SpecDocuments {
    private static final List<String> SHUFFLES = List.of("noshuffle", "shuffle", "bitshuffle");

    private SpecDocuments() {}

    static ObjectNode attributes(ArraySpec spec, int version) {
        ObjectNode attributes = Json.object(spec.attributes);
        return version == 2 && (!spec.dimensions.isEmpty() || spec.shape.length == 0)
                ? attributes.set("_ARRAY_DIMENSIONS", Json.tree(spec.dimensions))
                : attributes;
    }

    static ObjectNode version2(ArraySpec spec) {
        if (spec.shards.length > 0) {
            throw new MuskoxException("Shards need Zarr format 3.");
        }
        List<ObjectNode> filters = new ArrayList<>(
                spec.element.type() == DataType.STRING ? List.of(Json.object(Map.of("id", "vlen-utf8"))) : List.of());
        Element element = spec.element;
        for (ZarrCodec codec : spec.codecs) {
            filters.add(settings(codec, element).put("id", codec.name));
            element = after(codec, element);
        }
        ObjectNode array = Json.object(Map.of(
                "zarr_format",
                2,
                "shape",
                spec.shape,
                "chunks",
                spec.chunks,
                "dtype",
                spec.element.numpyName(),
                "order",
                spec.fortranOrder ? "F" : "C",
                "dimension_separator",
                spec.separator.isEmpty() ? "." : spec.separator));
        array.set(
                "compressor", spec.codecs.isEmpty() || spec.codecs.getLast().isFilter() ? null : filters.removeLast());
        array.set("filters", filters.isEmpty() ? null : Json.tree(filters));
        // xarray takes a version 2 fill value for "missing", which would hide every real zero.
        boolean zero = spec.element.type() != DataType.STRING && spec.fill.get(0) == 0;
        return array.set("fill_value", zero && !spec.dimensions.isEmpty() ? null : fill(spec));
    }

    static ObjectNode version3(ArraySpec spec) {
        List<JsonNode> codecs = new ArrayList<>();
        if (spec.fortranOrder) {
            codecs.add(named(
                    "transpose",
                    Map.of(
                            "order",
                            IntStream.range(0, spec.shape.length)
                                    .map(d -> spec.shape.length - 1 - d)
                                    .toArray())));
        }
        Element element = spec.element.withBigEndian(false);
        for (ZarrCodec filter : spec.codecs.stream().filter(ZarrCodec::isFilter).toList()) {
            codecs.add(named("numcodecs." + filter.name, settings(filter, element)));
            element = after(filter, element);
        }
        codecs.add(
                element.type() == DataType.STRING
                        ? named("vlen-utf8", Map.of())
                        : named("bytes", Map.of("endian", spec.element.bigEndian() ? "big" : "little")));
        for (ZarrCodec codec :
                spec.codecs.stream().filter(codec -> !codec.isFilter()).toList()) {
            ObjectNode settings = settings(codec, element);
            if (codec.name.equals("blosc")) {
                settings.put("shuffle", SHUFFLES.get(settings.path("shuffle").asInt()))
                        .put("typesize", element.type().size());
            }
            codecs.add(
                    named((codec.name.matches("blosc|zstd|gzip|crc32c") ? "" : "numcodecs.") + codec.name, settings));
        }
        List<JsonNode> index =
                List.of(named("bytes", Map.of("endian", "little")), Json.object(Map.of("name", "crc32c")));
        boolean sharded = spec.shards.length > 0;
        ObjectNode array = Json.object(Map.of(
                "zarr_format",
                3,
                "node_type",
                "array",
                "shape",
                spec.shape,
                "attributes",
                attributes(spec, 3),
                "fill_value",
                fill(spec),
                "data_type",
                element(spec.element),
                "chunk_grid",
                named("regular", Map.of("chunk_shape", sharded ? spec.shards : spec.chunks)),
                "chunk_key_encoding",
                named("default", Map.of("separator", spec.separator.isEmpty() ? "/" : spec.separator)),
                "codecs",
                sharded
                        ? List.of(named(
                                "sharding_indexed",
                                Map.of(
                                        "chunk_shape",
                                        spec.chunks,
                                        "codecs",
                                        codecs,
                                        "index_codecs",
                                        index,
                                        "index_location",
                                        spec.indexAtStart ? "start" : "end")))
                        : codecs));
        return spec.dimensions.isEmpty() ? array : array.set("dimension_names", Json.tree(spec.dimensions));
    }

    private static Object element(Element element) {
        return element.timeUnit().isEmpty()
                ? element.type().toString()
                : named("numpy." + element.type(), Map.of("unit", element.timeUnit(), "scale_factor", 1));
    }

    /** Adds the settings that follow from the elements that the codec gets. */
    private static ObjectNode settings(ZarrCodec codec, Element element) {
        if ((codec.isFilter() && element.type() == DataType.STRING)
                || (codec.name.matches("bitround|quantize") && !element.type().isFloating())) {
            throw new MuskoxException("The filter " + codec.name + " does not suit " + element.type() + ".");
        }
        ObjectNode settings = Json.object(codec.settings);
        return switch (codec.name) {
            case "delta", "quantize", "fixedscaleoffset" -> settings.put("dtype", element.numpyName());
            case "shuffle" ->
                settings.put(
                        "elementsize",
                        element.type() == DataType.STRING ? 1 : element.type().size());
            default -> settings;
        };
    }

    private static Element after(ZarrCodec codec, Element element) {
        return codec.settings.get("astype") instanceof String stored ? Element.ofNumpy(stored) : element;
    }

    private static JsonNode fill(ArraySpec spec) {
        String text = spec.fill.toStrings().getFirst();
        return Json.tree(
                switch (spec.element.type()) {
                    case STRING -> text;
                    case BOOL -> Boolean.valueOf(text);
                    case FLOAT16, FLOAT32, FLOAT64 -> Double.isFinite(spec.fill.get(0)) ? Double.valueOf(text) : text;
                    default -> new BigInteger(text);
                });
    }

    /** zarr-java refuses a configuration, even an empty one, for a codec that has none. */
    private static JsonNode named(String name, Object configuration) {
        var node = Json.object(Map.of("name", name, "configuration", configuration));
        return node.path("configuration").isEmpty() ? node.without("configuration") : node;
    }
}
