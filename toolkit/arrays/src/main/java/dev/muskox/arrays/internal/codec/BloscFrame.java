package dev.muskox.arrays.internal.codec;

import static dev.muskox.arrays.internal.codec.BloscCodec.*;

import dev.muskox.arrays.internal.store.ByteSource;
import dev.muskox.arrays.internal.values.Buffers;
import dev.muskox.arrays.internal.values.DamagedDataException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;

/** Reads one Blosc frame. It skips the blocks that are not wanted, and takes only the wanted bytes of plain streams. */
final class BloscFrame {
    private interface ShuffledBlock {
        void accept(byte[] bytes, int from, int length);
    }

    private static final int MOST_STREAMS = 16;
    private static final int SHORTEST_STREAM = 128;
    private static final String BAD_HEADER = "its Blosc header is invalid";

    final int size;
    private final ByteSource source;
    private final int flags;
    private final int typeSize;
    private final int blockSize;

    BloscFrame(ByteSource source, int limit) {
        this.source = source;
        DamagedDataException.unless(source.size() >= HEADER, "it is shorter than a Blosc header");
        ByteBuffer header = read(0, HEADER);
        flags = header.get(2) & 0xff;
        typeSize = header.get(3) & 0xff;
        size = header.getInt(4);
        blockSize = header.getInt(8);
        DamagedDataException.unless(header.get(0) == 1 || header.get(0) == 2, "it is not a Blosc 1 frame");
        DamagedDataException.unless(
                header.getInt(12) == source.size(), "its length is not the one in its Blosc header");
        DamagedDataException.unless(size >= 0 && size <= limit && blockSize > 0 && typeSize > 0, BAD_HEADER);
    }

    /** A whole block holds one stream for each byte of the element, unless the writer says otherwise. */
    static int streams(int flags, int typeSize, int blockSize, int length) {
        return (flags & NOT_SPLIT) == 0
                        && length == blockSize
                        && typeSize <= MOST_STREAMS
                        && blockSize / typeSize >= SHORTEST_STREAM
                ? typeSize
                : 1;
    }

    /** Announces the wanted blocks, neighbours as one range. Writers with several threads store them in any order. */
    void prefetch(Pages wanted) {
        if (isStoredAsIs()) {
            return;
        }
        ByteBuffer table = blockTable();
        NavigableSet<Long> starts = new TreeSet<>(List.of(source.size()));
        NavigableSet<Long> needed = new TreeSet<>();
        for (int number = 0; number < table.limit() / 4; number++) {
            long start = table.getInt(4 * number);
            DamagedDataException.unless(start >= HEADER && start < source.size(), "a Blosc block lies outside it");
            starts.add(start);
            if (wanted.anyIn(number * blockSize, (int) Math.min(size, (number + 1L) * blockSize))) {
                needed.add(start);
            }
        }
        for (Long from = needed.pollFirst(); from != null; from = needed.pollFirst()) {
            long to = Objects.requireNonNull(starts.higher(from));
            while (needed.remove(to)) {
                to = Objects.requireNonNull(starts.higher(to));
            }
            source.prefetch(from, to);
        }
    }

    private ByteBuffer blockTable() {
        int blocks = Math.ceilDiv(size, blockSize);
        DamagedDataException.unless(HEADER + 4L * blocks <= source.size(), "its Blosc block table is cut short");
        return read(HEADER, 4 * blocks);
    }

    void decodeInto(Pages wanted, byte[] target) {
        if (isStoredAsIs()) {
            wanted.forEachIn(0, size, (from, to) -> source.read((long) HEADER + from, target, from, to - from));
        } else {
            forEachBlock(wanted, (block, from, length) -> unshuffle(block, length, wanted, target, from));
        }
    }

