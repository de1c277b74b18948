package dev.muskox.arrays.internal.icechunk;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One snapshot of an Icechunk repository, seen as the keys of a Zarr 3 store. Later commits do not change it. */
public final class IcechunkStore implements Store {
    private static final String DOCUMENT = "zarr.json";
    private static final Pattern CHUNK_KEY = Pattern.compile("(?:(.*)/)?c((?:[/.]\\d{1,9})*)");
    private static final int NODE_ID_BYTES = 8;
    // Field numbers, by the schema's tables: Snapshot, NodeSnapshot, ArrayNodeData, and then ChunkRef.
    private static final int NODES = 2;
    private static final int PATH = 1;
    private static final int USER_DATA = 2;
    private static final int NODE_TYPE = 3;
    private static final int NODE_DATA = 4;
    private static final int MANIFESTS = 2;
    private static final int INLINE = 1;
    private static final int OFFSET = 2;
    private static final int LENGTH = 3;
    private static final int CHUNK_ID = 4;

    /** Bytes that are at hand, or else a range of an object. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Place(byte @Nullable [] bytes, String object, long offset, long length) {}

    private final Repository repository;
    private final String snapshot;
    private final Map<String, FlatTable> nodes = new HashMap<>();
    private final Map<String, SoftReference<FlatTable>> manifests = new ConcurrentHashMap<>();

    private IcechunkStore(Repository repository, String id) {
        this.repository = repository;
        snapshot = "snapshots/" + id;
        FlatTable root = repository.read(snapshot, Repository.SNAPSHOT);
        repository.guarded(snapshot, () -> {
            root.tables(NODES).forEach(node -> nodes.put(node.text(PATH).replaceFirst("^/", ""), node));
            return nodes;
        });
    }

    /** Empty if there is no repository. */
    public static Optional<Store> open(Store files, String version) {
        var repository = new Repository(files);
        return repository.resolve(version).map(id -> new IcechunkStore(repository, id));
    }

    private Optional<Place> find(String key) {
        return repository.guarded(snapshot, () -> {
            if (key.equals(DOCUMENT) || key.endsWith("/" + DOCUMENT)) {
                return Optional.ofNullable(nodes.get(key.replaceFirst("/?zarr\\.json$", "")))
                        .map(node -> atHand(document(node)));
            }
            Matcher parts = CHUNK_KEY.matcher(key);
            FlatTable node = parts.matches() ? nodes.get(Objects.requireNonNullElse(parts.group(1), "")) : null;
            return node == null || node.unsignedByte(NODE_TYPE) != 1
                    ? Optional.empty()
                    : chunk(
                            node,
                            Stream.of(parts.group(2).split("[/.]", -1))
                                    .skip(1)
                                    .mapToInt(Integer::parseInt)
                                    .toArray());
        });
    }

    /** Commits do not keep consolidated metadata current. */
    private byte[] document(FlatTable node) {
        try {
            ObjectNode document = Json.read(node.bytes(USER_DATA), ObjectNode.class);
            document.remove("consolidated_metadata");
            return Json.write(document);
        } catch (IOException e) {
            throw repository.damaged(snapshot);
        }
    }

    private static Place atHand(byte[] bytes) {
        return new Place(bytes, "", 0, bytes.length);
    }

    private Optional<Place> chunk(FlatTable node, int[] index) {
        for (FlatTable pointer : node.table(NODE_DATA).tables(MANIFESTS)) {
            int[] extents = pointer.integers(1, 2);
            if (IntStream.range(0, index.length)
                    .allMatch(d -> index[d] >= extents[2 * d] && index[d] < extents[2 * d + 1])) {
                String key = "manifests/" + Repository.name(pointer.struct(0, Repository.ID_BYTES));
                byte[] id = node.struct(0, NODE_ID_BYTES);
                return repository.guarded(
                        key,
                        () -> manifest(key).tables(1).stream()
                                .filter(array -> Arrays.equals(array.struct(0, NODE_ID_BYTES), id))
                                .findFirst()
                                .flatMap(array -> search(array.tables(1), index))
                                .map(this::place));
            }
        }
        return Optional.empty();
    }

    /** Threads that want the same manifest wait for one download. */
    private FlatTable manifest(String key) {
        var held = new AtomicReference<FlatTable>();
        manifests.compute(key, (_, known) -> {
            held.set(Objects.requireNonNullElseGet(
                    known == null ? null : known.get(), () -> repository.read(key, Repository.MANIFEST)));
            return new SoftReference<>(held.get());
        });
        return Objects.requireNonNull(held.get());
    }

    private static Optional<FlatTable> search(List<FlatTable> references, int[] index) {
        for (int low = 0, high = references.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            int order = Arrays.compare(references.get(middle).integers(0, 1), index);
            if (order == 0) {
                return Optional.of(references.get(middle));
            }
            low = order < 0 ? middle + 1 : low;
            high = order < 0 ? high : middle;
        }
        return Optional.empty();
    }

    private Place place(FlatTable reference) {
        if (reference.has(INLINE)) {
            return atHand(reference.bytes(INLINE));
        }
        if (!reference.has(CHUNK_ID)) {
            throw new MuskoxException(
                    this + " has virtual chunks, which point to files elsewhere. Muskox does not follow them.");
        }
        Objects.checkFromIndexSize(reference.number(OFFSET), reference.number(LENGTH), Long.MAX_VALUE);
        return new Place(
                null,
                "chunks/" + Repository.name(reference.struct(CHUNK_ID, Repository.ID_BYTES)),
                reference.number(OFFSET),
                reference.number(LENGTH));
    }

    @Override
    public Optional<byte[]> get(String key, long offset, int length) {
        return find(key).map(place -> {
            long start = Math.clamp(offset < 0 ? place.length() + offset : offset, 0, place.length());
            int count = (int) Math.min(length, place.length() - start);
            return place.bytes() != null
                    ? Store.slice(place.bytes(), offset, length)
                    : count == 0
                            ? new byte[0]
                            : repository
                                    .store
                                    .get(place.object(), place.offset() + start, count)
                                    .orElseThrow(() -> repository.missing(place.object()));
        });
    }

    @Override
    public List<String> children(String path) {
        return Store.children(
                nodes.keySet().stream().map(node -> Store.join(node, DOCUMENT)).toList(), path);
    }

    @Override
    public Optional<String> stamp(String key) {
        return find(key)
                .map(place -> place.bytes() != null
                        ? CacheFolder.key(Arrays.toString(place.bytes()))
                        : place.object() + "@" + place.offset());
    }

    @Override
    public String identity() {
        return repository.store.identity();
    }

    @Override
    public int connections() {
        return repository.store.connections();
    }

    @Override
    public long downloaded() {
        return repository.store.downloaded();
    }

    @Override
    public String format(int version) {
        return "Zarr 3 in Icechunk, at " + snapshot.replace("s/", " ");
    }

    @Override
    public String toString() {
        return repository.store.toString();
    }
}
