package dev.muskox.cli.internal.commands;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.types.DataType;
import dev.muskox.cli.internal.options.StoreOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.internal.web.Secrets;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code muskox zarr}. */
@Command(name = "zarr", description = "Looks into Zarr stores and NetCDF files.", synopsisSubcommandLabel = "info|dump")
public final class ZarrCommand {
    private static final int VALUES_AT_ONCE = 1 << 20;

    @Command(name = "info", description = "Prints the tree and the metadata.")
    void info(@Parameters(paramLabel = "STORE") String location, @Mixin StoreOptions options) {
        ZarrStore store = options.at(location);
        Output.result((store.isArray() ? store.array().info() : store.group().info()) + "\n");
    }

    @Command(
            name = "dump",
            description =
                    "Prints the stored values, flat and in C order, as one line of JSON for each array. A group stands for all its arrays.")
    void dump(
            @Parameters(arity = "1..*", paramLabel = "ARRAY") List<String> locations,
            @Option(names = "--strict", description = "An absent chunk is an error, not the fill value.")
                    boolean strict,
            @Mixin StoreOptions options) {
        for (String location : locations) {
            ZarrStore store = options.at(location);
            String shown = Secrets.plainLocation(location);
            BiConsumer<String, ZarrArray> print = (path, array) -> print(path, strict ? array.strict() : array);
            if (store.isArray()) {
                print.accept(shown, store.array());
            } else {
                ZarrGroup group = store.group();
                group.arrayPaths()
                        .forEach(path -> print.accept(shown.replaceFirst("/*$", "/") + path, group.array(path)));
            }
        }
    }

    private static void print(String path, ZarrArray array) {
        var line = new StringBuilder("{\"path\": " + TextNode.valueOf(path) + ", \"shape\": "
                + Arrays.toString(array.shape()) + ", \"values\": [");
        var first = new AtomicBoolean(true);
        // Nothing is printed before the first piece has been read, so a small damaged array leaves no half line.
        forEachPiece(array, List.of(), piece -> {
            for (String value : piece.toStrings()) {
                line.append(first.getAndSet(false) ? "" : ", ")
                        .append(
                                array.type() == DataType.STRING
                                        ? TextNode.valueOf(value).toString()
                                        : value);
            }
            if (line.length() > VALUES_AT_ONCE) {
                Output.result(line.toString());
                line.setLength(0);
            }
        });
        Output.result(line + "]}\n");
    }

    /** Pieces in C order, each small enough to hold. */
    private static void forEachPiece(ZarrArray array, List<Slice> fixed, Consumer<NdArray> action) {
        long[] shape = array.shape();
        int d = fixed.size();
        if (d == shape.length) {
            action.accept(array.read(fixed.toArray(Slice[]::new)));
            return;
        }
        double inner = LongStream.of(shape).skip(d + 1L).asDoubleStream().reduce(1, (a, b) -> a * b);
        long step = (long) Math.max(1, VALUES_AT_ONCE / inner);
        for (long start = 0; inner > 0 && start < shape[d]; start += step) {
            List<Slice> slices = Stream.concat(
                            fixed.stream(), Stream.of(Slice.range(start, Math.min(shape[d], start + step))))
                    .toList();
            if (inner > VALUES_AT_ONCE) {
                forEachPiece(array, slices, action);
            } else {
                action.accept(array.read(slices.toArray(Slice[]::new)));
            }
        }
    }
}
