package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.pipeline.internal.worker.Attempt;
import dev.muskox.pipeline.internal.worker.IndexResult;
import java.io.Serializable;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One stage's view of one attempt at one index. What it reports counts only if the whole index succeeds. */
public final class Task {
    private final Attempt attempt;
    private final int position;
    private @Nullable Object local;

    /** For the toolkit's workers. */
    public Task(Attempt attempt, int position) {
        this.attempt = attempt;
        this.position = position;
    }

    public int index() {
        return attempt.index;
    }

    /** The {@linkplain PipelineStore#hash hash} of the run. With the index, it tells work that is done again from new work. */
    public String runHash() {
        return attempt.runHash();
    }

    /** Records a file or folder: a sink's as an output of the index, and a filter's as an artifact. */
    public void wrote(Path path) {
        attempt.files.add(new IndexResult.Written(
                position,
                UserPaths.of(path.toString()).toAbsolutePath().normalize().toString()));
    }

    /** A new name for a file or folder that the sink fills now and gets back in {@link Sink#publish}. The sink needs an {@link Sink#output}. */
    public Path part() {
        return attempt.newPart(position);
    }

    /** Says that this index alone supplies something, such as "t2m at 2020-06-01T00:00". If another does too, the run stops. */
    public void claim(String what) {
        if (!attempt.claims.add(what)) {
            throw new MuskoxException(what + " comes twice. Each may come only once.");
        }
    }

    /** A value that this stage keeps for the length of the attempt, such as a batch. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public <V> V local(Supplier<V> initial) {
        if (local == null) {
            local = initial.get();
        }
        return (V) local;
    }

    /** Adds a line to the run's log, whether or not the index succeeds. */
    public void log(Level level, String message) {
        attempt.log(level, position, message);
    }

    void accumulate(Serializable state) {
        attempt.accumulate(position, state);
    }
}
