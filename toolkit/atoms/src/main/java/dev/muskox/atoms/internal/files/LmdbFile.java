package dev.muskox.atoms.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks keys up in the main tree of a 64-bit, little-endian file of LMDB 0.9 or 1.0. The C library trusts what it reads, so a
 * damaged file would end the JVM.
 */
public final class LmdbFile implements AutoCloseable {
    private static final int MAGIC = 0xBEEFC0DE;
    private static final int DEEPEST = 32;
    private static final int BRANCH = 1;
    private static final int LEAF = 2;
    private static final int NODE_HEADER = 8;
    private static final int ON_OWN_PAGES = 1;
    /** Within a meta page, after its header. */
    private static final int PAGE_SIZE_AT = 24;

    private static final int ENTRIES_AT = 104;
    private static final int ROOT_AT = 112;
    private static final int TRANSACTION_AT = 128;

    private final Arena arena;
    private final MemorySegment file;
    /** 16 bytes in version 0.9, and 24 in 1.0. */
    private final int header;

    private final long pageSize;
    private final long root;
    private final long entries;

    private LmdbFile(Path path, Arena arena, MemorySegment file) {
        this.arena = arena;
        this.file = file;
        header = IntStream.of(16, 24)
                .filter(size ->
                        file.byteSize() > 1024 && int32(size) == MAGIC && int32(size + 4L) == (size == 16 ? 1 : 3))
                .findFirst()
                .orElse(0);
        pageSize = header == 0 ? 0 : int32((long) header + PAGE_SIZE_AT);
        if (pageSize < 512 || 2 * pageSize > file.byteSize()) {
            throw new MuskoxException(path + " is not an LMDB file, or it is cut short.");
        }
        long first = header;
        long second = pageSize + header;
        long meta = int32(second) == MAGIC && int64(second + TRANSACTION_AT) > int64(first + TRANSACTION_AT)
                ? second
                : first;
        root = int64(meta + ROOT_AT);
        entries = Math.clamp(int64(meta + ENTRIES_AT), 0, file.byteSize() / NODE_HEADER);
    }

    public static LmdbFile open(Path path) throws IOException {
        Arena arena = Arena.ofConfined();
        try (FileChannel channel = FileChannel.open(path)) {
            return new LmdbFile(path, arena, channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena));
        } catch (IOException | RuntimeException e) {
            arena.close();
            throw e;
        }
    }

    public long entries() {
        return entries;
    }

    public Optional<byte[]> get(String key) throws IOException {
        byte[] wanted = key.getBytes(UTF_8);
        try {
            long number = root;
            for (int depth = 0; root != -1; depth++) {
                long page = number * pageSize;
                int kind = int16(page + header - 6) & (BRANCH | LEAF);
                if (depth > DEEPEST || int64(page) != number || (kind != BRANCH && kind != LEAF)) {
                    throw new IOException("page " + number + " is damaged");
                }
                long node = floor(page, wanted);
                long size = Integer.toUnsignedLong(int32(node));
                if (kind == LEAF) {
                    return compareKey(node, wanted) == 0 ? Optional.of(value(node, size)) : Optional.empty();
                }
                number = size | ((long) int16(node + 4) << Integer.SIZE);
            }
            return Optional.empty();
        } catch (IndexOutOfBoundsException | IllegalStateException e) {
            throw new IOException("it lies past the end of the file", e);
        }
    }

    /** The last node whose key is not above this one, or else the first. */
    private long floor(long page, byte[] wanted) {
        // From version 1.0 on, offsets within a page leave out its header.
        int base = header == 16 ? 0 : header;
        int low = 0;
        int high = (int16(page + header - 4) + base - header) / 2 - 1;
        while (low < high) {
            int middle = (low + high + 1) / 2;
            if (compareKey(page + base + int16(page + header + 2L * middle), wanted) <= 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return page + base + int16(page + header + 2L * low);
    }

    private int compareKey(long node, byte[] wanted) {
        int size = int16(node + 6);
        for (int i = 0; i < Math.min(size, wanted.length); i++) {
            int order = Byte.compareUnsigned(file.get(ValueLayout.JAVA_BYTE, node + NODE_HEADER + i), wanted[i]);
            if (order != 0) {
                return order;
            }
        }
        return size - wanted.length;
    }

    private byte[] value(long node, long size) {
        int keySize = int16(node + 6);
        long start = node + NODE_HEADER + keySize + (header == 16 ? 0 : keySize % 2);
        return file.asSlice((int16(node + 4) & ON_OWN_PAGES) == 0 ? start : int64(start) * pageSize + header, size)
                .toArray(ValueLayout.JAVA_BYTE);
    }

    private int int16(long at) {
        return file.get(ValueLayout.JAVA_CHAR_UNALIGNED, at);
    }

    private int int32(long at) {
        return file.get(ValueLayout.JAVA_INT_UNALIGNED, at);
    }

    private long int64(long at) {
        return file.get(ValueLayout.JAVA_LONG_UNALIGNED, at);
    }

    @Override
    public void close() {
        arena.close();
    }
}