    void decodePieces(PieceSink sink) {
        if (isStoredAsIs()) {
            Scratch.pass(source, HEADER, size, sink);
            return;
        }
        // A block that could end inside an element is no piece.
        boolean byBlock = blockSize < size && blockSize % Long.BYTES == 0;
        byte[] piece = Buffers.borrow(byBlock ? blockSize : size);
        Pages all = Pages.all(size);
        if (byBlock) {
            forEachBlock(all, (block, from, length) -> {
                unshuffle(block, length, all, piece, 0);
                sink.accept(ByteBuffer.wrap(piece, 0, length), from);
            });
        } else {
            decodeInto(all, piece);
            sink.accept(ByteBuffer.wrap(piece, 0, size), 0);
        }
        Buffers.giveBack(piece);
    }

    private boolean isStoredAsIs() {
        boolean asIs = (flags & STORED_AS_IS) != 0;
        DamagedDataException.unless(!asIs || source.size() - HEADER == size, BAD_HEADER);
        return asIs;
    }

    private void forEachBlock(Pages wanted, ShuffledBlock action) {
        ByteBuffer starts = blockTable();
        int blocks = starts.limit() / 4;
        byte[] block = Buffers.borrow(Math.min(size, blockSize));
        byte[] packed = Buffers.borrow(Math.min(size, blockSize));
        try {
            for (int number = 0; number < blocks; number++) {
                int from = number * blockSize;
                int length = Math.min(blockSize, size - from);
                if (wanted.anyIn(from, from + length)) {
                    readStreams(starts.getInt(4 * number), length, shuffledPages(wanted, from, length), block, packed);
                    action.accept(block, from, length);
                }
            }
        } finally {
            Buffers.giveBack(block);
            Buffers.giveBack(packed);
        }
    }

    /** Where the wanted bytes of the block at {@code start} lie before they are unshuffled. */
    private Pages shuffledPages(Pages wanted, int start, int length) {
        int planes = (flags & BYTE_SHUFFLED) != 0 ? typeSize : 1;
        if (isBitShuffled() || length % planes != 0) {
            return Pages.all(length);
        }
        var pages = new Pages();
        wanted.forEachIn(start, start + length, (from, to) -> {
            int first = (from - start) / planes;
            for (int plane = 0; plane < planes; plane++) {
                pages.add(plane * (length / planes) + first, Math.ceilDiv(to - start, planes) - first);
            }
        });
        return pages;
    }

    private void readStreams(int start, int blockLength, Pages wanted, byte[] block, byte[] packed) {
        int streams = streams(flags, typeSize, blockSize, blockLength);
        DamagedDataException.unless(blockLength % streams == 0, BAD_HEADER);
        int length = blockLength / streams;
        long next = start;
        for (int stream = 0; stream < streams; stream++) {
            DamagedDataException.unless(next >= HEADER && next <= source.size() - 4, "a Blosc block lies outside it");
            int stored = read(next, 4).getInt();
            long data = next + 4;
            int offset = stream * length;
            DamagedDataException.unless(stored > 0 && stored <= source.size() - data, "a Blosc block lies outside it");
            if (stored == length) {
                wanted.forEachIn(
                        offset,
                        offset + length,
                        (from, to) -> source.read(data + from - offset, block, from, to - from));
            } else {
                byte[] buffer = stored <= packed.length ? packed : new byte[stored];
                source.read(data, buffer, 0, stored);
                BloscStreams.decompress(flags >> 5, buffer, stored, block, offset, length);
            }
            next = data + stored;
        }
    }

    private void unshuffle(byte[] block, int length, Pages wanted, byte[] target, int start) {
        if (isBitShuffled()) {
            Shuffles.undoBits(block, length, typeSize, target, start);
        } else {
            wanted.forEachIn(
                    start,
                    start + length,
                    (from, to) -> Shuffles.undoBytes(
                            block,
                            length,
                            (flags & BYTE_SHUFFLED) != 0 ? typeSize : 1,
                            from - start,
                            to - start,
                            target,
                            start));
        }
    }

    private boolean isBitShuffled() {
        return (flags & (BYTE_SHUFFLED | BIT_SHUFFLED)) == BIT_SHUFFLED;
    }

    private ByteBuffer read(long offset, int length) {
        byte[] bytes = new byte[length];
        source.read(offset, bytes, 0, length);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
