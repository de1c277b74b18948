package dev.muskox.arrays.internal.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A store that lasts as long as it is referred to. */
public final class MemoryStore implements Store {
    @SuppressWarnings("ArrayRecordComponent")
    private record Entry(byte[] bytes, long stamp) {}

    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private final AtomicLong writes = new AtomicLong();
    private final String identity = UUID.randomUUID().toString();

    @Override
    public Optional<byte[]> get(String key, long offset, int length) {
        return Optional.ofNullable(entries.get(key)).map(entry -> Store.slice(entry.bytes(), offset, length));
    }

    @Override
    public List<String> children(String path) {
        return Store.children(entries.keySet(), path);
    }

    @Override
    public Optional<String> stamp(String key) {
        return Optional.ofNullable(entries.get(key)).map(entry -> Long.toString(entry.stamp()));
    }

    @Override
    public String identity() {
        return identity;
    }

    @Override
    public void requireWritable() {}

    @Override
    public void put(String key, byte[] bytes, boolean durable) {
        entries.put(key, new Entry(bytes, writes.incrementAndGet()));
    }

    @Override
    public void delete(String key) {
        entries.remove(key);
    }

    @Override
    public String toString() {
        return "memory";
    }
}
