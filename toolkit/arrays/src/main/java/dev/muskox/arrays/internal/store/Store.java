package dev.muskox.arrays.internal.store;

import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Bytes under keys. An empty result always means "not found"; any other failure is thrown. */
public interface Store {
    /** Up to {@code length} bytes from {@code offset}, which counts from the end if it is negative. */
    Optional<byte[]> get(String key, long offset, int length);

    /** All the bytes, which must not be more than expected. */
    default Optional<byte[]> get(String key, int mostBytes) {
        return get(key, 0, mostBytes + 1).map(bytes -> {
            requireAtMost(bytes.length, mostBytes);
            return bytes;
        });
    }

    /** {@code littleWanted} says that only a few pieces will be read. */
    default Optional<ByteSource> open(String key, int mostBytes, boolean littleWanted) {
        return get(key, mostBytes).map(ByteSource::of);
    }

    /** The names directly under a path, those of folders with a slash at the end. */
    List<String> children(String path);

    /** A text that changes when the key's bytes are rewritten. */
    Optional<String> stamp(String key);

    /** What tells this store from others, however the user spelt its location. It holds no secret. */
    String identity();

    /** How many requests are worth making at once; 1 where there is no waiting. */
    default int connections() {
        return 1;
    }

    /** The bytes that have come over the network through this object. */
    default long downloaded() {
        return 0;
    }

    default String format(int version) {
        return "Zarr " + version;
    }

    default void requireWritable() {
        throw new MuskoxException(this + " can only be read. Write to a folder, to memory or to S3.");
    }

    /** Replaces the bytes all at once. If {@code durable}, they also survive a loss of power. */
    default void put(String key, byte[] bytes, boolean durable) {
        requireWritable();
    }

    default void delete(String key) {
        requireWritable();
    }

    /** The store one folder up, and this one's name in it. */
    record Parent(Store store, String name) {}

    /** Empty at the top, and where stores cannot be written. */
    default Optional<Parent> parent() {
        return Optional.empty();
    }

    /** Keeps other processes' writers out until it is closed. Threads are the caller's business. */
    default Lock lock() {
        return () -> {};
    }

    /** The same for all handles on one store, even before it exists. */
    default String lockName() {
        return identity();
    }

    /** A hold on a store. */
    interface Lock extends AutoCloseable {
        /** No part of the store, like all names with this start. */
        String KEY = ".muskox-lock";

        /** Throws if another writer has taken over. */
        default void requireHeld() {}

        @Override
        void close();
    }

    static String join(String prefix, String name) {
        return prefix.isEmpty() ? name : prefix + "/" + name;
    }

    static void requireAtMost(long size, int mostBytes) {
        DamagedDataException.unless(size <= mostBytes, "it is far longer than its shape allows");
    }

    static byte[] slice(byte[] bytes, long offset, int length) {
        int start = Math.clamp(offset < 0 ? bytes.length + offset : offset, 0, bytes.length);
        return Arrays.copyOfRange(bytes, start, start + Math.min(length, bytes.length - start));
    }

    /** {@link #children} of a store that knows all its keys. */
    static List<String> children(Collection<String> keys, String path) {
        String prefix = join(path, "");
        return keys.stream()
                .filter(key -> key.startsWith(prefix) && key.length() > prefix.length())
                .map(key -> key.substring(
                        prefix.length(),
                        key.indexOf('/', prefix.length()) < 0 ? key.length() : key.indexOf('/', prefix.length()) + 1))
                .distinct()
                .sorted()
                .toList();
    }
}
