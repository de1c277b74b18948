package dev.muskox.torch.internal.training;

import ai.djl.ndarray.types.Shape;
import dev.muskox.forecast.internal.models.Learner;
import java.nio.FloatBuffer;

/** One of a network's inputs, for any rows. */
public interface Feed {
    /** The shape of one row. */
    Shape shape();

    /** Appends these rows' values. */
    void put(int[] rows, FloatBuffer batch);

    /** Whether reading takes long enough to be done ahead, on another thread. */
    default boolean isSlow() {
        return false;
    }

    static Feed of(double[][] columns) {
        float[] matrix = Learner.rowMajor(columns);
        int width = columns.length;
        return new Feed() {
            @Override
            public Shape shape() {
                return new Shape(width);
            }

            @Override
            public void put(int[] rows, FloatBuffer batch) {
                for (int row : rows) {
                    batch.put(matrix, row * width, width);
                }
            }
        };
    }
}
