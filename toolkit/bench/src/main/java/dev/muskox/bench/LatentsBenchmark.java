package dev.muskox.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.process.Programs;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.weather.Latents;
import dev.muskox.weather.Region;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A pool over Germany, and whole states as float32, from generated stores with states of the real size. */
final class LatentsBenchmark {
    private static final int STATES = 300;
    private static final int RUNS = 3;
    private static final int BATCH = 10;
    private static final long WARM_UP_NANOS = 2_000_000_000L;
    private static final int STATE_SIZE = 64 * 3 * 90 * 180;
    /** The peers keep every so many values of a whole state, to compare. */
    private static final int STRIDE = 100_003;

    private LatentsBenchmark() {}

    static void run(Bench bench) {
        for (String codec : List.of("lz4", "zstd")) {
            for (String values : List.of("noise", "smooth")) {
                Path store = bench.scratch.resolve(codec + "-" + values + ".zarr");
                bench.python("latents", "generate", store, codec, values, STATES);
                compare(
                        bench,
                        store,
                        Text.format(
                                "%s, %d generated states of %s",
                                codec, STATES, values.equals("noise") ? values : "smooth waves"));
                if (values.equals("noise")) {
                    Path larger = bench.scratch.resolve(codec + "-larger.zarr");
                    bench.python("latents", "repeat", store, larger, 10);
                    bench.notes.add(codec + ": "
                            + Programs.output(Programs.java(
                                            "-Xmx512m", LatentsBenchmark.class.getName(), larger.toString()))
                                    .strip());
                    Bench.delete(larger);
                }
                Bench.delete(store);
            }
        }
    }

    /** Pools a store in a process of its own, so that its heap can be limited. */
    public static void main(String[] arguments) {
        long started = System.nanoTime();
        int states = pool(Path.of(arguments[0])).shortestLead().size();
        Output.result(Text.format(
                "%,d generated states pooled in %.1f s, from a cold start, with a heap of %d MB",
                states,
                (System.nanoTime() - started) / 1e9,
                Runtime.getRuntime().maxMemory() >> 20));
    }

    private static void compare(Bench bench, Path store, String name) {
        float[] batch = new float[BATCH * STATE_SIZE];
        Bench.Timing pool = timeWarm(() -> pool(store), table -> digest(rows(table.shortestLead())));
        JsonNode peers = bench.python("latents", "pool", store);
        bench.compare("pool: " + name, pool, peers, 1e-5);
        onACopy(bench, store, name, peers);
        bench.cases.add(new Bench.Case(
                "pool: " + name,
                "bare decompression",
                pool.seconds(),
                bench.python("latents", "bare", store).at("/bare/seconds").asDouble()));
        bench.compare(
                "whole states: " + name,
                timeWarm(() -> wholeStates(store, batch), LatentsBenchmark::digest),
                bench.python("latents", "whole", store),
                1e-9);
    }

    /** The same pool from a copy of Europe, and an epoch's reading of that, against tensorstore on the original. */
    private static void onACopy(Bench bench, Path store, String name, JsonNode pools) {
        Path copy = store.resolveSibling("copy.zarr");
        Bench.Timing copying = Bench.time(
                RUNS,
                () -> Bench.delete(copy),
                () -> Latents.open(ZarrStore.at(store)).region(Region.EUROPE).copyTo(copy.toString()),
                _ -> new double[0]);
        Latents europe = Latents.open(ZarrStore.at(copy));
        int size = IntStream.of(europe.shape()).reduce(1, Math::multiplyExact);
        bench.notes.add(Text.format(
                "%s: copying Europe takes %.2f ms and %d kB a state",
                name, 1000 * copying.seconds() / STATES, 2 * size / 1000));
        bench.compare(
                "pool from the copy: " + name,
                timeWarm(() -> pool(copy), table -> digest(rows(table.shortestLead()))),
                ((ObjectNode) pools).deepCopy().retain("tensorstore"),
                1e-5);
        float[] batch = new float[BATCH * size];
        SelectedStates copied = SelectedStates.of(europe);
        bench.compare(
                "Europe's states from the copy: " + name,
                timeWarm(
                        () -> sampled(
                                batch,
                                size,
                                first -> copied.read(
                                        IntStream.range(first, first + BATCH).toArray(), batch)),
                        LatentsBenchmark::digest),
                bench.python("latents", "europe", store),
                1e-9);
        Bench.delete(copy);
    }

    /** The real store is over 30 times as long, so nearly all of it is read by code that the JIT has compiled. */
    private static <T> Bench.Timing timeWarm(Supplier<T> work, Function<T, double[]> digest) {
        for (long end = System.nanoTime() + WARM_UP_NANOS; System.nanoTime() < end; ) {
            Objects.requireNonNull(work.get());
        }
        return Bench.time(RUNS, work, digest);
    }

    /** Each run has an empty cache, so none finds an earlier result. */
    private static IssuedTable pool(Path store) {
        System.setProperty(
                CacheFolder.PROPERTY,
                store.resolveSibling("cache-" + UUID.randomUUID()).toString());
        return Latents.open(ZarrStore.at(store)).region(Region.GERMANY).pool();
    }

    /** In batches, into one buffer, as {@code LatentDataset.readStates} does. */
    private static List<float[]> wholeStates(Path store, float[] batch) {
        ZarrArray array = ZarrStore.at(store).group().array("latent_states_input");
        return sampled(batch, STATE_SIZE, first -> array.readInto(batch, Slice.range(first, first + BATCH)));
    }

    /** {@code read} fills the batch with the states from a given one on. */
    private static List<float[]> sampled(float[] batch, int size, IntConsumer read) {
        List<float[]> kept = new ArrayList<>();
        for (int first = 0; first < STATES; first += BATCH) {
            read.accept(first);
            for (int state = 0; state < BATCH; state++) {
                float[] some = new float[Math.ceilDiv(size, STRIDE)];
                for (int i = 0; i < some.length; i++) {
                    some[i] = batch[state * size + i * STRIDE];
                }
                kept.add(some);
            }
        }
        return kept;
    }

    private static double[] digest(List<float[]> rows) {
        double[] flat = rows.stream()
                .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(i -> row[i]))
                .toArray();
        return new double[] {
            flat.length,
            DoubleStream.of(flat).map(Math::abs).sum() / flat.length,
            IntStream.range(0, flat.length)
                            .mapToDouble(i -> flat[i] * (1 + i % 7))
                            .sum()
                    / flat.length
        };
    }

    private static List<float[]> rows(TimeTable table) {
        List<double[]> columns = table.columns().stream().map(table::values).toList();
        return IntStream.range(0, table.size())
                .mapToObj(row -> NdArray.of(columns.stream()
                                .mapToDouble(column -> column[row])
                                .toArray())
                        .toFloats())
                .toList();
    }
}
