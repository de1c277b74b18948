package dev.muskox.arrays;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.types.DataType;
import dev.muskox.core.Python;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What we write, read by zarr-python, by xarray and by ourselves. */
class WritingTest {
    private static final NdArray INDICES =
            NdArray.of(IntStream.range(0, 7 * 11 * 23).toArray(), 7, 11, 23);

    @TempDir
    Path folder;

    private static ArraySpec spec(DataType type) {
        return ArraySpec.of(type, 7, 11, 23).chunks(3, 11, 16);
    }

    private static List<ArraySpec> encodings(int version) {
        List<ArraySpec> specs = new ArrayList<>();
        for (String compressor : List.of("lz4", "lz4hc", "zstd", "zlib", "blosclz")) {
            for (ZarrCodec.Shuffle shuffle : ZarrCodec.Shuffle.values()) {
                specs.add(spec(DataType.FLOAT16).codecs(ZarrCodec.blosc(compressor, 5, shuffle)));
                specs.add(spec(DataType.INT64).codecs(ZarrCodec.blosc(compressor, 1, shuffle)));
            }
        }
        Stream.of(
                        ZarrCodec.zstd(3),
                        ZarrCodec.gzip(5),
                        ZarrCodec.zlib(1),
                        ZarrCodec.lz4(),
                        ZarrCodec.bz2(1),
                        ZarrCodec.lzma(1),
                        ZarrCodec.crc32c())
                .forEach(codec -> specs.add(spec(DataType.FLOAT32).codecs(codec)));
        Stream.of(
                        ZarrCodec.delta(),
                        ZarrCodec.shuffle(),
                        ZarrCodec.bitround(12),
                        ZarrCodec.quantize(1),
                        ZarrCodec.fixedScaleOffset(-5, 10, DataType.INT16))
                .forEach(filter -> specs.add(spec(DataType.FLOAT32).codecs(filter, ZarrCodec.zstd(1))));
        Stream.of(DataType.INT16, DataType.UINT16, DataType.INT32, DataType.UINT32, DataType.UINT64, DataType.FLOAT64)
                .forEach(type -> specs.addAll(List.of(spec(type), spec(type).bigEndian())));
        specs.addAll(List.of(
                spec(DataType.INT32).codecs(),
                spec(DataType.INT32).fortranOrder(),
                spec(DataType.INT32).keySeparator("/"),
                spec(DataType.INT32).keySeparator(".")));
        if (version == 3) {
            ArraySpec sharded = spec(DataType.FLOAT32).chunks(2, 4, 8).shards(4, 8, 16);
            specs.addAll(List.of(sharded, sharded.shardIndexAtStart()));
        }
        return specs;
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void zarrPythonReadsEveryEncoding(int version) {
        ZarrGroup group = ZarrStore.at(folder.resolve("a.zarr")).createGroup(version);
        List<ArraySpec> specs = encodings(version);
        for (int i = 0; i < specs.size(); i++) {
            assertThat(group.createArray("a" + i, specs.get(i))
                            .write(INDICES)
                            .read()
                            .toDoubles())
                    .as("a" + i)
                    .isEqualTo(INDICES.toDoubles());
        }
        group.consolidate();
        assertThat(Python.numbers(folder, """
                import numpy as np, zarr
                arrays = dict(zarr.open_consolidated("a.zarr", mode="r").arrays())
                for name, array in arrays.items():
                    assert (array[:].ravel() == np.arange(array.size)).all(), array.metadata
                print(len(arrays))
                """)).containsExactly(specs.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void xarrayReadsTypesFillsAndAttributes(int version) {
        ZarrGroup group =
                ZarrStore.at(folder.resolve("a.zarr")).createGroup(version).putAttributes(Map.of("title", "Zürich"));
        group.createArray("name", ArraySpec.of(DataType.STRING, 3).chunks(2).dimensions("x"))
                .write(NdArray.of(List.of("a", "🎉", "b")));
        group.createArray("flag", ArraySpec.of(DataType.BOOL, 3).dimensions("x"))
                .fill(1, Slice.at(1));
        group.createArray(
                        "time",
                        ArraySpec.of(DataType.DATETIME64, 3).timeUnit("s").dimensions("x"))
                .write(NdArray.of(new long[] {0, 86_400, 172_800}));
        group.createArray(
                        "holes",
                        ArraySpec.of(DataType.FLOAT32, 3)
                                .chunks(1)
                                .fill(Double.NaN)
                                .dimensions("x"))
                .fill(2, Slice.at(2));
        group.createArray("scalar", ArraySpec.of(DataType.FLOAT64).dimensions()).fill(7);
        group.createArray("empty", ArraySpec.of(DataType.INT8, 0).dimensions("nothing"));
        group.consolidate().array("holes").putAttributes(Map.of("units", "MW"));
        assertThat(Python.run(folder, """
                import xarray
                d = xarray.open_zarr("a.zarr", consolidated=True).load()
                print(d.title, *d["name"].values, *d.flag.values, str(d.time.values[1])[:10], *d.holes.values, d.holes.units, d.scalar.item(), d["empty"].size)
                """).strip())
                .isEqualTo("Zürich a 🎉 b False True False 1970-01-02 nan nan 2.0 MW 7.0 0");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void randomEditsMatchAPlainArray(boolean sharded) {
        var random = new SplittableRandom(3);
        ArraySpec spec = ArraySpec.of(DataType.INT32, 9, 9).chunks(2, 3).fill(-1);
        ZarrArray array = ZarrStore.inMemory().createArray(sharded ? spec.shards(4, 6) : spec);
        Map<List<Integer>, Integer> model = new HashMap<>();
        for (int trial = 0; trial < 400; trial++) {
            int rows = (int) array.shape()[0];
            int columns = (int) array.shape()[1];
            int start = random.nextInt(rows);
            int step = random.nextInt(1, 4);
            int[] line = random.ints(columns, -1, 3).toArray();
            switch (random.nextInt(4)) {
                case 0 -> {
                    array.resize(start + 1, random.nextInt(1, 14));
                    model.keySet().removeIf(at -> at.get(0) > start || at.get(1) >= array.shape()[1]);
                }
                case 1 -> {
                    array.append(NdArray.of(line, 1, columns));
                    IntStream.range(0, columns).forEach(j -> model.put(List.of(rows, j), line[j]));
                }
                case 2 -> {
                    array.write(NdArray.of(line), Slice.at(start), Slice.all().step(-1));
                    IntStream.range(0, columns).forEach(j -> model.put(List.of(start, columns - 1 - j), line[j]));
                }
                default -> {
                    array.fill(line[0], Slice.from(start), Slice.all().step(step));
                    for (int i = start; i < rows; i++) {
                        for (int j = 0; j < columns; j += step) {
                            model.put(List.of(i, j), line[0]);
                        }
                    }
                }
            }
            int width = (int) array.shape()[1];
            assertThat(array.read().toLongs())
                    .as("trial " + trial)
                    .isEqualTo(IntStream.range(0, (int) array.shape()[0] * width)
                            .mapToLong(i -> model.getOrDefault(List.of(i / width, i % width), -1))
                            .toArray());
        }
    }

    @Test
    void partsOfBloscFramesEqualTheWhole() {
        var random = new SplittableRandom(4);
        int[] shape = {6, 300, 400};
        for (String compressor : List.of("lz4", "zstd", "snappy")) {
            for (ZarrCodec.Shuffle shuffle : ZarrCodec.Shuffle.values()) {
                // Noise is stored as it is, and runs are compressed.
                NdArray values = NdArray.of(
                                IntStream.range(0, 6 * 300 * 400)
                                        .mapToDouble(i -> i < 300_000 ? random.nextGaussian() : i / 500)
                                        .toArray(),
                                shape)
                        .as(DataType.FLOAT16);
                ZarrArray array = ZarrStore.at(folder.resolve(compressor + shuffle))
                        .createArray(
                                ArraySpec.like(values).chunks(shape).codecs(ZarrCodec.blosc(compressor, 3, shuffle)))
                        .write(values);
                for (int trial = 0; trial < 20; trial++) {
                    int[] first = IntStream.of(shape)
                            .map(length -> random.nextInt(length - 2))
                            .toArray();
                    float[] part = new float[27];
                    array.readInto(
                            part,
                            IntStream.of(first)
                                    .mapToObj(at -> Slice.range(at, at + 3))
                                    .toArray(Slice[]::new));
                    for (int i = 0; i < 27; i++) {
                        assertThat((double) part[i])
                                .isEqualTo(values.get(first[0] + i / 9, first[1] + i / 3 % 3, first[2] + i % 3));
                    }
                }
                float[] whole = new float[values.size()];
                array.readInto(whole);
                assertThat(Arrays.mismatch(whole, values.toFloats())).isEqualTo(-1);
            }
        }
    }

    @Test
    void largeChunksReadInPiecesAndAnyCutIsFound() throws IOException {
        var random = new SplittableRandom(6);
        // One length ends exactly where a piece does.
        for (int length : new int[] {1 << 16, 200_001}) {
            NdArray values =
                    NdArray.of(random.doubles(2L * length).toArray(), 2, length).as(DataType.FLOAT32);
            for (ZarrCodec[] codecs :
                    new ZarrCodec[][] {{}, {ZarrCodec.zstd(1)}, {ZarrCodec.blosc("lz4", 5, ZarrCodec.Shuffle.BYTES)}}) {
                Path store = Files.createTempDirectory(folder, "a");
                ZarrArray array = ZarrStore.at(store)
                        .createArray(ArraySpec.like(values).chunks(1, length).codecs(codecs))
                        .write(values);
                float[] read = new float[values.size()];
                array.readInto(read);
                assertThat(Arrays.mismatch(read, values.toFloats())).isEqualTo(-1);
                byte[] sound = Files.readAllBytes(store.resolve("c/1/0"));
                for (int kept : new int[] {0, 5, sound.length / 2, sound.length - 1, sound.length + 1}) {
                    Files.write(store.resolve("c/1/0"), Arrays.copyOf(sound, kept));
                    assertRefused(() -> array.readInto(read), "c/1/0 is damaged");
                }
            }
        }
    }

    @Test
    void indicesGoPastTwoToThe31() {
        ZarrStore.at(folder)
                .createArray(ArraySpec.of(DataType.UINT8, 5_000_000_000L).chunks(1000))
                .fill(9, Slice.from(-2));
        assertThat(ZarrStore.at(folder).array().read(Slice.from(4_999_999_997L)).toLongs())
                .containsExactly(0, 9, 9);
        assertThat(Python.numbers(folder, "import zarr; print(*zarr.open_array('.', mode='r')[-3:])"))
                .containsExactly(0, 9, 9);
    }

    @Test
    void mistakesLoseNothing() {
        ZarrGroup group = ZarrStore.at(folder).createGroup();
        ZarrArray array = group.createArray("a/b", NdArray.of(new int[] {1, 2}).as(DataType.INT8));
        assertRefused(() -> ZarrStore.at(folder).createGroup(), "is not empty");
        assertRefused(() -> group.createGroup("a/b"), "exists already");
        assertRefused(() -> array.write(NdArray.of(new int[] {5, 300})), "300");
        assertRefused(() -> array.write(NdArray.of(new int[] {5, 6, 7})), "do not fit");
        assertRefused(() -> array.append(NdArray.of(new int[] {5, 6}, 1, 2)), "cannot be appended");
        assertThat(ZarrStore.at(folder).group().array("a/b").read().toLongs()).containsExactly(1, 2);
    }

    @Test
    void aKilledWriterLeavesNothingTorn() throws IOException, InterruptedException {
        ZarrStore.at(folder)
                .createArray(ArraySpec.of(DataType.INT32, 1, 1 << 20)
                        .chunks(1, 1 << 20)
                        .codecs())
                .fill(1);
        for (int trial = 0; trial < 3; trial++) {
            Process writer = new ProcessBuilder(
                            ProcessHandle.current().info().command().orElseThrow(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            EndlessWriter.class.getName(),
                            folder.toString())
                    .start();
            assertThat(writer.inputReader(UTF_8).readLine()).isEqualTo("writing");
            Thread.sleep(37 * trial);
            writer.destroyForcibly().waitFor();
            long[] values = ZarrStore.at(folder).array().strict().read().toLongs();
            assertThat(LongStream.of(values).distinct()).hasSize(1).doesNotContain(1L);
        }
    }

    static final class EndlessWriter {
        public static void main(String[] arguments) {
            ZarrArray array = ZarrStore.at(arguments[0]).array().fill(2);
            System.out.println("writing");
            for (int value = 3; value < 100_000; value++) {
                array.fill(value).putAttributes(Map.of("value", value));
            }
        }
    }
}
