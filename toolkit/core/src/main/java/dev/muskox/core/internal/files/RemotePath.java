package dev.muskox.core.internal.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A path in a bucket. {@link Files} works on it, but a folder exists only while it holds an object, and nothing can be renamed. */
public interface RemotePath extends Path {
    /** How many requests to make at once. */
    int CONNECTIONS = 16;

    /** The module {@code arrays} provides it. */
    interface Parser {
        RemotePath parse(String scheme, String bucket, String key);
    }

    /** Every object under this folder, at any depth. */
    List<Path> objectsBelow();

    /** Replaces the object all at once. It is durable when this returns. */
    void upload(Path file) throws IOException;

    /** A copy on this machine's disk, for libraries that need a real file. It lasts until the object changes or the process ends. */
    Path onDisk() throws IOException;

    /** Empty while another process holds this folder's lock. */
    Optional<Lock> tryLock();

    /** Throws unless its bucket exists and is of a kind that can be written. */
    void requireWritable();
}
