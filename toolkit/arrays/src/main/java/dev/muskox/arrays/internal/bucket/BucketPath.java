package dev.muskox.arrays.internal.bucket;

import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object's key, or the start that several keys share. */
record BucketPath(Bucket bucket, List<String> names) implements RemotePath {
    static List<String> split(String key) {
        return Stream.of(key.split("/", 0)).filter(name -> !name.isEmpty()).toList();
    }

    String key() {
        return String.join("/", names);
    }

    private BucketPath with(Stream<String> more) {
        return new BucketPath(bucket, Stream.concat(names.stream(), more).toList());
    }

    BucketPath child(String key) {
        return with(split(key).stream());
    }

    @Override
    public List<Path> objectsBelow() {
        return bucket.store.descendants(key()).stream().<Path>map(this::child).toList();
    }

    @Override
    public void upload(Path file) throws IOException {
        bucket.objects.upload(key(), file);
    }

    @Override
    public Path onDisk() throws IOException {
        return LocalCopies.of(this);
    }

    @Override
    public Optional<Lock> tryLock() {
        return bucket.store.at(key()).tryLock().map(lease -> new Lock() {
            @Override
            public void requireHeld() {
                lease.requireHeld();
            }

            @Override
            public void close() {
                Cancellation.shielded(lease::close);
            }
        });
    }

    @Override
    public void requireWritable() {
        bucket.store.requireWritable();
        bucket.store.hasChildren(key());
    }

    @Override
    public FileSystem getFileSystem() {
        return bucket;
    }

    @Override
    public boolean isAbsolute() {
        return true;
    }

    @Override
    public Path getRoot() {
        return new BucketPath(bucket, List.of());
    }

    @Override
    public @Nullable Path getFileName() {
        return names.isEmpty() ? null : Path.of(names.getLast());
    }

    @Override
    public @Nullable Path getParent() {
        return names.isEmpty() ? null : new BucketPath(bucket, names.subList(0, names.size() - 1));
    }

    @Override
    public int getNameCount() {
        return names.size();
    }

    @Override
    public Path getName(int index) {
        return subpath(index, index + 1);
    }

    @Override
    public Path subpath(int from, int to) {
        return Path.of(String.join("/", names.subList(from, to)));
    }

    @Override
    public boolean startsWith(Path other) {
        return other instanceof BucketPath start
                && start.bucket.equals(bucket)
                && start.names.size() <= names.size()
                && names.subList(0, start.names.size()).equals(start.names);
    }

    @Override
    public boolean endsWith(Path other) {
        return other.isAbsolute() ? equals(other) : Path.of(key()).endsWith(other);
    }

    @Override
    public Path normalize() {
        List<String> kept = new ArrayList<>();
        for (String name : names) {
            if (name.equals("..") && !kept.isEmpty()) {
                kept.removeLast();
            } else if (!name.equals(".") && !name.equals("..")) {
                kept.add(name);
            }
        }
        return new BucketPath(bucket, List.copyOf(kept));
    }

    @Override
    public Path resolve(Path other) {
        return other.isAbsolute()
                ? other
                : child(other.toString().replace(other.getFileSystem().getSeparator(), "/"));
    }

    @Override
    public Path relativize(Path other) {
        if (!(other instanceof BucketPath path && path.bucket.equals(bucket))) {
            throw new IllegalArgumentException(other + " is not in " + getRoot() + ".");
        }
        return Path.of(key()).relativize(Path.of(path.key()));
    }

    @Override
    public URI toUri() {
        URI root = URI.create(bucket.store.toString());
        try {
            return new URI(root.getScheme(), root.getAuthority(), "/" + key(), null, null);
        } catch (URISyntaxException e) {
            throw new IllegalStateException("The constructor escapes a path", e);
        }
    }

    @Override
    public Path toAbsolutePath() {
        return this;
    }

    @Override
    public Path toRealPath(LinkOption... options) {
        return normalize();
    }

    @Override
    public java.io.File toFile() {
        throw new UnsupportedOperationException(this + " is in a bucket, so it is no File. Use the methods of Files.");
    }

    @Override
    public WatchKey register(WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
        throw new UnsupportedOperationException("A bucket cannot be watched.");
    }

    @Override
    public int compareTo(Path other) {
        return toString().compareTo(other.toString());
    }

    @Override
    public String toString() {
        return names.isEmpty() ? bucket.store.toString() : bucket.store + "/" + key();
    }
}
