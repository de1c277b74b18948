package dev.muskox.arrays.internal.metadata;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.chunks.ChunkLayout;
import java.util.List;

/**
 * What an array's metadata says, whichever Zarr version wrote it.
 *
 * @param fill one element, little-endian
 * @param missingValue the number that marks a missing value by the CF conventions, or NaN
 * @param source the document as it was read
 */
@SuppressWarnings("ArrayRecordComponent")
public record ArrayMetadata(
        long[] shape,
        Element element,
        byte[] fill,
        double missingValue,
        ChunkLayout layout,
        List<String> dimensions,
        JsonNode attributes,
        JsonNode source) {}
