package dev.muskox.arrays.internal.icechunk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A table in a FlatBuffers file, read by the numbers of its fields. Any offset outside the file throws IndexOutOfBoundsException. */
record FlatTable(ByteBuffer bytes, int position) {
    static FlatTable root(byte[] file) {
        ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        return new FlatTable(bytes, bytes.getInt(0));
    }

    /** 0 if the field is absent. */
    private int place(int field) {
        int directory = position - bytes.getInt(position);
        int entry = 4 + 2 * field;
        int offset = entry < bytes.getChar(directory) ? bytes.getChar(directory + entry) : 0;
        return offset == 0 ? 0 : position + offset;
    }

    boolean has(int field) {
        return place(field) != 0;
    }

    int unsignedByte(int field) {
        return has(field) ? Byte.toUnsignedInt(bytes.get(place(field))) : 0;
    }

    int integer(int field) {
        return has(field) ? bytes.getInt(place(field)) : 0;
    }

    long number(int field) {
        return has(field) ? bytes.getLong(place(field)) : 0;
    }

    /** A struct, which lies in the table itself. */
    byte[] struct(int field, int size) {
        return copy(has(field) ? place(field) : -1, size);
    }

    FlatTable table(int field) {
        return new FlatTable(bytes, follow(has(field) ? place(field) : -1));
    }

    /** The length of a vector whose elements have this size, or 0 if it is absent. */
    int length(int field, int elementSize) {
        if (!has(field)) {
            return 0;
        }
        int start = follow(place(field));
        int length = bytes.getInt(start);
        Objects.checkFromIndexSize(start + 4L, (long) length * elementSize, bytes.limit());
        return length;
    }

    byte[] bytes(int field) {
        return has(field) ? copy(follow(place(field)) + 4, length(field, 1)) : new byte[0];
    }

    String text(int field) {
        return new String(bytes(field), UTF_8);
    }

    /** A vector of 32-bit numbers, or of structs of {@code perElement} such numbers. */
    int[] integers(int field, int perElement) {
        return IntStream.range(0, perElement * length(field, 4 * perElement))
                .map(i -> bytes.getInt(follow(place(field)) + 4 + 4 * i))
                .toArray();
    }

    List<FlatTable> tables(int field) {
        int length = length(field, 4);
        return new AbstractList<>() {
            @Override
            public FlatTable get(int index) {
                return new FlatTable(bytes, follow(follow(place(field)) + 4 + 4 * Objects.checkIndex(index, length)));
            }

            @Override
            public int size() {
                return length;
            }
        };
    }

    private int follow(int place) {
        return place + bytes.getInt(place);
    }

    private byte[] copy(int from, int length) {
        Objects.checkFromIndexSize(from, length, bytes.limit());
        byte[] copy = new byte[length];
        bytes.get(from, copy);
        return copy;
    }
}
