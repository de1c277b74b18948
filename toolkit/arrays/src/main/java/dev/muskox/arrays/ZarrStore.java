package dev.muskox.arrays;

import dev.muskox.arrays.internal.icechunk.IcechunkStore;
import dev.muskox.arrays.internal.locate.Locations;
import dev.muskox.arrays.internal.metadata.Hierarchy;
import dev.muskox.arrays.internal.store.MemoryStore;
import dev.muskox.arrays.internal.store.RemoteOptions;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.store.ZipStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.web.WebClient;
import java.io.NotSerializableException;
import java.io.Serial;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where Zarr data lies: a folder, a zip file, memory, or an http(s)://, s3:// or gs:// address. A NetCDF file or an
 * Icechunk repository reads as if it were a store. Folders, memory and S3 can be written.
 *
 * {@snippet :
 * ZarrArray array = zarr("data.zarr").createArray(ArraySpec.of(DataType.FLOAT32, 1000, 1000).chunks(100, 100));
 * LabelledArray rain = zarr("gs://bucket/climate.zarr").group().variable("pr");
 * }
 */
public final class ZarrStore implements Serializable {
    private final String location;
    private final RemoteOptions options;
    private final @Nullable Store memory;
    private final String version;

    private ZarrStore(String location, RemoteOptions options, @Nullable Store memory, String version) {
        this.version = version;
        this.location = location;
        this.options = options;
        this.memory = memory;
    }

    /** Nothing is read or written yet. A path may go on inside a store, as in {@code data.zip/group/array}. */
    public static ZarrStore at(String location) {
        return new ZarrStore(location, RemoteOptions.DEFAULT, null, "");
    }

    public static ZarrStore at(Path location) {
        return at(location.toString());
    }

    public static ZarrStore inMemory() {
        return new ZarrStore("memory", RemoteOptions.DEFAULT, new MemoryStore(), "");
    }

    /** The server for s3:// or gs://, such as {@code https://<account>.r2.cloudflarestorage.com}. */
    public ZarrStore endpoint(String url) {
        return with(new RemoteOptions(
                WebClient.address(url, "The endpoint").toString(),
                options.anonymous(),
                options.patience(),
                options.cacheBytes(),
                options.environment()));
    }

    /** Sends no credentials to S3, even if some are set. */
    public ZarrStore anonymous() {
        return with(new RemoteOptions(
                options.endpoint(), true, options.patience(), options.cacheBytes(), options.environment()));
    }

    /** The longest wait for one reply; a minute by default. */
    public ZarrStore timeout(Duration limit) {
        return with(options.withPatience(options.patience().withTimeout(limit)));
    }

    /** How often a request that fails in passing is tried again; five times by default. */
    public ZarrStore retries(int count) {
        return with(options.withPatience(options.patience().withRetries(count)));
    }

    /** How much disk all downloaded chunks may take; 2,000 by default, and 0 for no cache. */
    public ZarrStore cacheMegabytes(long megabytes) {
        if (megabytes < 0) {
            throw new MuskoxException("The cache's size cannot be negative.");
        }
        return with(new RemoteOptions(
                options.endpoint(),
                options.anonymous(),
                options.patience(),
                1_000_000 * megabytes,
                options.environment()));
    }

    /** For an Icechunk repository: a branch, a tag or a snapshot's id; "main" by default. */
    public ZarrStore version(String name) {
        return new ZarrStore(location, options, memory, name);
    }

    ZarrStore with(RemoteOptions changed) {
        return new ZarrStore(location, changed, memory, version);
    }

    /** Opens the group that is here. */
    public ZarrGroup group() {
        return open(ZarrGroup::open);
    }

    /** Opens the array that is here. */
    public ZarrArray array() {
        return open((hierarchy, path) ->
                ZarrArray.open(hierarchy, path).orElseThrow(() -> hierarchy.notFound(path, "array")));
    }

    /** Whether what is here is an array and not a group. */
    public boolean isArray() {
        return open(Hierarchy::isArray);
    }

    /** Icechunk is looked for only where there is no plain Zarr, which spares other stores the requests. */
    private <T> T open(BiFunction<Hierarchy, String, T> work) {
        Locations.Found found = find(true);
        var plain = new Hierarchy(found.store());
        boolean isZarr = plain.groupVersion(found.path()).isPresent() || plain.isArray(found.path());
        if (isZarr && !version.isEmpty()) {
            throw new MuskoxException(location() + " is plain Zarr, which has no versions.");
        }
        return work.apply(
                isZarr
                        ? plain
                        : IcechunkStore.open(found.store(), version.isEmpty() ? "main" : version)
                                .map(Hierarchy::new)
                                .orElse(plain),
                found.path());
    }

    /** Makes an empty Zarr 3 group. Nothing that exists is ever replaced. */
    public ZarrGroup createGroup() {
        return createGroup(3);
    }

    /** Makes an empty group of Zarr format 2 or 3. */
    public ZarrGroup createGroup(int version) {
        var hierarchy = new Hierarchy(emptyStore());
        hierarchy.createGroup("", ArraySpec.checkedVersion(version));
        return ZarrGroup.open(hierarchy, "");
    }

    /** Makes an array that holds its fill value everywhere. */
    public ZarrArray createArray(ArraySpec spec) {
        return ZarrArray.create(new Hierarchy(emptyStore()), "", spec, 3);
    }

    /** Makes an array with these values. */
    public ZarrArray createArray(NdArray values) {
        return createArray(ArraySpec.like(values)).write(values);
    }

    /** Packs the whole store into a zip file, atomically. */
    public void saveAsZip(String file) {
        open((hierarchy, path) -> {
            if (hierarchy.store() instanceof IcechunkStore) {
                throw new MuskoxException(
                        location() + " is an Icechunk repository, which cannot be packed as a Zarr store.");
            }
            ZipStore.pack(hierarchy.store(), path, UserPaths.of(file));
            return file;
        });
    }

    private Store emptyStore() {
        Store store = find(false).store();
        store.requireWritable();
        if (!store.children("").isEmpty()) {
            throw new MuskoxException(store + " is not empty. Open it, delete it, or choose another place.");
        }
        return store;
    }

    private Locations.Found find(boolean mustExist) {
        return memory != null ? new Locations.Found(memory, "") : Locations.find(location, options, mustExist);
    }

    /** The same store, whatever the working folder. */
    public ZarrStore absolute() {
        return memory != null || UserPaths.asAddress(location).contains("://")
                ? this
                : new ZarrStore(
                        UserPaths.of(location).toAbsolutePath().normalize().toString(), options, null, version);
    }

    @Serial
    private Object writeReplace() throws NotSerializableException {
        if (memory != null) {
            throw new NotSerializableException("a Zarr store in memory");
        }
        return new Address(
                absolute().location,
                options.endpoint(),
                options.anonymous(),
                options.patience(),
                options.cacheBytes(),
                version);
    }

    /** What another process gets. It takes credentials from its own environment. */
    private record Address(
            String location,
            String endpoint,
            boolean anonymous,
            WebClient.Patience patience,
            long cacheBytes,
            String version)
            implements Serializable {
        @Serial
        private Object readResolve() {
            return new ZarrStore(
                    location,
                    new RemoteOptions(endpoint, anonymous, patience, cacheBytes, System::getenv),
                    null,
                    version);
        }
    }

    /** The location as it was given, less any password or query. */
    public String location() {
        return Secrets.plainLocation(location);
    }

    @Override
    public String toString() {
        return "Zarr store " + location();
    }
}
