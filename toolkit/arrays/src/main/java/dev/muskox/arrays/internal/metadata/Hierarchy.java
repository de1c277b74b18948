package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.internal.store.DeniedException;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The metadata documents of a store's groups and arrays. It reads consolidated ones where it can, and keeps them current. */
public final class Hierarchy {
    private static final String VERSION_3 = "zarr.json";
    private static final String CONSOLIDATED = "consolidated_metadata";
    private static final Set<String> NAMES = Set.of(VERSION_3, ".zarray", ".zgroup", ".zattrs");

    /** Threads take turns here, since a file's lock belongs to the whole process. */
    private static final Map<String, ReentrantLock> TURNS = new ConcurrentHashMap<>();

    private final Store store;
    /** Documents under the keys that they have as files. */
    private final Map<String, Optional<JsonNode>> documents = new ConcurrentHashMap<>();
    /** The format of the consolidated metadata, or 0. */
    private volatile int consolidated;
    /** Held while a change runs. */
    private Store.@Nullable Lock lock;
    /** Some servers say "forbidden" for what does not exist, so a refusal counts only if nothing else is found. */
    private volatile @Nullable DeniedException denied;

    public Hierarchy(Store store) {
        this.store = store;
        reload();
    }

    private void reload() {
        documents.clear();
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

    public boolean isConsolidated() {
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

    /**
     * Runs a change while no other handle or process makes one anywhere in the store, and with the metadata as it is now.
     *
     * @param path the group or array that changes, whose own documents count over any consolidated copy
     */
    public <T> T changing(String path, Supplier<T> change) {
        store.requireWritable();
        synchronized (this) {
            if (lock != null) {
                return change.get();
            }
            Store top = topmost(store);
            ReentrantLock turn = TURNS.computeIfAbsent(top.lockName(), _ -> new ReentrantLock());
            try {
                turn.lockInterruptibly();
            } catch (InterruptedException e) {
                throw Cancellation.interrupted();
            }
            try (Store.Lock held = top.lock()) {
                lock = held;
                reload();
                if (consolidated != 0) {
                    NAMES.stream().map(name -> Store.join(path, name)).forEach(key -> documents.put(key, probe(key)));
                }
                return change.get();
            } finally {
                lock = null;
                turn.unlock();
            }
        }
    }

    /** The group that a store lies in, which may hold a consolidated copy of its metadata. */
    private static Optional<Store.Parent> enclosingGroup(Store inner) {
        // A draft beside a group's members is not one of them.
        return inner.parent().filter(parent -> !parent.name().startsWith(".")).filter(parent -> {
            try {
                return parent.store()
                        .stamp(VERSION_3)
                        .or(() -> parent.store().stamp(".zgroup"))
                        .isPresent();
            } catch (DeniedException notOurs) {
                return false;
            }
        });
    }

    private static Store topmost(Store inner) {
        return enclosingGroup(inner).map(parent -> topmost(parent.store())).orElse(inner);
    }

    public void createGroup(String path, int version) {
        changing(path, () -> {
            // Two writers may both make the groups on the way to their arrays.
            if (groupVersion(path).isEmpty()) {
                requireNew(path);
                put(
                        Store.join(path, version == 2 ? ".zgroup" : VERSION_3),
                        Json.object(
                                version == 2
                                        ? Map.of("zarr_format", 2)
                                        : Map.of("zarr_format", 3, "node_type", "group", "attributes", Map.of())));
            }
            return this;
        });
    }

    /** The array's own document goes last, so that it never exists without its attributes. */
    public void createArray(String path, JsonNode array, JsonNode attributes) {
        int version = parse(path, array, attributes, "create").version();
        changing(path, () -> {
            requireNew(path);
            if (version == 2) {
                put(Store.join(path, ".zattrs"), attributes);
            }
            put(Store.join(path, version == 2 ? ".zarray" : VERSION_3), array);
            return this;
        });
    }

    private void requireNew(String path) {
        if (isArray(path) || groupVersion(path).isPresent()) {
            throw new MuskoxException(location(path) + " exists already.");
        }
    }

    public void putAttributes(String path, int version, Map<String, ?> values) {
        changing(path, () -> {
            ObjectNode merged = Json.object(attributes(path)).setAll(Json.object(values));
            put(
                    Store.join(path, version == 2 ? ".zattrs" : VERSION_3),
                    version == 2
                            ? merged
                            : Json.object(node3(path).orElseThrow(() -> notFound(path, "array")))
                                    .set("attributes", merged));
            return this;
        });
    }

    public ArrayMetadata putShape(String path, long[] shape) {
        return changing(path, () -> {
            String key = Store.join(path, node3(path).isPresent() ? VERSION_3 : ".zarray");
            put(key, Json.object(document(key).orElseThrow()).set("shape", Json.tree(shape)));
            return array(path).orElseThrow();
        });
    }

    public void consolidate() {
        changing("", () -> {
            documents.clear();
            consolidated = 0;
            load("");
            consolidated = groupVersion("").orElseThrow(() -> notFound("", "group"));
            writeConsolidated();
            return this;
        });
    }

    private void load(String path) {
        NAMES.forEach(name -> document(Store.join(path, name)));
        if (groupVersion(path).isPresent()) {
            members(path).forEach(member -> load(Store.join(path, member)));
        }
    }

    private void put(String key, JsonNode document) {
        Objects.requireNonNull(lock).requireHeld();
        store.put(key, Json.write(document), true);
        record(key, document);
    }

    /** In every consolidated copy from here up. */
    private void record(String key, JsonNode document) {
        documents.put(key, Optional.of(document));
        if (consolidated != 0) {
            writeConsolidated();
        }
        enclosingGroup(store)
                .ifPresent(parent -> new Hierarchy(parent.store()).record(Store.join(parent.name(), key), document));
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
