package dev.muskox.atoms;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the ranks of a {@link Campaign} logged and finished, collated. */
public final class CampaignSummary {
    /** The means of one rank's log in one stage. A step's time and the structures are those of the whole rank. */
    public record Row(
            int rank,
            int stage,
            long logRows,
            double energy,
            double maxForce,
            double temperature,
            double stepSeconds,
            int structures) {}

    private final List<Path> folders;
    private final int ranksInSeries;
    private final List<Row> rows = new ArrayList<>();

    /** Each structure goes through {@code ranksInSeries} ranks, one after another. */
    CampaignSummary(List<Path> folders, int ranksInSeries) {
        this.ranksInSeries = ranksInSeries;
        this.folders = folders;
        for (int rank = 0; rank < folders.size(); rank++) {
            int number = rank;
            double seconds = sums(folders.get(rank).resolve(RankSink.PROFILE), 0, 4).values().stream()
                    .mapToDouble(sums -> sums[1] / sums[0])
                    .sum();
            int structures = store(folders.get(rank)).size();
            sums(folders.get(rank).resolve(RankSink.LOG), 2, 3, 4, 5)
                    .forEach((stage, sums) -> rows.add(new Row(
                            number,
                            stage,
                            (long) sums[0],
                            sums[1] / sums[0],
                            sums[2] / sums[0],
                            sums[3] / sums[0],
                            seconds,
                            structures)));
        }
    }

    /** For each value of the key's column, the number of lines and the sums of these columns. */
    private static SortedMap<Integer, double[]> sums(Path file, int key, int... columns) {
        SortedMap<Integer, double[]> groups = new TreeMap<>();
        try (Stream<String> lines = Files.lines(file)) {
            lines.skip(1).map(line -> line.split(",", -1)).forEach(cells -> {
                double[] sums = groups.computeIfAbsent(
                        (int) Double.parseDouble(cells[key]), _ -> new double[columns.length + 1]);
                Arrays.setAll(sums, i -> sums[i] + (i == 0 ? 1 : Double.parseDouble(cells[columns[i - 1]])));
            });
        } catch (IOException | UncheckedIOException | NumberFormatException | IndexOutOfBoundsException e) {
            throw new MuskoxException(
                    file + " is missing or has been changed. Delete its folder, and that rank runs again.", e);
        }
        return groups;
    }

    private static AtomStore store(Path folder) {
        return AtomStore.open(ZarrStore.at(folder.resolve(RankSink.FINAL)));
    }

    public List<Row> rows() {
        return List.copyOf(rows);
    }

    /** Each rank's folder. */
    public List<Path> folders() {
        return folders;
    }

    /** The finished structures of all ranks, by id. */
    public Batch structures() {
        return Batch.of(IntStream.range(0, folders.size())
                .filter(rank -> (rank + 1) % ranksInSeries == 0)
                .mapToObj(folders::get)
                .flatMap(folder -> store(folder).load().structures().stream())
                .sorted(Comparator.comparingLong(Structure::id))
                .toList());
    }

    private List<List<String>> table(String format) {
        return Stream.concat(
                        Stream.of(List.of(
                                "rank",
                                "stage",
                                "log_rows",
                                "mean_energy",
                                "mean_fmax",
                                "mean_temperature",
                                "mean_step_s",
                                "structures")),
                        rows.stream()
                                .map(row -> Stream.<Object>of(
                                                row.rank(),
                                                row.stage(),
                                                row.logRows(),
                                                row.energy(),
                                                row.maxForce(),
                                                row.temperature(),
                                                row.stepSeconds(),
                                                row.structures())
                                        .map(value -> Text.format(value instanceof Double ? format : "%s", value))
                                        .toList()))
                .toList();
    }

    String toCsv() {
        return table("%s").stream().map(cells -> String.join(",", cells) + "\n").collect(Collectors.joining());
    }

    @Override
    public String toString() {
        return Text.table(table("%.5g"));
    }
}
