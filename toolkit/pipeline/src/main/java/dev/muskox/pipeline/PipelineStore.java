package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.internal.database.Database;
import dev.muskox.pipeline.internal.database.RunRecords;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One run in a pipeline's database. Every question opens the file read-only and sees the last checkpoint, so it is safe
 * to ask while the run goes on. Only the resets write.
 *
 * {@snippet :
 * SortedMap<Integer, String> failures = PipelineStore.open("job.db").failures();
 * }
 */
public final class PipelineStore {
    private static final String RUN = "(SELECT id FROM runs WHERE hash = ?)";
    private static final String SINK = "(SELECT max(position) FROM stages s WHERE s.run = f.run)";

    private final Path file;
    private final String hash;

    /** How far a run has come. {@code elapsed} is the sum of all its starts. */
    public record Status(int total, int completed, int failed, Duration elapsed) {

        /** Those that have neither completed nor failed. */
        public int remaining() {
            return total - completed - failed;
        }

        @Override
        public String toString() {
            return Text.format(
                    "%,d of %,d indices completed, %,d failed, %,d remaining, in %,.1f s",
                    completed, total, failed, remaining(), (double) elapsed.toMillis() / 1e3);
        }
    }

    PipelineStore(Path file, String hash) {
        this.file = file;
        this.hash = hash;
    }

    /** The run that was started or resumed last. */
    public static PipelineStore open(String database) {
        return new PipelineStore(UserPaths.requireDisk(UserPaths.of(database), "A pipeline's database"), "")
                .runs().stream().findFirst().orElseThrow(() -> new MuskoxException(database + " holds no run yet."));
    }

    /** All runs in the same database, the latest first. */
    public List<PipelineStore> runs() {
        return query(
                "SELECT hash FROM runs ORDER BY started DESC, id DESC",
                row -> new PipelineStore(file, row.getString(1)));
    }

    /** The run in the same database whose hash starts like this. */
    public PipelineStore run(String start) {
        List<PipelineStore> found =
                runs().stream().filter(other -> other.hash.startsWith(start)).toList();
        if (found.size() != 1) {
            throw new MuskoxException(file + " has " + (found.isEmpty() ? "no run" : "several runs") + " with the hash "
                    + Text.quote(start) + ". It has "
                    + Text.list(runs().stream().map(PipelineStore::shortHash).toList(), 10) + ".");
        }
        return found.getFirst();
    }

    /** The SHA-256 of {@link #configuration()}. */
    public String hash() {
        return hash;
    }

    private String shortHash() {
        return hash.substring(0, Math.min(12, hash.length()));
    }

    /** The stages and their settings, as JSON. */
    public String configuration() {
        return query("SELECT configuration FROM runs WHERE hash = ?", row -> row.getString(1), hash)
                .getFirst();
    }

    /** The working folder in which the run first started. */
    public Path folder() {
        return query("SELECT folder FROM runs WHERE hash = ?", row -> Path.of(row.getString(1)), hash)
                .getFirst();
    }

    public Status status() {
        return query(
                        "SELECT total, count(idx) - count(error), count(error), elapsed_ns FROM runs LEFT JOIN results ON run = id WHERE hash = ?",
                        row -> new Status(
                                row.getInt(1), row.getInt(2), row.getInt(3), Duration.ofNanos(row.getLong(4))),
                        hash)
                .getFirst();
    }

    public List<Integer> completed() {
        return query(
                "SELECT idx FROM results WHERE run = " + RUN + " AND error IS NULL ORDER BY idx",
                row -> row.getInt(1),
                hash);
    }

    /** Each index that failed, with the stage and the reason. */
    public SortedMap<Integer, String> failures() {
        SortedMap<Integer, String> failures = new TreeMap<>();
        query(
                        "SELECT idx, error FROM results WHERE run = " + RUN + " AND error IS NOT NULL",
                        row -> Map.entry(row.getInt(1), row.getString(2)),
                        hash)
                .forEach(failure -> failures.put(failure.getKey(), failure.getValue()));
        return failures;
    }

    /** Those that have neither completed nor failed. */
    public List<Integer> remaining() {
        Set<Integer> seen =
                new HashSet<>(query("SELECT idx FROM results WHERE run = " + RUN, row -> row.getInt(1), hash));
        return IntStream.range(0, status().total())
                .filter(index -> !seen.contains(index))
                .boxed()
                .toList();
    }

    /** What the sink wrote for an index. */
    public List<Path> outputs(int index) {
        return query(
                "SELECT path FROM files f WHERE run = " + RUN + " AND idx = ? AND stage = " + SINK + " ORDER BY seq",
                row -> UserPaths.of(row.getString(1)),
                hash,
                index);
    }

    Map<Integer, List<Path>> outputs() {
        Map<String, Path> shared = new HashMap<>();
        return grouped(query(
                "SELECT idx, path FROM files f WHERE run = " + RUN + " AND stage = " + SINK + " ORDER BY idx, seq",
                row -> Map.entry(row.getInt(1), shared.computeIfAbsent(row.getString(2), UserPaths::of)),
                hash));
    }

    /** The indices that wrote to this file or folder. */
    public List<Integer> indicesOf(String path) {
        return query(
                "SELECT DISTINCT idx FROM files WHERE run = " + RUN + " AND path = ? AND idx >= 0 ORDER BY idx",
                row -> row.getInt(1),
                hash,
                UserPaths.of(path).toAbsolutePath().normalize().toString());
    }

