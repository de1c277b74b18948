package dev.muskox.pipeline.internal.database;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.pipeline.IndexProfile;
import dev.muskox.pipeline.LogEntry;
import dev.muskox.pipeline.StageProfile;
import dev.muskox.pipeline.Worker;
import dev.muskox.pipeline.internal.worker.IndexResult;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes one run's rows. Only the process that holds the run's lock may have one. */
public final class RunRecords {
    private static final List<String> TABLES_BY_INDEX = List.of("results", "stage_costs", "files", "parts", "claims");

    private final Database database;
    private final long run;

    public RunRecords(Database database, long run) {
        this.database = database;
        this.run = run;
    }

    /** Registers the run if it is new, and makes it the latest. */
    public static RunRecords start(
            Database database, String hash, String configuration, List<String> names, int total) {
        database.transaction(() -> {
            database.update(
                    """
                    INSERT INTO runs (hash, configuration, folder, total, created, started) VALUES (?1, ?2, ?3, ?4, ?5, ?5)
                    ON CONFLICT (hash) DO UPDATE SET started = ?5""",
                    hash,
                    configuration,
                    Path.of("").toAbsolutePath().toString(),
                    total,
                    System.currentTimeMillis());
            for (int position = 0; position < names.size(); position++) {
                database.update(
                        "INSERT OR IGNORE INTO stages SELECT id, ?, ?, NULL FROM runs WHERE hash = ?",
                        position,
                        names.get(position),
                        hash);
            }
        });
        return new RunRecords(database, database.number("SELECT id FROM runs WHERE hash = ?", hash));
    }

    public BitSet completed() {
        var done = new BitSet();
        database.query("SELECT idx FROM results WHERE run = ? AND error IS NULL", row -> row.getInt(1), run)
                .forEach(done::set);
        return done;
    }

    /** In index order. */
    public List<String> parts() {
        return database.query("SELECT name FROM parts WHERE run = ? ORDER BY idx, seq", row -> row.getString(1), run);
    }

    /** The indices of each path that the sink has put in place. */
    public Map<String, List<Integer>> published(int sink) {
        return database
                .query(
                        "SELECT path, idx FROM files f WHERE run = ? AND stage = ? AND NOT EXISTS (SELECT 1 FROM parts p WHERE p.run = f.run AND p.idx = f.idx)",
                        row -> Map.entry(row.getString(1), row.getInt(2)),
                        run,
                        sink)
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, TreeMap::new, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
    }

    /** The index of each part. */
    public Map<String, Integer> indicesOfParts() {
        return database
                .query(
                        "SELECT name, idx FROM parts WHERE run = ?",
                        row -> Map.entry(row.getString(1), row.getInt(2)),
                        run)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    public void forgetParts() {
        database.update("DELETE FROM parts WHERE run = ?", run);
    }

    /** The name of each accumulator's state file, by position. */
    public Map<Integer, String> states() {
        return database
                .query(
                        "SELECT position, state FROM stages WHERE run = ? AND state IS NOT NULL",
                        row -> Map.entry(row.getInt(1), row.getString(2)),
                        run)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** The indices and the states that include them become true together. */
    public void checkpoint(List<IndexResult.Block> blocks, Map<Integer, String> states, long nanos) {
        database.transaction(() -> {
            for (IndexResult.Block block : blocks) {
                block.results().forEach(result -> record(result, block.worker().id()));
                block.log().forEach(this::log);
            }
            states.forEach((position, name) ->
                    database.update("UPDATE stages SET state = ? WHERE run = ? AND position = ?", name, run, position));
            database.update("UPDATE runs SET elapsed_ns = elapsed_ns + ? WHERE id = ?", nanos, run);
        });
    }

    private void record(IndexResult result, String worker) {
        int index = result.index();
        IndexProfile profile = result.profile();
        database.update(
                "INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                run,
                index,
                result.error(),
                result.attempts(),
                worker,
                profile == null ? null : profile.nanos(),
                profile == null ? null : profile.peakBytes(),
                profile == null ? null : profile.gpuBytes());
        if (profile != null && result.error() == null) {
            for (int stage = 0; stage < profile.stages().size(); stage++) {
                StageProfile cost = profile.stages().get(stage);
                database.update(
                        "INSERT INTO stage_costs VALUES (?, ?, ?, ?, ?)",
                        run,
                        index,
                        stage,
                        cost.nanos(),
                        cost.allocatedBytes());
            }
        }
        for (int i = 0; i < result.files().size(); i++) {
            database.update(
                    "INSERT INTO files VALUES (?, ?, ?, ?, ?)",
                    run,
                    index,
                    i,
                    result.files().get(i).stage(),
                    result.files().get(i).path());
        }
        for (int i = 0; i < result.parts().size(); i++) {
            database.update(
                    "INSERT INTO parts VALUES (?, ?, ?, ?)",
                    run,
                    index,
                    i,
                    result.parts().get(i));
        }
        for (String claim : result.claims()) {
            if (database.update("INSERT OR IGNORE INTO claims VALUES (?, ?, ?)", run, claim, index) == 0) {
                throw new MuskoxException("The indices "
                        + database.number("SELECT idx FROM claims WHERE run = ? AND what = ?", run, claim) + " and "
                        + index + " both have " + Text.printable(claim) + ". Each may come only once.");
            }
        }
    }

    /** A file that stands for all indices, such as merged statistics. */
    public void artifact(int stage, Path path) {
        database.update(
                "INSERT OR REPLACE INTO files VALUES (?1, -1, ?2, ?2, ?3)",
                run,
                stage,
                path.toAbsolutePath().normalize().toString());
    }

    public void log(LogEntry entry) {
        database.update(
                "INSERT INTO logs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                run,
                entry.time().toEpochMilli(),
                entry.level().getSeverity(),
                entry.stage(),
                entry.worker(),
                entry.index(),
                entry.message());
    }

    public void workers(Collection<Worker> workers) {
        database.transaction(() -> workers.forEach(worker -> database.update(
                "INSERT OR REPLACE INTO workers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                run,
                worker.invocation(),
                worker.id(),
                worker.pid(),
                worker.host(),
                worker.started().toEpochMilli(),
                worker.heartbeat().toEpochMilli(),
                worker.index(),
                worker.finished())));
    }

    public void reset() {
        database.transaction(() -> {
            Stream.concat(TABLES_BY_INDEX.stream(), Stream.of("workers", "logs"))
                    .forEach(table -> database.update("DELETE FROM " + table + " WHERE run = ?", run));
            database.update("UPDATE stages SET state = NULL WHERE run = ?", run);
            database.update("UPDATE runs SET elapsed_ns = 0 WHERE id = ?", run);
        });
    }

    /** Totals cannot give back an index that they have counted, so then it forgets the whole run, and says so. */
    public void reset(int[] indices) {
        if (!states().isEmpty() && IntStream.of(indices).anyMatch(completed()::get)) {
            reset();
            Warnings.warn("The run's statistics have counted these indices, so all run again.");
            return;
        }
        String list = Arrays.toString(indices);
        database.transaction(() -> TABLES_BY_INDEX.forEach(table -> database.update(
                "DELETE FROM " + table + " WHERE run = ? AND idx IN (SELECT value FROM json_each(?))", run, list)));
    }
}
