package dev.muskox.arrays.internal.moments;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.internal.lazy.Node;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.steps.Grid;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.types.DataType;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The moments of one variable so far. A few fields are kept as they are, since that is smaller, and quicker to sum together. */
final class Summary implements Serializable {
    private static final int MOST_WAITING = 12;

    final Grid grid;
    /** The values that each cell has been given, missing ones included. */
    long samples;

    private final List<float[]> waiting = new ArrayList<>();
    private @Nullable CellMoments summed;

    private Summary(Grid grid, long samples) {
        this.grid = grid;
        this.samples = samples;
    }

    static Summary of(LabelledArray variable, List<String> over) {
        Grid grid = Grid.of(variable, over);
        NdArray values = variable.values(variable.type());
        int cells = grid.cells();
        var summary = new Summary(grid, values.size() / Math.max(1, cells));
        List<String> dimensions = variable.dimensions();
        if (values.type() == DataType.FLOAT32
                && cells >= 64
                && dimensions.subList(over.size(), dimensions.size()).equals(grid.dimensions())) {
            FloatBuffer floats = values.toBuffer().asFloatBuffer();
            while (floats.hasRemaining()) {
                float[] field = new float[cells];
                floats.get(field);
                summary.hold(field);
            }
        } else {
            int[] strides = Sizes.strides(grid.shape());
            int[] cellOf = Node.offsets(
                    IntStream.of(values.shape())
                            .mapToObj(length -> IntStream.range(0, length).toArray())
                            .toArray(int[][]::new),
                    dimensions.stream()
                            .mapToInt(name -> over.contains(name)
                                    ? 0
                                    : strides[grid.dimensions().indexOf(name)])
                            .toArray());
            summary.summed = CellMoments.of(values.toDoubles(), cellOf, cells);
        }
        return summary;
    }

    private void hold(float[] field) {
        waiting.add(field);
        if (waiting.size() >= MOST_WAITING) {
            sum();
        }
    }

    CellMoments sum() {
        if (summed == null) {
            summed = new CellMoments(grid.cells());
        }
        summed.add(waiting);
        waiting.clear();
        return summed;
    }

    /** Takes over the other's arrays. */
    void merge(Summary later) {
        samples += later.samples;
        if (summed == null) {
            summed = later.summed;
        } else if (later.summed != null) {
            summed.merge(later.summed);
        }
        later.waiting.forEach(this::hold);
    }

    /** It is saved as it is, so that a checkpoint changes no later sum. */
    void save(DataOutputStream out) throws IOException {
        byte[] json = grid.toJson();
        out.writeInt(json.length);
        out.write(json);
        out.writeLong(samples);
        out.writeInt(waiting.size());
        out.writeBoolean(summed != null);
        byte[] bytes = buffer();
        for (float[] field : waiting) {
            view(bytes).asFloatBuffer().put(field);
            out.write(bytes, 0, Float.BYTES * field.length);
        }
        for (double[] array : summed == null ? List.<double[]>of() : summed.arrays()) {
            view(bytes).asDoubleBuffer().put(array);
            out.write(bytes);
        }
    }

    static Summary restore(DataInputStream in) throws IOException {
        var summary = new Summary(Json.read(in.readNBytes(in.readInt()), Grid.class), in.readLong());
        int fields = in.readInt();
        summary.summed = in.readBoolean() ? new CellMoments(summary.grid.cells()) : null;
        byte[] bytes = summary.buffer();
        for (int i = 0; i < fields; i++) {
            float[] field = new float[summary.grid.cells()];
            in.readFully(bytes, 0, Float.BYTES * field.length);
            view(bytes).asFloatBuffer().get(field);
            summary.waiting.add(field);
        }
        for (double[] array : summary.summed == null ? List.<double[]>of() : summary.summed.arrays()) {
            in.readFully(bytes);
            view(bytes).asDoubleBuffer().get(array);
        }
        return summary;
    }

    private byte[] buffer() {
        return new byte[Sizes.bytes(grid.shape(), Double.BYTES)];
    }

    private static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