    /** What each filter wrote, for single indices and for the whole run. */
    public Map<String, List<Path>> artifacts() {
        return artifacts(-1, Integer.MAX_VALUE);
    }

    /** What each filter wrote for an index. */
    public Map<String, List<Path>> artifacts(int index) {
        return artifacts(index, index);
    }

    private Map<String, List<Path>> artifacts(int first, int last) {
        return grouped(query(
                "SELECT name, path FROM files f JOIN stages t ON t.run = f.run AND position = stage WHERE f.run = "
                        + RUN + " AND idx BETWEEN ? AND ? AND stage < " + SINK + " ORDER BY stage, idx, seq",
                row -> Map.entry(row.getString(1), UserPaths.of(row.getString(2))),
                hash,
                first,
                last));
    }

    /** The workers of every start of this run, the latest first. */
    public List<Worker> workers() {
        return query(
                "SELECT id, pid, host, started, heartbeat, idx, finished, invocation FROM workers WHERE run = " + RUN
                        + " ORDER BY started DESC, id",
                row -> new Worker(
                        row.getString(1),
                        row.getLong(2),
                        row.getString(3),
                        Instant.ofEpochMilli(row.getLong(4)),
                        Instant.ofEpochMilli(row.getLong(5)),
                        row.getInt(6),
                        row.getInt(7),
                        row.getString(8)),
                hash);
    }

    public List<LogEntry> log() {
        return log(0, Integer.MAX_VALUE, Level.ALL);
    }

    /** For polling: up to {@code limit} lines after the one with this id, at this level or above. */
    public List<LogEntry> log(long afterId, int limit, Level least) {
        return query(
                "SELECT id, time, level, stage, worker, idx, message FROM logs WHERE run = " + RUN
                        + " AND id > ? AND level >= ? ORDER BY id LIMIT ?",
                row -> new LogEntry(
                        row.getLong(1),
                        Instant.ofEpochMilli(row.getLong(2)),
                        level(row.getInt(3)),
                        row.getString(4),
                        row.getString(5),
                        row.getInt(6),
                        row.getString(7)),
                hash,
                afterId,
                least.getSeverity(),
                limit);
    }

    private static Level level(int severity) {
        return Stream.of(Level.values())
                .filter(level -> level.getSeverity() == severity)
                .findFirst()
                .orElse(Level.INFO);
    }

    /** Of the completed indices that were profiled. */
    public Profile profile() {
        List<String> names = query(
                "SELECT name FROM stages WHERE run = " + RUN + " ORDER BY position", row -> row.getString(1), hash);
        List<IndexProfile> indices = query(
                "SELECT idx, nanos, peak_bytes, gpu_bytes FROM results WHERE run = " + RUN
                        + " AND error IS NULL AND nanos IS NOT NULL ORDER BY idx",
                row -> new IndexProfile(
                        row.getInt(1),
                        row.getLong(2),
                        row.getLong(3),
                        row.getObject(4) == null ? null : row.getLong(4),
                        List.of()),
                hash);
        Map<Integer, List<StageProfile>> stages = grouped(query(
                "SELECT idx, stage, nanos, allocated_bytes FROM stage_costs WHERE run = " + RUN
                        + " ORDER BY idx, stage",
                row -> Map.entry(
                        row.getInt(1), new StageProfile(names.get(row.getInt(2)), row.getLong(3), row.getLong(4))),
                hash));
        return new Profile(
                names,
                indices.stream()
                        .filter(each -> stages.containsKey(each.index()))
                        .map(each -> new IndexProfile(
                                each.index(),
                                each.nanos(),
                                each.peakBytes(),
                                each.gpuBytes(),
                                Objects.requireNonNull(stages.get(each.index()))))
                        .toList(),
                status().elapsed());
    }

    /** Forgets the run, so that all its indices run again. Its outputs stay until then. */
    public void reset() {
        change(RunRecords::reset);
    }

    /** Forgets these indices. Statistics cannot give back an index that they have counted, so then it forgets the run. */
    public void reset(int[] indices) {
        int total = status().total();
        IntStream.of(indices).forEach(index -> Pipeline.requireIndex(index, total));
        change(records -> records.reset(indices));
    }

    public void reset(int index) {
        reset(new int[] {index});
    }

    private void change(Consumer<RunRecords> edit) {
        try (Lock _ = Lock.tryTake(Database.folderOf(file.toAbsolutePath(), hash))
                        .orElseThrow(() -> new MuskoxException("The run is going on. Stop it before you reset it."));
                Database database = Database.open(file, true)) {
            edit.accept(new RunRecords(database, database.number("SELECT " + RUN, hash)));
        } catch (IOException e) {
            throw UserPaths.failure("change", file, e);
        }
    }

    private <T> List<T> query(String sql, Database.Row<T> reader, Object... values) {
        try (Database database = Database.open(file, false)) {
            return database.query(sql, reader, values);
        }
    }

    private static <K, V> Map<K, List<V>> grouped(List<Map.Entry<K, V>> rows) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey,
                        LinkedHashMap::new,
                        Collectors.mapping(Map.Entry::getValue, Collectors.toUnmodifiableList())));
    }

    @Override
    public String toString() {
        return "Run " + shortHash() + ": " + status();
    }
}
