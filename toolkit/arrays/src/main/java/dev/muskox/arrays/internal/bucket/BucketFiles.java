package dev.muskox.arrays.internal.bucket;

import dev.muskox.arrays.internal.store.S3Objects;
import dev.muskox.core.internal.files.ProcessFolder;
import dev.muskox.core.internal.files.UserPaths;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Files} does in a bucket. Only "not found" is an IOException. Other failures are unchecked, or
 * {@link Files#exists} would take an outage for an absent file.
 */
public final class BucketFiles extends java.nio.file.spi.FileSystemProvider {
    static final BucketFiles INSTANCE = new BucketFiles();

    private record Attributes(boolean isDirectory, long size, FileTime lastModifiedTime)
            implements BasicFileAttributes {
        @Override
        public FileTime lastAccessTime() {
            return lastModifiedTime;
        }

        @Override
        public FileTime creationTime() {
            return lastModifiedTime;
        }

        @Override
        public boolean isRegularFile() {
            return !isDirectory;
        }

        @Override
        public boolean isSymbolicLink() {
            return false;
        }

        @Override
        public boolean isOther() {
            return false;
        }

        @Override
        public @Nullable Object fileKey() {
            return null;
        }
    }

    private BucketFiles() {}

    static Optional<S3Objects.Head> head(BucketPath path) {
        return path.names().isEmpty() ? Optional.empty() : path.bucket().objects.head(path.key());
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path given, Class<A> type, LinkOption... options)
            throws IOException {
        if (type != BasicFileAttributes.class) {
            throw new UnsupportedOperationException("An object has only basic attributes.");
        }
        var path = (BucketPath) given;
        Optional<S3Objects.Head> head = head(path);
        if (head.isEmpty()
                && !path.bucket().store.hasChildren(path.key())
                && !path.names().isEmpty()) {
            throw new NoSuchFileException(path.toString());
        }
        return type.cast(head.map(found -> new Attributes(false, found.size(), FileTime.from(found.modified())))
                .orElse(new Attributes(true, 0, FileTime.fromMillis(0))));
    }

    @Override
    public void checkAccess(Path path, AccessMode... modes) throws IOException {
        readAttributes(path, BasicFileAttributes.class);
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        if (options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND)) {
            throw new UnsupportedOperationException(
                    path + " is in a bucket, so it is written whole, as by Files.newOutputStream.");
        }
        return new ObjectChannel((BucketPath) path);
    }

    /** The object appears when the stream is closed. */
    @Override
    public OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
        Path draft = ProcessFolder.newPath();
        if (List.of(options).contains(StandardOpenOption.CREATE_NEW) && Files.exists(path)) {
            throw new FileAlreadyExistsException(path.toString());
        }
        boolean appends = List.of(options).contains(StandardOpenOption.APPEND) && Files.exists(path);
        if (appends) {
            Files.copy(path, draft);
        }
        return new java.io.FileOutputStream(draft.toFile(), appends) {
            @Override
            public void close() throws IOException {
                super.close();
                try {
                    if (Files.exists(draft)) {
                        ((BucketPath) path).upload(draft);
                    }
                } finally {
                    Files.deleteIfExists(draft);
                }
            }
        };
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path folder, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        var path = (BucketPath) folder;
        List<Path> entries = new ArrayList<>();
        for (Path entry : path.bucket().store.children(path.key()).stream()
                .map(path::child)
                .distinct()
                .toList()) {
            if (!entry.equals(path) && filter.accept(entry)) {
                entries.add(entry);
            }
        }
        return new DirectoryStream<>() {
            @Override
            public Iterator<Path> iterator() {
                return entries.iterator();
            }

            @Override
            public void close() {}
        };
    }

    /** A folder comes into being with its first object. */
    @Override
    public void createDirectory(Path folder, FileAttribute<?>... attributes) {}

    @Override
    public void delete(Path given) {
        var path = (BucketPath) given;
        path.bucket().store.requireWritable();
        // With no key, this request would delete the bucket.
        if (!path.names().isEmpty()) {
            path.bucket().store.delete(path.key());
        }
    }

    @Override
    public void copy(Path source, Path target, CopyOption... options) throws IOException {
        var from = (BucketPath) source;
        var to = (BucketPath) target;
        if (!List.of(options).contains(StandardCopyOption.REPLACE_EXISTING) && Files.exists(to)) {
            throw new FileAlreadyExistsException(to.toString());
        }
        if (from.bucket().equals(to.bucket())) {
            to.bucket().objects.copy(from.key(), to.key());
        } else {
            to.upload(from.onDisk());
        }
    }

    @Override
    public void move(Path source, Path target, CopyOption... options) throws IOException {
        if (!source.equals(target)) {
            copy(source, target, options);
            delete(source);
        }
    }

    @Override
    public boolean isSameFile(Path path, Path other) {
        return path.normalize().equals(other.normalize());
    }

    @Override
    public boolean isHidden(Path path) {
        return String.valueOf(path.getFileName()).startsWith(".");
    }

    @Override
    public String getScheme() {
        return "s3";
    }

    @Override
    public Path getPath(URI uri) {
        return UserPaths.of(uri.getScheme() + "://" + uri.getAuthority() + uri.getPath());
    }

    @Override
    public FileSystem getFileSystem(URI uri) {
        return getPath(uri).getFileSystem();
    }

    @Override
    public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
        return getFileSystem(uri);
    }

    @Override
    public FileStore getFileStore(Path path) {
        throw new UnsupportedOperationException("A bucket is on no disk.");
    }

    @Override
    public <V extends FileAttributeView> @Nullable V getFileAttributeView(
            Path path, Class<V> type, LinkOption... options) {
        return null;
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) {
        throw new UnsupportedOperationException("An object has only basic attributes.");
    }

    @Override
    public void setAttribute(Path path, String attribute, Object value, LinkOption... options) {
        throw new UnsupportedOperationException("An object's attributes cannot be set.");
    }
}
