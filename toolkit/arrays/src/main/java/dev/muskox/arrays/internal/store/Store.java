package dev.muskox.arrays.internal.store;

import java.util.List;
import java.util.Optional;

/** Bytes under keys. An empty result always means "not found"; any other failure is thrown. */
public interface Store {
    Optional<byte[]> get(String key);

    /** Up to {@code length} bytes from {@code offset}, which counts from the end if it is negative. */
    Optional<byte[]> get(String key, long offset, int length);

    /** The names directly under the root, sorted. */
    List<String> children();

    /** A text that changes when the key's bytes are rewritten. */
    Optional<String> stamp(String key);

    /** What tells this store from others, however the user spelt its location. */
    String identity();

    static String join(String prefix, String name) {
        return prefix.isEmpty() ? name : prefix + "/" + name;
    }
}
