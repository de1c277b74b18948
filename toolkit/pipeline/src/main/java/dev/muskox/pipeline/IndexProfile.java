package dev.muskox.pipeline;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one index cost in its last attempt. Memory is 0 where it was not measured.
 *
 * @param peakBytes the most heap that its process was seen to use meanwhile, garbage and other workers included
 * @param gpuBytes the GPU memory of its process, or null without a GPU
 */
public record IndexProfile(
        int index, long nanos, long peakBytes, @Nullable Long gpuBytes, List<StageProfile> stages)
        implements Serializable {

    /** The heap that its own thread asked for. */
    public long allocatedBytes() {
        return stages.stream().mapToLong(StageProfile::allocatedBytes).sum();
    }
}
