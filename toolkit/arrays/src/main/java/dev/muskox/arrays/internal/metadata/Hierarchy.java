package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.internal.store.DeniedException;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The metadata documents of a store's groups and arrays. It reads consolidated ones where it can, and keeps them current. */
public final class Hierarchy {
    private static final String VERSION_3 = "zarr.json";
    private static final String CONSOLIDATED = "consolidated_metadata";
    private static final Set<String> NAMES = Set.of(VERSION_3, ".zarray", ".zgroup", ".zattrs");

    private final Store store;
    /** Documents under the keys that they have as files. */
    private final Map<String, Optional<JsonNode>> documents = new ConcurrentHashMap<>();
    /** The format of the consolidated metadata, or 0. */
    private int consolidated;
    /** Some servers say "forbidden" for what does not exist, so a refusal counts only if nothing else is found. */
    private volatile @Nullable DeniedException denied;

    public Hierarchy(Store store) {
        this.store = store;
        Optional<JsonNode> root = document(VERSION_3);
        JsonNode all = root.map(node -> node.path(CONSOLIDATED))
                .or(() -> probe(".zmetadata"))
                .orElse(MissingNode.getInstance())
                .path("metadata");
        all.forEachEntry(
                (key, node) -> documents.put(root.isPresent() ? key + "/" + VERSION_3 : key, Optional.of(node)));
        consolidated = !all.isObject() ? 0 : root.isPresent() ? 3 : 2;
    }

    public Store store() {
        return store;
    }

    public String location(String path) {
        return path.isEmpty() ? store.toString() : store + "/" + path;
    }

    public synchronized boolean isConsolidated() {
        return consolidated != 0;
    }

    public MuskoxException notFound(String path, String kind) {
        if (denied != null && !isArray(path) && groupVersion(path).isEmpty()) {
            return Objects.requireNonNull(denied);
        }
        return new MuskoxException(location(path) + " is not a Zarr " + kind + ": it has no .z" + kind
                + ", and no zarr.json of " + (kind.equals("array") ? "an array" : "a group")
                + ". Check the path, and that hidden files were copied.");
    }

    public Optional<Integer> groupVersion(String path) {
        return version3(path, "group")
                .map(_ -> 3)
                .or(() -> version2(path, ".zgroup").map(_ -> 2));
    }

    public boolean isArray(String path) {
        return version3(path, "array").or(() -> version2(path, ".zarray")).isPresent();
    }

    public JsonNode attributes(String path) {
        return node3(path)
                .map(node -> node.path("attributes"))
                .or(() -> version2(path, ".zattrs"))
                .filter(JsonNode::isObject)
                .orElseGet(() -> Json.object(Map.of()));
    }

    /** The names directly below a group that may be arrays or groups. */
    public List<String> members(String path) {
        String prefix = Store.join(path, "");
        Stream<String> known = documents.entrySet().stream()
                .filter(entry -> entry.getValue().isPresent() && entry.getKey().startsWith(prefix))
                .map(entry -> entry.getKey().substring(prefix.length()));
        Stream<String> listed =
                isConsolidated() && store.connections() > 1 ? Stream.empty() : store.children(path).stream();
        return Stream.concat(known, listed)
                .filter(name -> name.indexOf('/') > 0 && !name.startsWith("."))
                .map(name -> name.substring(0, name.indexOf('/')))
                .distinct()
                .sorted()
                .toList();
    }

    public Optional<ArrayMetadata> array(String path) {
        return version3(path, "array")
                .or(() -> version2(path, ".zarray"))
                .map(array -> parse(path, array, attributes(path), "open"));
    }

    private ArrayMetadata parse(String path, JsonNode array, JsonNode attributes, String verb) {
        try {
            return array.has("node_type") ? Version3.parse(array) : Version2.parse(array, attributes);
        } catch (MuskoxException e) {
            throw new MuskoxException("Cannot " + verb + " " + location(path) + ": " + e.getMessage() + ".", e);
        }
    }

