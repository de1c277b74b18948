package dev.muskox.pipeline.internal.run;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.pipeline.internal.database.RunRecords;
import dev.muskox.pipeline.internal.database.StateFiles;
import dev.muskox.pipeline.internal.output.OutputGuard;
import dev.muskox.pipeline.internal.stages.Chain;
import dev.muskox.pipeline.internal.worker.IndexResult;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;

/** What a run has achieved, and its way onto the disk: results and totals in the database, and parts in the sink's output. */
final class Checkpoints {
    private final Chain chain;
    private final RunRecords records;
    private final Path statesFolder;
    private final Map<Integer, OutputGuard> guards;
    private final Map<Integer, Serializable> totals = new TreeMap<>();
    private final List<IndexResult.Block> unsaved = new ArrayList<>();
    private long saved = System.nanoTime();
    /** While a merge is under way, and for good if it fails, the totals do not match the results. */
    private boolean merging;

    Checkpoints(Chain chain, RunRecords records, Path statesFolder, Map<Integer, OutputGuard> guards) {
        this.chain = chain;
        this.records = records;
        this.statesFolder = statesFolder;
        this.guards = guards;
    }

    /** Forgets what the disk no longer bears out, and loads the totals. */
    void resume() throws IOException {
        Files.createDirectories(statesFolder);
        Map<String, List<Integer>> missing = records.published(chain.last());
        missing.keySet().removeIf(path -> Files.exists(UserPaths.of(path)));
        OutputGuard sink = guards.get(chain.last());
        if (sink != null) {
            Set<String> present = sink.parts.names();
            records.indicesOfParts().forEach((part, index) -> {
                if (!present.contains(part)) {
                    missing.put(sink.parts.folder().resolve(part).toString(), List.of(index));
                }
            });
        }
        if (!missing.isEmpty()) {
            Warnings.warn("Indices run again because their outputs are gone: "
                    + Text.printable(Text.list(missing.keySet(), 2)) + ".");
            records.reset(missing.values().stream()
                    .flatMap(List::stream)
                    .mapToInt(index -> index)
                    .distinct()
                    .toArray());
        }
        Map<Integer, String> names = records.states();
        for (var accumulator : chain.accumulators().entrySet()) {
            String name = names.get(accumulator.getKey());
            if (name != null) {
                Optional<Serializable> state = StateFiles.read(statesFolder.resolve(name), accumulator.getValue());
                if (state.isEmpty()) {
                    Warnings.warn("The stored state of "
                            + accumulator.getValue().name() + " is missing or damaged, so all indices run again.");
                    totals.clear();
                    records.reset();
                    return;
                }
                totals.put(accumulator.getKey(), state.get());
            }
        }
    }

    void add(IndexResult.Block block) {
        merging = true;
        chain.merge(totals, block.states());
        unsaved.add(new IndexResult.Block(block.results(), Map.of(), block.log(), block.worker(), block.nanos()));
        merging = false;
    }

    boolean hasUnsaved() {
        return !unsaved.isEmpty();
    }

    void save() throws IOException {
        if (merging) {
            return;
        }
        Map<Integer, String> names = new HashMap<>();
        for (var accumulator : chain.accumulators().entrySet()) {
            Serializable total = totals.get(accumulator.getKey());
            if (total != null && !unsaved.isEmpty()) {
                String name = UUID.randomUUID().toString();
                StateFiles.write(statesFolder.resolve(name), accumulator.getValue(), total);
                AtomicFiles.sync(statesFolder.resolve(name));
                names.put(accumulator.getKey(), name);
            }
        }
        long now = System.nanoTime();
        records.checkpoint(unsaved, names, now - saved);
        saved = now;
        unsaved.clear();
        OutputGuard.deleteAllBut(statesFolder, Set.copyOf(records.states().values()));
    }

    void publish() throws IOException {
        OutputGuard sink = guards.get(chain.last());
        List<String> parts = records.parts();
        if (sink != null && !parts.isEmpty()) {
            sink.requireHeld();
            sink.parts.publish(parts, chain.sink(), sink.scratch);
            AtomicFiles.sync(sink.output);
            records.forgetParts();
            sink.parts.delete(parts);
        }
    }

    /** Writes the accumulators' results. */
    void finish() throws IOException {
        for (var accumulator : chain.accumulators().entrySet()) {
            Serializable total = totals.get(accumulator.getKey());
            OutputGuard guard = guards.get(accumulator.getKey());
            if (total != null) {
                Optional.ofNullable(guard).ifPresent(OutputGuard::requireHeld);
                accumulator.getValue().finish(total, guard == null ? statesFolder : guard.scratch);
                accumulator.getValue().output().ifPresent(path -> records.artifact(accumulator.getKey(), path));
            }
        }
    }

    /** Deletes what no checkpoint mentions. No worker may be running. */
    void sweep() throws IOException {
        OutputGuard.deleteAllBut(statesFolder, Set.copyOf(records.states().values()));
        OutputGuard sink = guards.get(chain.last());
        if (sink != null) {
            Set<String> unnamed = new HashSet<>(sink.parts.names());
            records.parts().forEach(unnamed::remove);
            sink.requireHeld();
            sink.parts.delete(unnamed);
        }
    }
}
