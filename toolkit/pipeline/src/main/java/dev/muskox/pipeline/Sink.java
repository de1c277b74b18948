package dev.muskox.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Where a pipeline's items end. After a failure or a kill an index runs again, so a sink either replaces its own files
 * and names them with {@link Task#wrote}, or fills {@linkplain Task#part parts} that it later publishes.
 */
@FunctionalInterface
public interface Sink<T> extends Stage {
    void write(T item, Task task) throws IOException;

    /** Called after an index's last item, for a sink that writes in batches. */
    default void endIndex(Task task) throws IOException {}

    /** Called before any index if there is an {@link #output}: to refuse early what could not be published, and to mend what a kill left. */
    default void prepare(Path scratch) throws IOException {}

    /**
     * Adds the parts of completed indices to the output. They come in index order, now and then and at the end of a run.
     * After a kill the same parts come again. {@code scratch} is a folder on the same disk or in the same bucket, as the last call left it. The parts are always on a disk.
     */
    default void publish(List<Path> parts, Path scratch) throws IOException {}
}
