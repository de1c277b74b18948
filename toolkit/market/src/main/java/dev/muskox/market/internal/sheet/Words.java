package dev.muskox.market.internal.sheet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes of text at once. The first byte is the lowest of the word. */
final class Words {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    static final long ZEROS = ONES * '0';

    private Words() {}

    static long at(byte[] text, int index) {
        return (long) LONGS.get(text, index);
    }

    /** Zero if no byte is below the limit; otherwise the first such byte is the first to have its high bit set. */
    static long below(long word, int limit) {
        return (word - ONES * limit) & ~word & (ONES << 7);
    }

    /** Like {@link #below}, for bytes that equal the wanted one. */
    static long matches(long word, byte wanted) {
        return below(word ^ (ONES * wanted), 1);
    }

    static boolean allDigits(long word) {
        return (((word + ONES * (0x7f - '9')) | (word - ZEROS)) & (ONES << 7)) == 0;
    }

    /** The value of eight digits, joined in pairs, then fours, then all. */
    static long number(long digits) {
        long value = digits - ZEROS;
        value = (value * 10 + (value >>> 8)) & 0x00ff00ff00ff00ffL;
        value = (value * 100 + (value >>> 16)) & 0x0000ffff0000ffffL;
        return (value * 10_000 + (value >>> 32)) & 0xffffffffL;
    }
}
