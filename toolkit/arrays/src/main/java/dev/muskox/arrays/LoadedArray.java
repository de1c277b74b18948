package dev.muskox.arrays;

import dev.muskox.arrays.types.DataType;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A labelled array on its way to another process, with its values in place of the steps that compute them. */
@SuppressWarnings("ArrayRecordComponent")
record LoadedArray(
        String name,
        List<String> dimensions,
        List<Coordinate> coordinates,
        Map<String, Object> attributes,
        DataType type,
        int[] shape,
        double[] values)
        implements Serializable {
    @Serial
    private Object readResolve() {
        return new LabelledArray(
                name,
                dimensions,
                coordinates,
                Collections.unmodifiableMap(attributes),
                type,
                LabelledArray.inMemory(NdArray.of(values).reshape(shape)));
    }
}
