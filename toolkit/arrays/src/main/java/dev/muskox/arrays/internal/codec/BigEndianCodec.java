package dev.muskox.arrays.internal.codec;

import java.util.OptionalLong;

/** Big-endian elements: a dtype that starts with ">" in Zarr 2, or the {@code bytes} codec's option in Zarr 3. */
public record BigEndianCodec(int elementSize) implements Codec {
    @Override
    public byte[] decode(byte[] bytes, int limit) {
        return encode(bytes);
    }

    @Override
    public byte[] encode(byte[] bytes) {
        for (int start = 0; start + elementSize <= bytes.length; start += elementSize) {
            for (int low = start, high = start + elementSize - 1; low < high; low++, high--) {
                byte swapped = bytes[low];
                bytes[low] = bytes[high];
                bytes[high] = swapped;
            }
        }
        return bytes;
    }

    @Override
    public OptionalLong encodedSize(long decodedSize) {
        return OptionalLong.of(decodedSize);
    }
}