    public void createGroup(String path, int version) {
        put(
                Store.join(path, version == 2 ? ".zgroup" : VERSION_3),
                Json.object(
                        version == 2
                                ? Map.of("zarr_format", 2)
                                : Map.of("zarr_format", 3, "node_type", "group", "attributes", Map.of())));
    }

    /** The array's own document goes last, so that it never exists without its attributes. */
    public void createArray(String path, JsonNode array, JsonNode attributes) {
        int version = parse(path, array, attributes, "create").version();
        if (version == 2) {
            put(Store.join(path, ".zattrs"), attributes);
        }
        put(Store.join(path, version == 2 ? ".zarray" : VERSION_3), array);
    }

    public synchronized void putAttributes(String path, int version, Map<String, ?> values) {
        ObjectNode merged = Json.object(attributes(path)).setAll(Json.object(values));
        put(
                Store.join(path, version == 2 ? ".zattrs" : VERSION_3),
                version == 2 ? merged : Json.object(node3(path).orElseThrow()).set("attributes", merged));
    }

    public synchronized ArrayMetadata putShape(String path, long[] shape) {
        String key = Store.join(path, node3(path).isPresent() ? VERSION_3 : ".zarray");
        put(key, Json.object(document(key).orElseThrow()).set("shape", Json.tree(shape)));
        return array(path).orElseThrow();
    }

    public synchronized void consolidate() {
        store.requireWritable();
        documents.clear();
        consolidated = 0;
        load("");
        consolidated = groupVersion("").orElseThrow(() -> notFound("", "group"));
        writeConsolidated();
    }

    private void load(String path) {
        NAMES.forEach(name -> document(Store.join(path, name)));
        if (groupVersion(path).isPresent()) {
            members(path).forEach(member -> load(Store.join(path, member)));
        }
    }

    private synchronized void put(String key, JsonNode document) {
        store.requireWritable();
        store.put(key, Json.write(document), true);
        if (consolidated != 0) {
            // Another handle may have changed the store since this one was opened.
            documents.putAll(new Hierarchy(store).documents);
        }
        documents.put(key, Optional.of(document));
        if (consolidated != 0) {
            writeConsolidated();
        }
    }

    private void writeConsolidated() {
        Map<String, JsonNode> all = new TreeMap<>();
        documents.forEach((key, document) -> document.filter(
                        _ -> !key.equals(VERSION_3) && key.endsWith(VERSION_3) == (consolidated == 3))
                .ifPresent(node -> all.put(key.replace("/" + VERSION_3, ""), node)));
        if (consolidated == 2) {
            store.put(".zmetadata", Json.write(Map.of("zarr_consolidated_format", 1, "metadata", all)), true);
        } else {
            JsonNode root = Json.object(node3("").orElseThrow())
                    .set(
                            CONSOLIDATED,
                            Json.object(Map.of("kind", "inline", "must_understand", false, "metadata", all)));
            store.put(VERSION_3, Json.write(root), true);
            documents.put(VERSION_3, Optional.of(root));
        }
    }

    private Optional<JsonNode> version3(String path, String type) {
        return node3(path).filter(node -> node.path("node_type").asText().equals(type));
    }

    /** Below a version 2 group nothing is version 3, which spares a request for each array. */
    private Optional<JsonNode> node3(String path) {
        return !path.isEmpty()
                        && document(VERSION_3).isEmpty()
                        && document(".zgroup").isPresent()
                ? Optional.empty()
                : document(Store.join(path, VERSION_3));
    }

    private Optional<JsonNode> version2(String path, String name) {
        return node3(path).isPresent() ? Optional.empty() : document(Store.join(path, name));
    }

    private Optional<JsonNode> document(String key) {
        Optional<JsonNode> known = documents.get(key);
        if (known == null) {
            known = probe(key);
            documents.put(key, known);
        }
        return known;
    }

    private Optional<JsonNode> probe(String key) {
        try {
            return Json.read(store, key);
        } catch (DeniedException e) {
            denied = e;
            return Optional.empty();
        }
    }
}
