package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What became of the indices that a run was asked for, including those that an earlier run had completed. */
public final class PipelineResult {
    private static final int MOST_SHOWN = 5;

    private final @Nullable PipelineStore store;
    private final int[] indices;
    private final int resumed;
    private final Map<Integer, List<Path>> outputs;
    private final SortedMap<Integer, String> failures;
    private final Map<String, List<Path>> artifacts;
    private final List<String> warnings;

    PipelineResult(PipelineStore store, BitSet wanted, int resumed, boolean keepsStore) {
        this.store = keepsStore ? store : null;
        this.resumed = resumed;
        indices = wanted.stream().toArray();
        outputs = store.outputs();
        failures = store.failures();
        artifacts = store.artifacts();
        warnings = store.log(0, Integer.MAX_VALUE, Level.WARNING).stream()
                .filter(entry -> entry.level() == Level.WARNING
                        && entry.index() >= 0
                        && wanted.get(entry.index())
                        && !failures.containsKey(entry.index()))
                .map(LogEntry::message)
                .distinct()
                .toList();

        failures.keySet().removeIf(index -> !wanted.get(index));
    }

    /** The sink's paths for each index, in index order. One that failed has none. */
    public List<List<Path>> outputs() {
        return IntStream.of(indices)
                .mapToObj(index -> outputs.getOrDefault(index, List.of()))
                .toList();
    }

    /** Each index that failed, with the stage and the reason. */
    public SortedMap<Integer, String> failures() {
        return Collections.unmodifiableSortedMap(failures);
    }

    /** What was logged as a warning for the completed indices, such as a record that was left out. */
    public List<String> warnings() {
        return warnings;
    }

    /** What each filter wrote, such as merged statistics. */
    public Map<String, List<Path>> artifacts() {
        return Collections.unmodifiableMap(artifacts);
    }

    public int completed() {
        return indices.length - failures.size();
    }

    /** How many of the completed indices were not run now, because an earlier run had done them. */
    public int resumed() {
        return resumed;
    }

    public Profile profile() {
        return store().profile();
    }

    public PipelineStore store() {
        if (store == null) {
            throw new MuskoxException("This run had no database, so it has no profile and no log.");
        }
        return store;
    }

    @Override
    public String toString() {
        List<String> lines = new ArrayList<>();
        lines.add(Text.format("%,d of %,d indices completed", completed(), indices.length)
                + (resumed == 0 ? "" : Text.format(", %,d of them earlier", resumed))
                + (failures.isEmpty() ? "" : Text.format("; %,d failed", failures.size())));
        failures.entrySet().stream()
                .limit(MOST_SHOWN)
                .forEach(failure -> lines.add("Index " + failure.getKey() + " failed in " + failure.getValue()));
        warnings.stream().limit(MOST_SHOWN).forEach(warning -> lines.add("Warning: " + warning));
        if (warnings.size() > MOST_SHOWN) {
            lines.add("The log has " + Text.count(warnings.size() - MOST_SHOWN, "more warning") + ".");
        }

        Path here = Path.of("").toAbsolutePath();
        List<String> written = Stream.of(outputs(), artifacts.values())
                .flatMap(Collection::stream)
                .flatMap(List::stream)
                .distinct()
                .map(path -> Text.printable((path.startsWith(here) ? here.relativize(path) : path).toString()))
                .toList();
        if (!written.isEmpty()) {
            lines.add("Wrote " + Text.list(written, MOST_SHOWN));
        }
        return String.join("\n", lines);
    }
}
