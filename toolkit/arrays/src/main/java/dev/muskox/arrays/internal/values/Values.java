package dev.muskox.arrays.internal.values;

import dev.muskox.arrays.types.DataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Numbers of one type in a byte array, by element index. */
public final class Values {
    private static final int HALVES_AT_ONCE = 4096;

    private final DataType type;
    private final ByteBuffer bytes;

    public Values(DataType type, byte[] bytes, boolean bigEndian) {
        this.type = type;
        this.bytes = ByteBuffer.wrap(bytes).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    /** Little-endian elements, from the start of the buffer to its limit. */
    public Values(DataType type, ByteBuffer bytes) {
        this.type = type;
        this.bytes = bytes.slice(0, bytes.limit()).order(ByteOrder.LITTLE_ENDIAN);
    }

    public int size() {
        return bytes.capacity() / type.size();
    }

    public double getDouble(int i) {
        return switch (type) {
            case FLOAT16 -> Float.float16ToFloat(bytes.getShort(2 * i));
            case FLOAT32 -> bytes.getFloat(4 * i);
            case FLOAT64 -> bytes.getDouble(8 * i);
            case UINT64 -> getLong(i) < 0 ? 2.0 * (double) (getLong(i) >>> 1 | (getLong(i) & 1)) : (double) getLong(i);
            default -> (double) getLong(i);
        };
    }

    public long getLong(int i) {
        return switch (type) {
            case BOOL, UINT8 -> Byte.toUnsignedLong(bytes.get(i));
            case INT8 -> bytes.get(i);
            case INT16 -> bytes.getShort(2 * i);
            case UINT16 -> Short.toUnsignedLong(bytes.getShort(2 * i));
            case INT32, STRING -> bytes.getInt(4 * i);
            case UINT32 -> Integer.toUnsignedLong(bytes.getInt(4 * i));
            case INT64, UINT64, DATETIME64, TIMEDELTA64 -> bytes.getLong(8 * i);
            case FLOAT16, FLOAT32, FLOAT64 -> (long) getDouble(i);
        };
    }

    /** Integer types keep the low bits, as NumPy's casts do. */
    public void setLong(int i, long value) {
        if (type.isFloating()) {
            setDouble(i, (double) value);
            return;
        }
        switch (type.size()) {
            case 1 -> bytes.put(i, (byte) (type == DataType.BOOL && value != 0 ? 1 : value));
            case 2 -> bytes.putShort(2 * i, (short) value);
            case 4 -> bytes.putInt(4 * i, (int) value);
            default -> bytes.putLong(8 * i, value);
        }
    }

    public void setDouble(int i, double value) {
        switch (type) {
            case FLOAT16 -> bytes.putShort(2 * i, Float.floatToFloat16((float) value));
            case FLOAT32 -> bytes.putFloat(4 * i, (float) value);
            case FLOAT64 -> bytes.putDouble(8 * i, value);
            default ->
                setLong(
                        i,
                        type == DataType.UINT64 && value >= 0x1p63
                                ? (long) (value - 0x1p63) + Long.MIN_VALUE
                                : (long) value);
        }
    }

    /** Copies an element without passing integers through a double. */
    public void set(int i, Values from, int j) {
        if (from.type.isFloating() || type.isFloating()) {
            setDouble(i, from.getDouble(j));
        } else {
            setLong(i, from.getLong(j));
        }
    }

    /** Like {@link #set}, but false if an integer type cannot hold the value. */
    public boolean setExactly(int i, Values from, int j) {
        set(i, from, j);
        return type.isFloating() || getDouble(i) == from.getDouble(j);
    }

    public void toFloats(int from, float[] into, int at, int length) {
        if (type == DataType.FLOAT32) {
            bytes.asFloatBuffer().get(from, into, at, length);
        } else if (type == DataType.FLOAT16 && length > 64) {
            halvesToFloats(from, into, at, length);
        } else {
            for (int i = 0; i < length; i++) {
                into[at + i] = (float) getDouble(from + i);
            }
        }
    }

    /** The JIT turns a loop from a short array into vector instructions, so the halves pass through a small one. */
    private void halvesToFloats(int from, float[] into, int at, int length) {
        short[] halves = new short[Math.min(length, HALVES_AT_ONCE)];
        var source = bytes.asShortBuffer();
        for (int done = 0; done < length; done += halves.length) {
            int count = Math.min(halves.length, length - done);
            source.get(from + done, halves, 0, count);
            widen(halves, into, at + done, count);
        }
    }

    private static void widen(short[] halves, float[] into, int at, int count) {
        for (int i = 0; i < count; i++) {
            into[at + i] = Float.float16ToFloat(halves[i]);
        }
    }

    public DataType type() {
        return type;
    }

    public double[] toDoubles() {
        double[] all = new double[size()];
        toDoubles(0, all, 0, all.length);
        return all;
    }

    public void toDoubles(int from, double[] into, int at, int length) {
        // A loop for each common type, so that none asks for the type again.
        switch (type) {
            case FLOAT32 -> {
                for (int i = 0; i < length; i++) {
                    into[at + i] = bytes.getFloat(4 * (from + i));
                }
            }
            case FLOAT64 -> {
                for (int i = 0; i < length; i++) {
                    into[at + i] = bytes.getDouble(8 * (from + i));
                }
            }
            case INT16 -> {
                for (int i = 0; i < length; i++) {
                    into[at + i] = bytes.getShort(2 * (from + i));
                }
            }
            default -> {
                for (int i = 0; i < length; i++) {
                    into[at + i] = getDouble(from + i);
                }
            }
        }
    }

    /** The array that it was made from. */
    @SuppressWarnings("ByteBufferBackingArray")
    public byte[] array() {
        return bytes.array();
    }
}
