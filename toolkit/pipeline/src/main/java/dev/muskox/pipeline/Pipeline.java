package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.backends.Backends;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.internal.output.OutputGuard;
import dev.muskox.pipeline.internal.run.RunSettings;
import dev.muskox.pipeline.internal.run.Runner;
import dev.muskox.pipeline.internal.stages.Chain;
import dev.muskox.pipeline.internal.stages.Failures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A source, its filters and a sink, and how to run them. A run records each index in a database, so running the same
 * pipeline again does only what is left, and tries again what failed.
 *
 * {@snippet :
 * PipelineResult result = timeSteps("era5.zarr", "t2m").filter(moments("stats.zarr")).write(zarrSink("t2m.zarr")).run();
 * }
 */
public final class Pipeline {
    private static final int MOST_INDICES = 100_000_000;

    private final Chain chain;
    // These change only in a fresh copy, before it is handed out.
    private Backend backend = Backends.auto();

    private @Nullable Path database = Path.of(".muskox", "pipelines.db");

    private Profiling profiling = Profiling.ALL;
    private OutputGuard.Existing existing = OutputGuard.Existing.REFUSE;
    private int retries;
    private Duration delay = Duration.ZERO;
    private boolean quiet;

    Pipeline(Chain chain) {
        this.chain = chain;
    }

    /** By default {@link Backends#auto()}. The back end is no part of the configuration, so a run may resume on another. */
    public Pipeline on(Backend chosen) {
        return change(copy -> copy.backend = chosen);
    }

    public Backend backend() {
        return backend;
    }

    /** How often an index that fails is tried again, and after what pause. By default it is not. */
    public Pipeline retries(int count, Duration pause) {
        if (count < 0 || pause.isNegative()) {
            throw new MuskoxException("Neither the number of retries nor their delay can be negative.");
        }
        return change(copy -> {
            copy.retries = count;
            copy.delay = pause;
        });
    }

    /** With no pause. */
    public Pipeline retries(int count) {
        return retries(count, Duration.ZERO);
    }

    /** By default {@code .muskox/pipelines.db} in the working folder. One database holds any number of runs. */
    public Pipeline database(String file) {
        return change(copy -> copy.database = UserPaths.requireDisk(UserPaths.of(file), "A pipeline's database"));
    }

    /** Keeps no record: every run does all its indices, and has no profile. */
    public Pipeline withoutDatabase() {
        return change(copy -> copy.database = null).profiling(Profiling.OFF);
    }

    /** By default {@link Profiling#ALL}. */
    public Pipeline profiling(Profiling level) {
        return change(copy -> copy.profiling = level);
    }

    /** Shows no progress. */
    public Pipeline quiet() {
        return change(copy -> copy.quiet = true);
    }

    /** Lets the sink add to an output that something else wrote. Times that come again are replaced, and another run's unpublished work is dropped. */
    public Pipeline appending() {
        return change(copy -> copy.existing = OutputGuard.Existing.APPEND);
    }

    /** Deletes outputs that a pipeline with other settings wrote. This pipeline's own are still resumed. */
    public Pipeline replacing() {
        return change(copy -> copy.existing = OutputGuard.Existing.REPLACE);
    }

    /** The number of indices. */
    public int size() {
        int size = chain.source().size();
        if (size < 0 || size > MOST_INDICES) {
            throw new MuskoxException(Text.format("A source has 0 to %,d indices, not %,d.", MOST_INDICES, size));
        }
        return size;
    }

    public PipelineResult run() {
        return run(IntStream.range(0, size()));
    }

    /** Only these indices, each once and in rising order. */
    public PipelineResult run(int... indices) {
        return run(IntStream.of(indices));
    }

    /** For example {@code run(IntStream.range(0, 24))}. */
    public PipelineResult run(IntStream indices) {
        int size = size();
        var wanted = new BitSet();
        indices.forEachOrdered(index -> {
            requireIndex(index, size);
            wanted.set(index);
        });
        Path file = database != null
                ? database
                : CacheFolder.resolve("pipelines")
                        .resolve(UUID.randomUUID().toString())
                        .resolve("run.db");
        try (var runner =
                new Runner(new RunSettings(chain, backend, profiling, existing, retries, delay, quiet), file)) {
            return runner.run(
                    wanted,
                    (hash, resumed) -> new PipelineResult(
                            new PipelineStore(file.toAbsolutePath().normalize(), hash),
                            wanted,
                            resumed,
                            database != null));
        } catch (IOException e) {
            throw failure(e);
        } catch (UncheckedIOException e) {
            throw failure(Objects.requireNonNull(e.getCause()));
        } catch (MuskoxException e) {
            Failures.refuseFullDisk(e);
            throw e;
        } finally {
            if (database == null) {
                AtomicFiles.discard(Objects.requireNonNull(file.getParent()));
            }
        }
    }

    static void requireIndex(int index, int size) {
        if (index < 0 || index >= size) {
            throw new MuskoxException("There is no index " + index + ": the source has " + size + ", counted from 0.");
        }
    }

    private static MuskoxException failure(IOException cause) {
        Failures.refuseFullDisk(cause);
        return UserPaths.failure(
                "write",
                cause instanceof FileSystemException known && known.getFile() != null
                        ? known.getFile()
                        : "the run's files",
                cause);
    }

    /** What the database has of this pipeline, also while it runs. */
    public PipelineStore store() {
        if (database == null) {
            throw new MuskoxException("This pipeline has no database.");
        }
        return PipelineStore.open(database.toString()).run(Chain.hash(chain.configuration()));
    }

    private Pipeline change(Consumer<Pipeline> edit) {
        var copy = new Pipeline(chain);
        copy.backend = backend;
        copy.database = database;
        copy.profiling = profiling;
        copy.existing = existing;
        copy.retries = retries;
        copy.delay = delay;
        copy.quiet = quiet;
        edit.accept(copy);
        return copy;
    }

    @Override
    public String toString() {
        return String.join(" > ", chain.names()) + Text.format(": %,d indices, on %s", size(), backend.name());
    }
}
