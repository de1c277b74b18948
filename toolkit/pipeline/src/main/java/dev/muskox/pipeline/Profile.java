package dev.muskox.pipeline;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.internal.stages.Documents;
import dev.muskox.pipeline.internal.stages.ProfileText;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Where a run's time and memory went: in all, for each index, and for each stage. */
public final class Profile {

    private final List<String> names;
    private final List<IndexProfile> indices;
    private final Duration elapsed;

    Profile(List<String> names, List<IndexProfile> indices, Duration elapsed) {
        this.names = names;
        this.indices = indices;
        this.elapsed = elapsed;
    }

    public List<IndexProfile> indices() {
        return indices;
    }

    public Optional<IndexProfile> index(int index) {
        return indices.stream().filter(each -> each.index() == index).findFirst();
    }

    /** Each stage's sums over all indices. */
    public List<StageProfile> stages() {
        return IntStream.range(0, names.size())
                .mapToObj(stage -> new StageProfile(
                        names.get(stage),
                        indices.stream()
                                .mapToLong(each -> each.stages().get(stage).nanos())
                                .sum(),
                        indices.stream()
                                .mapToLong(each -> each.stages().get(stage).allocatedBytes())
                                .sum()))
                .toList();
    }

    /** By the clock, with merging and publishing, over all starts of the run. */
    public Duration elapsed() {
        return elapsed;
    }

    /** The sum of the indices' times, which several workers take above {@link #elapsed()}. */
    public Duration total() {
        return Duration.ofNanos(indices.stream().mapToLong(IndexProfile::nanos).sum());
    }

    public Duration mean() {
        return total().dividedBy(Math.max(1, indices.size()));
    }

    /** The highest {@link IndexProfile#peakBytes()}. */
    public long peakBytes() {
        return indices.stream().mapToLong(IndexProfile::peakBytes).max().orElse(0);
    }

    public OptionalLong gpuBytes() {
        return indices.stream()
                .map(IndexProfile::gpuBytes)
                .filter(Objects::nonNull)
                .mapToLong(Long::longValue)
                .max();
    }

    public String toJson() {
        return Documents.json(Map.of(
                "count",
                indices.size(),
                "elapsedNanos",
                elapsed.toNanos(),
                "totalNanos",
                total().toNanos(),
                "meanNanos",
                mean().toNanos(),
                "peakBytes",
                peakBytes(),
                "stages",
                stages(),
                "indices",
                indices));
    }

    /** A row for each index, with the time and the allocated bytes of each stage. */
    public String toCsv() {
        var csv = new StringBuilder("index,wall_ns,peak_bytes,gpu_bytes");
        names.stream()
                .map(name -> name.replaceAll("\\W", "_"))
                .forEach(name -> csv.append(",stage_" + name + "_ns,stage_" + name + "_bytes"));
        for (IndexProfile each : indices) {
            csv.append("\n" + each.index() + "," + each.nanos() + "," + each.peakBytes() + ","
                    + Objects.toString(each.gpuBytes(), ""));
            each.stages().forEach(stage -> csv.append("," + stage.nanos() + "," + stage.allocatedBytes()));
        }
        return csv.append('\n').toString();
    }

    /** Writes a .json or .csv file. */
    public void write(String file) {
        if (!Text.lower(file).matches(".*\\.(json|csv)")) {
            throw new MuskoxException(
                    "Cannot write a profile as " + Text.quote(file) + ". End the name with .json or .csv.");
        }
        AtomicFiles.write(UserPaths.of(file), Text.lower(file).endsWith(".csv") ? toCsv() : toJson() + "\n");
    }

    @Override
    public String toString() {
        var text = new ProfileText(this);
        return text.summary()
                + text.tables().stream()
                        .map(table -> "\n\n" + Text.table(table))
                        .collect(Collectors.joining());
    }
}
