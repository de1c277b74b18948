package dev.muskox.pipeline.internal.worker;

import dev.muskox.pipeline.IndexProfile;
import dev.muskox.pipeline.LogEntry;
import dev.muskox.pipeline.Worker;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What became of one index.
 *
 * @param error null if it completed
 * @param parts names in the sink's folder of parts
 */
public record IndexResult(
        int index,
        @Nullable String error,
        int attempts,
        List<Written> files,
        List<String> parts,
        List<String> claims,
        @Nullable IndexProfile profile)
        implements Serializable {
    /** A path, and the position of the stage that wrote it. */
    public record Written(int stage, String path) implements Serializable {}

    /** What a worker sends back for a block of indices, with the merged states of those that completed. */
    public record Block(
            List<IndexResult> results, Map<Integer, Serializable> states, List<LogEntry> log, Worker worker, long nanos)
            implements Serializable {}
}
