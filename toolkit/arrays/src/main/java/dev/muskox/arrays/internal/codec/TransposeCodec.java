package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Dimensions stored in another order: Zarr 3's {@code transpose} codec, and Zarr 2's order "F". */
public final class TransposeCodec implements Codec {
    private final int[] shape;
    private final int[] order;
    private final int elementSize;

    public TransposeCodec(int[] shape, int[] order, int elementSize) {
        if (!Arrays.equals(
                IntStream.of(order).sorted().toArray(),
                IntStream.range(0, shape.length).toArray())) {
            throw new MuskoxException("the transpose order " + Arrays.toString(order) + " is not a permutation");
        }
        this.shape = shape;
        this.order = order;
        this.elementSize = elementSize;
    }

    public int[] encodedShape() {
        return IntStream.of(order).map(d -> shape[d]).toArray();
    }

    @Override
    public byte[] encode(byte[] decoded) {
        return move(decoded, true);
    }

    @Override
    public byte[] decode(byte[] encoded, int limit) {
        CodecChain.requireSize(encoded.length, Sizes.bytes(shape, elementSize));
        return move(encoded, false);
    }

    private byte[] move(byte[] bytes, boolean encode) {
        byte[] moved = new byte[bytes.length];
        int[] strides = Sizes.strides(shape);
        int[] index = new int[shape.length];
        int plain = 0;
        for (int stored = 0; stored < bytes.length; stored += elementSize) {
            System.arraycopy(
                    bytes,
                    encode ? plain * elementSize : stored,
                    moved,
                    encode ? stored : plain * elementSize,
                    elementSize);
            for (int i = order.length - 1; i >= 0; i--) {
                int d = order[i];
                plain += strides[d];
                if (++index[d] < shape[d]) {
                    break;
                }
                index[d] = 0;
                plain -= strides[d] * shape[d];
            }
        }
        return moved;
    }

    @Override
    public OptionalLong encodedSize(long decodedSize) {
        return OptionalLong.of(decodedSize);
    }
}
