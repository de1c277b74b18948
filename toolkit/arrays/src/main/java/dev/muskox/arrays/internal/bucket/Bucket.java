package dev.muskox.arrays.internal.bucket;

import dev.muskox.arrays.internal.store.FolderStore;
import dev.muskox.arrays.internal.store.RemoteOptions;
import dev.muskox.arrays.internal.store.S3Objects;
import dev.muskox.arrays.internal.store.S3Store;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.internal.files.RemotePath;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One bucket, on one server. Only absolute paths are its own: a name or a relative path is the default file system's. */
public final class Bucket extends FileSystem {
    /** Listed in META-INF/services. */
    public static final class Parser implements RemotePath.Parser {
        private final Map<String, Bucket> opened = new ConcurrentHashMap<>();

        @Override
        public RemotePath parse(String scheme, String bucket, String key) {
            return opened.computeIfAbsent(
                            scheme + "://" + bucket,
                            _ -> new Bucket(S3Store.of(scheme, bucket, "", RemoteOptions.DEFAULT)))
                    .path(key);
        }
    }

    final S3Store store;
    final S3Objects objects;

    /** {@code store} has no prefix. */
    public Bucket(S3Store store) {
        this.store = store;
        objects = new S3Objects(store);
    }

    public RemotePath path(String key) {
        return new BucketPath(this, BucketPath.split(key));
    }

    /** A folder as a store, on a disk or in a bucket. */
    public static Store storeAt(Path folder) {
        return folder instanceof BucketPath path ? path.bucket().store.at(path.key()) : new FolderStore(folder);
    }

    @Override
    public BucketFiles provider() {
        return BucketFiles.INSTANCE;
    }

    @Override
    public void close() {}

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public boolean isReadOnly() {
        return store.toString().startsWith("gs:");
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of(path(""));
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return List.of();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return Set.of("basic");
    }

    @Override
    public Path getPath(String first, String... more) {
        return Path.of(first, more);
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
        return FileSystems.getDefault().getPathMatcher(pattern);
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        throw new UnsupportedOperationException("A bucket has no users.");
    }

    @Override
    public WatchService newWatchService() {
        throw new UnsupportedOperationException("A bucket cannot be watched.");
    }
}
