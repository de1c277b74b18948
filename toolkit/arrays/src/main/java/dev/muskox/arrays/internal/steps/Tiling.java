package dev.muskox.arrays.internal.steps;

import dev.muskox.arrays.ArraySpec;
import dev.muskox.arrays.ZarrCodec;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.chunks.Chunks;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.values.Indices;
import dev.muskox.arrays.internal.values.Selection;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.internal.values.Strings;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts one time step into tiles that are encoded as the chunks of a Zarr array with one step in each. */
public final class Tiling {
    private final Grid grid;
    private final int[] tile;
    private final Selection selection;
    private final ArrayMetadata metadata;

    public Tiling(Grid grid, int[] tile, List<ZarrCodec> codecs) {
        this.grid = grid;
        this.tile = tile;
        selection = new Selection(
                IntStream.of(grid.shape())
                        .mapToObj(length -> Indices.range(0, length))
                        .toArray(Indices[]::new),
                tile);
        metadata = OpenArray.of(ZarrStore.inMemory()
                        .createArray(ArraySpec.of(grid.type(), Sizes.bytes(tile, 1))
                                .chunks(Sizes.bytes(tile, 1))
                                .fill(Double.NaN)
                                .codecs(codecs.toArray(ZarrCodec[]::new))))
                .metadata();
    }

    int count() {
        return selection.chunkCount();
    }

    int tileBytes() {
        return metadata.layout().codecs().decodedSize();
    }

    /** The tile under a chunk, whose first index is its time. */
    int numberOf(long[] chunk) {
        int number = 0;
        for (int d = 0; d < tile.length; d++) {
            number = number * Math.ceilDiv(grid.shape()[d], tile[d]) + (int) chunk[d + 1];
        }
        return number;
    }

    byte[] encode(ByteBuffer step, int number) {
        int size = grid.type().size();
        Selection.ChunkSlice part = selection.part(number);
        byte[] bytes = new byte[tileBytes()];
        if (!part.coversChunk()) {
            Chunks.repeat(metadata.fill(), bytes, 0, bytes.length / size);
        }
        part.forEachSpan((to, from, length) -> step.get((int) from * size, bytes, to * size, length * size));
        return metadata.layout().codecs().encode(bytes, new Strings(""));
    }

    byte[] decode(byte[] encoded) {
        return metadata.layout().codecs().decode(encoded, new Strings(""));
    }
}
