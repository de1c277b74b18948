package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the metadata of a store's arrays, in consolidated metadata where there is some, else beside each array. */
public final class Hierarchy {
    private final Store store;
    private final JsonNode attributes;
    /** The consolidated documents, under the keys that they would have as files. */
    private final Map<String, JsonNode> consolidated;

    private Hierarchy(Store store, JsonNode attributes, Map<String, JsonNode> consolidated) {
        this.store = store;
        this.attributes = attributes;
        this.consolidated = consolidated;
    }

    public static Hierarchy unconsolidated(Store store) {
        return new Hierarchy(store, MissingNode.getInstance(), Map.of());
    }

    public static Hierarchy ofGroup(Store store) {
        Map<String, JsonNode> documents = new TreeMap<>();
        Optional<JsonNode> root = Json.read(store, "zarr.json").filter(node -> !isArray(node));
        if (root.isPresent()) {
            root.get()
                    .path("consolidated_metadata")
                    .path("metadata")
                    .forEachEntry((path, node) -> documents.put(path + "/zarr.json", node));
            return new Hierarchy(store, root.get().path("attributes"), documents);
        }
        Json.read(store, ".zmetadata").ifPresent(all -> all.path("metadata").forEachEntry(documents::put));
        Hierarchy found = new Hierarchy(store, MissingNode.getInstance(), documents);
        if (found.document(".zgroup").isEmpty()) {
            throw new MuskoxException(store + " is not a Zarr group: it has no .zgroup, and no zarr.json of a group."
                    + " Name the store's top folder, and check that hidden files were copied.");
        }
        return new Hierarchy(store, found.document(".zattrs").orElse(MissingNode.getInstance()), documents);
    }

    public Store store() {
        return store;
    }

    public JsonNode attributes() {
        return attributes;
    }

    public List<String> arrayNames() {
        Stream<String> listed = consolidated.keySet().stream()
                .filter(key -> key.contains("/"))
                .map(key -> key.substring(0, key.indexOf('/')));
        return Stream.concat(listed, store.children().stream())
                .distinct()
                .filter(name -> version3(name).isPresent()
                        || document(name + "/.zarray").isPresent())
                .sorted()
                .toList();
    }

    public Optional<ArrayMetadata> array(String path) {
        Optional<JsonNode> version3 = version3(path);
        if (version3.isPresent()) {
            return Optional.of(parse(path, () -> Version3.parse(version3.get())));
        }
        return document(Store.join(path, ".zarray")).map(array -> {
            JsonNode attrs = document(Store.join(path, ".zattrs")).orElse(MissingNode.getInstance());
            return parse(path, () -> Version2.parse(array, attrs));
        });
    }

    private ArrayMetadata parse(String path, Supplier<ArrayMetadata> parser) {
        try {
            return parser.get();
        } catch (MuskoxException e) {
            throw new MuskoxException(
                    "Cannot open " + store + (path.isEmpty() ? "" : "/" + path) + ": " + e.getMessage() + ".", e);
        }
    }

    private Optional<JsonNode> version3(String path) {
        return document(Store.join(path, "zarr.json")).filter(Hierarchy::isArray);
    }

    private static boolean isArray(JsonNode document) {
        return document.path("node_type").asText().equals("array");
    }

    private Optional<JsonNode> document(String key) {
        return Optional.ofNullable(consolidated.get(key)).or(() -> Json.read(store, key));
    }
}
