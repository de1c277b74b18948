package dev.muskox.weather;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.internal.netcdf.NetcdfLibrary;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.steps.NetcdfStack;
import dev.muskox.arrays.internal.steps.StepFolder;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.Sink;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes NetCDF-4 files, {@code <folder>/<variable>/2020.nc} by default, with an unlimited time dimension in order.
 * It needs the netCDF C library where the run is started, which {@code ./muskox doctor} looks for.
 *
 * {@snippet :
 * netcdfSink("era5").split(NetcdfSink.Split.MONTH).compression(6);
 * }
 */
public final class NetcdfSink implements Sink<LabelledArray> {
    /** Names the file for a time, which is written like 2020-06-01T12:00:00 in the data's own calendar. */
    @FunctionalInterface
    public interface Naming extends Serializable {
        String fileOf(String time);
    }

    /** The usual ways to divide a variable into files. */
    public enum Split implements Naming {
        YEAR,
        MONTH,
        /** One file, data.nc. */
        NONE;

        @Override
        public String fileOf(String time) {
            return this == NONE ? "data" : time.replaceFirst(this == YEAR ? "-\\d\\d-\\d\\dT.*" : "-\\d\\dT.*", "");
        }
    }

    /** The file in a part that says which label of the dimension it holds. */
    private static final String LABEL = "label";

    private final Path output;
    private final Naming naming;
    private final NetcdfStack stack;

    /** Empty if only time divides the files. */
    private final String dimension;

    private NetcdfSink(Path output, Naming naming, NetcdfStack stack, String dimension) {
        this.dimension = dimension;
        this.output = output;
        this.naming = naming;
        this.stack = stack;
    }

    /** By default a chunk is one time step, with zlib at level 4. */
    public static NetcdfSink to(String folder) {
        return new NetcdfSink(UserPaths.output(folder), Split.YEAR, new NetcdfStack(Map.of(), 4), "");
    }

    /** A {@link Split}, or your own, such as {@code time -> time.substring(0, 10)} for days. */
    public NetcdfSink split(Naming files) {
        return new NetcdfSink(output, files, stack, dimension);
    }

    /** Also a file for each label of this dimension, such as {@code 500_2020.nc} for a level, or {@code 500.nc} with {@link Split#NONE}. */
    public NetcdfSink splitAlong(String name) {
        return new NetcdfSink(output, naming, stack, name);
    }

    /** Lengths by dimension. */
    public NetcdfSink chunks(Map<String, Integer> lengths) {
        return new NetcdfSink(output, naming, new NetcdfStack(Fields.checked(lengths), stack.level()), dimension);
    }

    /** zlib's level, from 0 for none to 9. */
    public NetcdfSink compression(int level) {
        if (level < 0 || level > 9) {
            throw new MuskoxException("The compression level is from 0 to 9, not " + level + ".");
        }
        return new NetcdfSink(output, naming, new NetcdfStack(stack.chunks(), level), dimension);
    }

    @Override
    public String name() {
        return "netcdf";
    }

    @Override
    public Map<String, ?> settings() {
        Map<String, Object> settings =
                new TreeMap<>(Map.of("split", naming, "chunks", stack.chunks(), "compression", stack.level()));
        if (!dimension.isEmpty()) {
            settings.put("along", dimension);
        }
        return settings;
    }

    @Override
    public Optional<Path> output() {
        return Optional.of(output);
    }

    @Override
    public void prepare(Path scratch) {
        NetcdfLibrary.version();
    }

    @Override
    public void write(LabelledArray item, Task task) throws IOException {
        for (LabelledArray variable : Fields.variables(item.load())) {
            if (dimension.isEmpty() || dimension.equals(Fields.times(variable).dimension())) {
                stage(variable, "", task);
                continue;
            }
            Fields.requireDimensions(variable, List.of(dimension));
            List<String> labels = variable.coordinates().stream()
                    .filter(along -> along.name().equals(dimension))
                    .findFirst()
                    .map(Coordinate::texts)
                    .orElseGet(() -> IntStream.range(
                                    0, variable.shape()[variable.dimensions().indexOf(dimension)])
                            .mapToObj(String::valueOf)
                            .toList());
            for (int i = 0; i < labels.size(); i++) {
                String label = labels.get(i).replaceFirst("^(-?\\d+)\\.0$", "$1");
                stage(variable.index(dimension, Slice.range(i, i + 1)), label, task);
            }
        }
    }

    private void stage(LabelledArray variable, String label, Task task) throws IOException {
        Path part = Outputs.stage(
                variable,
                (variable.name() + " " + label).strip(),
                stack.chunks().keySet(),
                NetcdfStack::tiling,
                task);
        if (!label.isEmpty()) {
            Files.writeString(part.resolve(LABEL), label);
        }
        Fields.times(variable).texts().forEach(time -> task.wrote(file(variable.name(), label, time)));
    }

    private Path file(String variable, String label, String time) {
        String name = label.isEmpty()
                ? naming.fileOf(time)
                : naming == Split.NONE ? label : label + "_" + naming.fileOf(time);
        if (!name.matches("[\\w-][\\w.:-]{0,200}")) {
            throw new MuskoxException(Text.quote(name) + " cannot name a file. Use letters, digits and dashes.");
        }
        return output.resolve(variable).resolve(name + ".nc");
    }

    @Override
    public void publish(List<Path> parts, Path scratch) throws IOException {
        AtomicFiles.deleteTree(scratch);
        Files.createDirectories(scratch);
        Map<String, List<Path>> byLabel = new TreeMap<>();
        for (Path part : parts) {
            byLabel.computeIfAbsent(
                            Files.exists(part.resolve(LABEL)) ? Files.readString(part.resolve(LABEL)) : "",
                            _ -> new ArrayList<>())
                    .add(part);
        }
        for (var labelled : byLabel.entrySet()) {
            publish(labelled.getKey(), labelled.getValue(), scratch);
        }
    }

    private void publish(String label, List<Path> parts, Path scratch) throws IOException {
        for (StepFolder.Batch batch : StepFolder.read(parts)) {
            Map<Path, NavigableMap<Double, StepFolder.Step>> byFile = new TreeMap<>();
            batch.steps()
                    .forEach((time, step) -> byFile.computeIfAbsent(
                                    file(
                                            batch.grid().name(),
                                            label,
                                            Fields.text(batch.axis().calendar(), time)),
                                    _ -> new TreeMap<>())
                            .put(time, step));
            for (var file : byFile.entrySet()) {
                stack.publish(
                        new StepFolder.Batch(batch.grid(), batch.axis(), file.getValue()), file.getKey(), scratch);
            }
        }
    }
}
