package dev.muskox.arrays.internal.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Shuffles group the same byte or bit of every element, which helps a compressor. Odd bytes at the end stay there. */
final class Shuffles {
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int QUADS_AT_ONCE = 512;

    private Shuffles() {}

    static byte[] bytes(byte[] source, int from, int length, int typeSize) {
        byte[] block = Arrays.copyOfRange(source, from, from + length);
        int count = length / typeSize;
        int first = typeSize == 4
                ? quads(source, from, count, block)
                : typeSize == 8 ? octets(source, from, count, block) : 0;
        for (int part = 0; part < Math.min(typeSize, length); part++) {
            for (int i = first; i < count; i++) {
                block[part * count + i] = source[from + i * typeSize + part];
            }
        }
        return block;
    }

    /** Restores at least the block's bytes {@code from} up to {@code to}, in a target where the block starts at {@code at}. */
    static void undoBytes(byte[] block, int length, int typeSize, int from, int to, byte[] target, int at) {
        if (typeSize == 1) {
            System.arraycopy(block, from, target, at + from, to - from);
            return;
        }
        int count = length / typeSize;
        int end = Math.min(count, Math.ceilDiv(to, typeSize));
        int first = typeSize == 2
                ? undoPairs(block, count, from / 2, end, target, at)
                : typeSize == 4
                        ? undoQuads(block, count, from / 4, end, target, at)
                        : typeSize == 8 ? undoOctets(block, count, from / 8, end, target, at) : from / typeSize;
        for (int part = 0; part < typeSize && first < end; part++) {
            for (int i = first; i < end; i++) {
                target[at + i * typeSize + part] = block[part * count + i];
            }
        }
        System.arraycopy(block, count * typeSize, target, at + count * typeSize, length - count * typeSize);
    }

    private static int octets(byte[] source, int from, int count, byte[] block) {
        int i = 0;
        for (; i + 8 <= count; i += 8) {
            transpose(source, from + 8 * i, 8, block, i, count);
        }
        return i;
    }

    private static int undoOctets(byte[] block, int count, int first, int end, byte[] target, int at) {
        int i = first;
        for (; i + 8 <= end; i += 8) {
            transpose(block, i, count, target, at + 8 * i, 8);
        }
        return i;
    }

    /** A matrix of 8 x 8 bytes, with a long for each row. Blocks of four, two and one byte change places across the diagonal. */
    private static void transpose(byte[] source, int from, int stride, byte[] target, int to, int targetStride) {
        for (int half = 0; half < 2; half++) {
            long a = halves(source, from + 4 * half, 4 * stride);
            long b = halves(source, from + 4 * half + stride, 4 * stride);
            long c = halves(source, from + 4 * half + 2 * stride, 4 * stride);
            long d = halves(source, from + 4 * half + 3 * stride, 4 * stride);
            long ac = ((a >>> 16) ^ c) & 0x0000ffff0000ffffL;
            long bd = ((b >>> 16) ^ d) & 0x0000ffff0000ffffL;
            putPair(a ^ (ac << 16), b ^ (bd << 16), target, to + 4 * half * targetStride, targetStride);
            putPair(c ^ ac, d ^ bd, target, to + (4 * half + 2) * targetStride, targetStride);
        }
    }

    private static long halves(byte[] source, int at, int gap) {
        return joined(source, at, at + gap);
    }

    private static void putPair(long upper, long lower, byte[] target, int at, int stride) {
        long differing = ((upper >>> 8) ^ lower) & 0x00ff00ff00ff00ffL;
        LONGS.set(target, at, upper ^ (differing << 8));
        LONGS.set(target, at + stride, lower ^ differing);
    }

    /** Four 32-bit elements are a matrix of 4 x 4 bytes in two longs, to be transposed. Returns the first element that is still to do. */
    private static int quads(byte[] source, int from, int count, byte[] block) {
        int i = 0;
        for (; i + 4 <= count; i += 4) {
            long upper = swap((long) LONGS.get(source, from + 4 * i), 24, 0xff00ff00L);
            long lower = swap((long) LONGS.get(source, from + 4 * i + 8), 24, 0xff00ff00L);
            long differing = ((upper >>> 16) ^ lower) & 0x0000ffff0000ffffL;
            upper ^= differing << 16;
            lower ^= differing;
            INTS.set(block, i, (int) upper);
            INTS.set(block, count + i, (int) (upper >>> 32));
            INTS.set(block, 2 * count + i, (int) lower);
            INTS.set(block, 3 * count + i, (int) (lower >>> 32));
        }
        return i;
    }

