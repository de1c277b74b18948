package dev.muskox.weather;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.pipeline.Sink;
import dev.muskox.pipeline.Task;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Joins time tables into one .csv or .parquet file, in order of time. Indices may bring other times or other columns. A part
 * is, in big-endian: "MXTT", the version, the labels, and each column's name, times and values.
 */
public final class TimeTableSink implements Sink<TimeTable> {
    private static final int MARK = 0x4d585454;
    private static final int VERSION = 1;

    private final Path output;

    private TimeTableSink(Path output) {
        this.output = output;
    }

    public static TimeTableSink to(String file) {
        if (!Text.lower(file).matches(".*\\.(csv|parquet)")) {
            throw new MuskoxException(
                    "Cannot write a time table as " + Text.quote(file) + ". End the name with .csv or .parquet.");
        }
        return new TimeTableSink(UserPaths.output(file));
    }

    @Override
    public String name() {
        return "time-table";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of();
    }

    @Override
    public Optional<Path> output() {
        return Optional.of(output);
    }

    @Override
    public void write(TimeTable item, Task task) throws IOException {
        try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(task.part())))) {
            save(item, out);
        }
        // One claim for a row's columns, since wide tables would have millions.
        String columns = Text.list(item.columns(), 3)
                + (item.columns().size() > 3
                        ? " (" + CacheFolder.key(item.columns().toString()).substring(0, 8) + ")"
                        : "");
        item.timestamps().forEach(time -> task.claim(columns + " at " + time));
        task.wrote(output);
    }

    private static void save(TimeTable table, DataOutputStream out) throws IOException {
        out.writeInt(MARK);
        out.writeInt(VERSION);
        out.writeUTF(String.join("\n", table.labels()));
        out.writeInt(table.columns().size());
        List<Instant> times = table.timestamps();
        for (String column : table.columns()) {
            out.writeUTF(column);
            out.writeInt(times.size());
            double[] values = table.values(column);
            for (int row = 0; row < values.length; row++) {
                out.writeLong(times.get(row).getEpochSecond());
                out.writeDouble(values[row]);
            }
        }
    }

    @Override
    public void publish(List<Path> parts, Path scratch) throws IOException {
        Map<String, NavigableMap<Long, Double>> columns = new LinkedHashMap<>();
        Set<String> labels = new LinkedHashSet<>();
        if (Files.exists(output)) {
            var bytes = new ByteArrayOutputStream();
            save(MarketReader.defaults().read(output.toString()), new DataOutputStream(bytes));
            read(new ByteArrayInputStream(bytes.toByteArray()), output, columns, labels);
        }
        Map<String, NavigableMap<Long, Double>> fresh = new LinkedHashMap<>();
        for (Path part : parts) {
            read(Files.newInputStream(part), part, fresh, labels);
        }
        fresh.forEach((name, values) ->
                columns.computeIfAbsent(name, _ -> new TreeMap<>()).putAll(values));
        long[] times = columns.values().stream()
                .flatMap(values -> values.keySet().stream())
                .mapToLong(time -> time)
                .distinct()
                .sorted()
                .toArray();
        // A file has only the starts, so any length will do. The first column keeps the rows that have no value.
        long[] ends = LongStream.of(times).map(time -> time + 1).toArray();
        TimeTable table = TimeTable.empty()
                .with("rows", Series.of(times, ends, new double[times.length]))
                .drop("rows");
        for (var column : columns.entrySet()) {
            table = table.with(
                    column.getKey(),
                    Series.of(
                            times,
                            ends,
                            LongStream.of(times)
                                    .mapToDouble(time -> column.getValue().getOrDefault(time, Double.NaN))
                                    .toArray()));
        }
        table.labelled(List.copyOf(labels)).write(output.toString());
    }

    private static void read(
            InputStream stream, Path file, Map<String, NavigableMap<Long, Double>> columns, Set<String> labels)
            throws IOException {
        try (var in = new DataInputStream(new BufferedInputStream(stream))) {
            if (in.readInt() != MARK || in.readInt() != VERSION) {
                throw new EOFException();
            }
            in.readUTF().lines().forEach(labels::add);
            for (int left = in.readInt(); left > 0; left--) {
                String name = in.readUTF();
                NavigableMap<Long, Double> values = columns.computeIfAbsent(name, _ -> new TreeMap<>());
                for (int rows = in.readInt(); rows > 0; rows--) {
                    long time = in.readLong();
                    values.merge(time, in.readDouble(), (first, second) -> {
                        if (!first.isNaN() && !second.isNaN()) {
                            throw new MuskoxException(name + " at " + Instant.ofEpochSecond(time)
                                    + " comes twice. Each may come only once.");
                        }
                        return first.isNaN() ? second : first;
                    });
                }
            }
        } catch (EOFException e) {
            throw new MuskoxException(
                    file + " is damaged. Reset the index that its name starts with, and run again.", e);
        }
    }
}
