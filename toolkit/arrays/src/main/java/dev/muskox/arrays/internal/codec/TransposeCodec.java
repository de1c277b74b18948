package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.Sizes;
import dev.muskox.core.MuskoxException;
import java.util.Arrays;
import java.util.OptionalInt;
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
    public byte[] decode(byte[] encoded, int limit) {
        CodecChain.requireSize(encoded, Sizes.bytes(shape, elementSize));
        byte[] decoded = new byte[encoded.length];
        int[] strides = Sizes.strides(shape);
        int[] index = new int[shape.length];
        int target = 0;
        for (int source = 0; source < encoded.length; source += elementSize) {
            System.arraycopy(encoded, source, decoded, target * elementSize, elementSize);
            for (int i = order.length - 1; i >= 0; i--) {
                int d = order[i];
                target += strides[d];
                if (++index[d] < shape[d]) {
                    break;
                }
                index[d] = 0;
                target -= strides[d] * shape[d];
            }
        }
        return decoded;
    }

    @Override
    public OptionalInt overhead() {
        return OptionalInt.of(0);
    }
}