    private static int undoQuads(byte[] block, int count, int first, int end, byte[] target, int at) {
        int i = first;
        for (; i + 4 <= end; i += 4) {
            long upper = swap(joined(block, i, count + i), 24, 0xff00ff00L);
            long lower = swap(joined(block, 2 * count + i, 3 * count + i), 24, 0xff00ff00L);
            long differing = ((upper >>> 16) ^ lower) & 0x0000ffff0000ffffL;
            LONGS.set(target, at + 4 * i, upper ^ (differing << 16));
            LONGS.set(target, at + 4 * i + 8, lower ^ differing);
        }
        return i;
    }

    private static long joined(byte[] bytes, int low, int high) {
        return ((int) INTS.get(bytes, low) & 0xffffffffL) | ((long) (int) INTS.get(bytes, high) << 32);
    }

    /** Four 16-bit elements at a time. Returns the first element that is still to do. */
    private static int undoPairs(byte[] block, int count, int first, int end, byte[] target, int at) {
        int i = end - first >= 4 * QUADS_AT_ONCE ? undoManyPairs(block, count, first, end, target, at) : first;
        for (; i + 4 <= end; i += 4) {
            LONGS.set(
                    target,
                    at + 2 * i,
                    spread((int) INTS.get(block, i)) | spread((int) INTS.get(block, count + i)) << 8);
        }
        return i;
    }

    /** The JIT uses vector instructions only between arrays of their own types, so the bytes pass through small ones. */
    private static int undoManyPairs(byte[] block, int count, int first, int end, byte[] target, int at) {
        int[] low = new int[QUADS_AT_ONCE];
        int[] high = new int[QUADS_AT_ONCE];
        long[] quads = new long[QUADS_AT_ONCE];
        int whole = (end - first) / (4 * QUADS_AT_ONCE) * QUADS_AT_ONCE;
        var lows = view(block, first).asIntBuffer();
        var highs = view(block, count + first).asIntBuffer();
        var result = view(target, at + 2 * first).asLongBuffer();
        for (int done = 0; done < whole; done += QUADS_AT_ONCE) {
            lows.get(low);
            highs.get(high);
            interleave(low, high, quads);
            result.put(quads);
        }
        return first + 4 * whole;
    }

    private static void interleave(int[] low, int[] high, long[] quads) {
        for (int i = 0; i < quads.length; i++) {
            quads[i] = spread(low[i]) | spread(high[i]) << 8;
        }
    }

    private static ByteBuffer view(byte[] bytes, int from) {
        return ByteBuffer.wrap(bytes).position(from).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Puts a zero byte after each of four bytes. */
    private static long spread(int bytes) {
        long all = bytes & 0xffffffffL;
        long halves = (all | all << 16) & 0x0000ffff0000ffffL;
        return (halves | halves << 8) & 0x00ff00ff00ff00ffL;
    }

    static byte[] bits(byte[] source, int from, int length, int typeSize) {
        byte[] block = Arrays.copyOfRange(source, from, from + length);
        transposeBits(source, from, length, typeSize, block, 0, true);
        return block;
    }

    static void undoBits(byte[] block, int length, int typeSize, byte[] target, int at) {
        System.arraycopy(block, 0, target, at, length);
        transposeBits(block, 0, length, typeSize, target, at, false);
    }

    /** Each byte of eight elements is a matrix of 8 x 8 bits. Blosc 1 leaves a block alone unless elements come in eights. */
    private static void transposeBits(
            byte[] source, int from, int length, int typeSize, byte[] target, int at, boolean shuffle) {
        int groups = length / typeSize % 8 == 0 ? length / typeSize / 8 : 0;
        for (int part = 0; part < typeSize; part++) {
            for (int group = 0; group < groups; group++) {
                int plain = 8 * group * typeSize + part;
                int planes = 8 * part * groups + group;
                long matrix = 0;
                for (int row = 0; row < 8; row++) {
                    matrix |= (source[from + (shuffle ? plain + row * typeSize : planes + row * groups)] & 0xffL)
                            << (8 * row);
                }
                matrix = swap(
                        swap(swap(matrix, 7, 0x00aa00aa00aa00aaL), 14, 0x0000cccc0000ccccL), 28, 0x00000000f0f0f0f0L);
                for (int row = 0; row < 8; row++) {
                    target[at + (shuffle ? planes + row * groups : plain + row * typeSize)] =
                            (byte) (matrix >>> (8 * row));
                }
            }
        }
    }

    /** Exchanges the masked bits with those {@code distance} higher. */
    private static long swap(long bits, int distance, long mask) {
        long differing = (bits ^ (bits >>> distance)) & mask;
        return bits ^ differing ^ (differing << distance);
    }
}
