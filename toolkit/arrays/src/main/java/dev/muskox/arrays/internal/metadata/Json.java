package dev.muskox.arrays.internal.metadata;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/** Zarr's JSON documents, in which Python also writes a bare NaN. */
public final class Json {
    private static final int LARGEST_DOCUMENT = 64 << 20;
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
            .build();

    private Json() {}

    static Optional<JsonNode> read(Store store, String key) {
        return bytes(store, key).map(bytes -> {
            try {
                JsonNode document = MAPPER.readTree(bytes);
                if (!document.isObject()) {
                    throw new MuskoxException(store + "/" + key + " is damaged: it holds no JSON object.");
                }
                return document;
            } catch (IOException e) {
                String reason = e instanceof JacksonException json && json.getLocation() != null
                        ? " at line " + json.getLocation().getLineNr()
                        : "";
                throw new MuskoxException(store + "/" + key + " is damaged: it is not valid JSON" + reason + ".", e);
            }
        });
    }

    public static Map<String, Object> toMap(JsonNode object) {
        return object.isObject()
                ? Collections.unmodifiableMap(
                        MAPPER.convertValue(object, new TypeReference<LinkedHashMap<String, Object>>() {}))
                : Map.of();
    }

    private static Optional<byte[]> bytes(Store store, String key) {
        try {
            return store.get(key, LARGEST_DOCUMENT);
        } catch (DamagedDataException e) {
            throw new MuskoxException(store + "/" + key + " is past the limit of 64 MB for metadata.", e);
        }
    }

    public static byte[] write(Object value) {
        return tree(value).toPrettyString().getBytes(UTF_8);
    }

    /** Reads back a record that {@link #tree} spelt. */
    public static <T> T read(byte[] json, Class<T> type) throws IOException {
        return MAPPER.readValue(json, type);
    }

    /** A copy as JSON. */
    public static JsonNode tree(Object value) {
        try {
            return MAPPER.valueToTree(value);
        } catch (IllegalArgumentException e) {
            throw new MuskoxException("Attributes must be strings, numbers, booleans, or lists and maps of them.", e);
        }
    }

    /** A copy of a map or an object, which may be changed. */
    public static ObjectNode object(Object value) {
        return (ObjectNode) tree(value);
    }

    /** A list of whole numbers, each at least {@code least}. */
    static long[] longs(JsonNode list, String what, long least) {
        if (!list.isArray()
                || !list.valueStream()
                        .allMatch(n -> n.isIntegralNumber() && n.canConvertToLong() && n.asLong() >= least)) {
            throw new MuskoxException(what + " must be a list of whole numbers from " + least + " up");
        }
        return list.valueStream().mapToLong(JsonNode::asLong).toArray();
    }

    /** A chunk shape with one length for each of {@code rank} dimensions. */
    static int[] chunkShape(JsonNode list, int rank) {
        long[] lengths = longs(list, "the chunk shape", 1);
        if (lengths.length != rank || LongStream.of(lengths).anyMatch(length -> length > Sizes.LARGEST)) {
            throw new MuskoxException("the chunk shape " + list + " does not suit " + Text.count(rank, "dimension"));
        }
        return LongStream.of(lengths).mapToInt(length -> (int) length).toArray();
    }

    /** Zarr 3 names an extension by a bare string or by an object with a name. */
    static String name(JsonNode extension) {
        return extension.isTextual()
                ? extension.asText()
                : extension.path("name").asText();
    }
}
