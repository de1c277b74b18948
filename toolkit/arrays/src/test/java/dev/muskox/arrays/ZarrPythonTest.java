package dev.muskox.arrays;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.steps.GroupWriter;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.Python;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Arrays that zarr-python wrote. Each holds its own flat index, so that any misplaced element shows. */
class ZarrPythonTest {
    private static final int[] SHAPE = {7, 11, 23};

    @TempDir
    static Path folder;

    @BeforeAll
    static void write() {
        Python.run(folder, """
                import numcodecs as nc, numpy as np, zarr
                from zarr import codecs as zc
                values = np.arange(7 * 11 * 23).reshape(7, 11, 23)
                def add(group, name, dtype="f2", chunks=(3, 11, 16), **options):
                    group.create_array(name, shape=values.shape, dtype=dtype, chunks=chunks, **options)[:] = values
                two = zarr.open_group("2.zarr", zarr_format=2)
                three = zarr.open_group("3.zarr", zarr_format=3, attributes={"title": "T"})
                for name in ["lz4", "lz4hc", "zstd", "zlib", "blosclz"]:
                    for shuffle, word in enumerate(["noshuffle", "shuffle", "bitshuffle"]):
                        add(two, name + word, compressors=nc.Blosc(name, 5, shuffle))
                        add(two, name + word + "blocks", "f8", (7, 11, 23), compressors=nc.Blosc(name, 5, shuffle, 2048))
                        add(three, name + word, compressors=zc.BloscCodec(cname=name, shuffle=word))
                for dtype in ["<i2", ">i4", "<i8", ">u2", "<u4", "<u8", ">f2", "<f4", ">f8"]:
                    add(two, dtype.replace("<", "le").replace(">", "be"), dtype, compressors=nc.Zstd())
                add(two, "fortran", order="F", compressors=nc.Zlib())
                add(two, "slashes", compressors=nc.GZip(), chunk_key_encoding={"name": "v2", "separator": "/"})
                add(two, "stored", compressors=nc.Blosc("lz4", 0))
                add(three, "default")
                add(three, "plain", compressors=None, serializer=zc.BytesCodec(endian="big"))
                add(three, "checked", compressors=[zc.GzipCodec(), zc.Crc32cCodec()])
                add(three, "transposed", filters=[zc.TransposeCodec(order=(2, 0, 1))])
                add(three, "sharded", chunks=(2, 4, 8), shards=(4, 8, 16))
                add(three, "index_first", chunks=(2, 4, 8), shards={"shape": (4, 8, 16), "index_location": "start"})
                zarr.consolidate_metadata("2.zarr"), zarr.consolidate_metadata("3.zarr")
                for version in (2, 3):
                    odd = zarr.open_group(f"odd{version}.zarr", zarr_format=version)
                    odd.create_array("holes", shape=(6,), chunks=(2,), dtype="f2", fill_value=np.nan)[2:4] = [1, 2]
                    times = np.array(["2023-03-26T01:00:00.5", "NaT"], "M8[ns]")
                    odd.create_array("datetimes", data=times)
                    odd.create_array("cf", data=np.array([0, 1 / 24, np.nan]), attributes={"units": "days since 2023-1-1 6:00 +01:00"})
                    odd.create_array("noleap", data=np.array([1]), attributes={"units": "days since 2000-01-01", "calendar": "noleap"})
                    odd.create_array("huge", shape=(10093, 64, 3, 90, 180), chunks=(1, 64, 3, 90, 180), dtype="f2", fill_value=2)
                """);
    }

    @ParameterizedTest
    @CsvSource({"2.zarr,42", "3.zarr,21"})
    void everyEncodingGivesTheValuesOfEverySelection(String store, int arrays) {
        ZarrGroup group = ZarrStore.at(folder.resolve(store)).group();
        assertThat(group.arrayNames()).hasSize(arrays);
        var random = new SplittableRandom(1);
        for (String name : group.arrayNames()) {
            ZarrArray array = group.array(name);
            assertThat(array.read().toDoubles())
                    .as(name)
                    .isEqualTo(IntStream.range(0, 7 * 11 * 23).asDoubleStream().toArray());
            for (int trial = 0; trial < 10; trial++) {
                int[][] at = IntStream.of(SHAPE)
                        .mapToObj(length ->
                                random.ints(random.nextInt(9), 0, length).toArray())
                        .toArray(int[][]::new);
                double[] expected = IntStream.of(at[0])
                        .flatMap(i -> IntStream.of(at[1])
                                .flatMap(j -> IntStream.of(at[2]).map(k -> (i * 11 + j) * 23 + k)))
                        .asDoubleStream()
                        .toArray();
                assertThat(array.read(Slice.at(at[0]), Slice.at(at[1]), Slice.at(at[2]))
                                .toDoubles())
                        .as(name)
                        .isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void onlyAnAbsentChunkIsFill(int version) {
        ZarrArray holes = odd(version).array("holes");
        assertThat(holes.read().toFloats()).containsExactly(Float.NaN, Float.NaN, 1, 2, Float.NaN, Float.NaN);
        assertThat(OpenArray.of(holes).inventory().absent()).hasSize(2);
        assertRefused(() -> holes.strict().read(Slice.at(0)), "holes", "is missing");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void readsTimes(int version) {
        assertThat(odd(version).array("datetimes").readTimes())
                .containsExactly(time("2023-03-26T01:00:00.500Z"), Optional.empty());
        assertThat(odd(version).array("cf").readTimes())
                .containsExactly(time("2023-01-01T05:00:00Z"), time("2023-01-01T06:00:00Z"), Optional.empty());
        assertRefused(() -> odd(version).array("noleap").readTimes(), "calendar \"noleap\"");
        assertRefused(() -> odd(version).array("holes").readTimes(), "not times");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void anArrayOfTheRealStoresSizeOpensLazily(int version) {
        ZarrArray huge = odd(version).array("huge");
        assertThat(huge.read(Slice.at(10_092), Slice.at(63)).get(0, 0, 2, 89, 179))
                .isEqualTo(2);
        assertRefused(huge::read, "62.8 GB", "Read it in slices");
        assertRefused(() -> huge.read(Slice.at(10_093)), "Index 10093 is outside");
    }

    @Test
    void consolidatedMetadataIsEnough() throws IOException {
        Files.delete(folder.resolve("2.zarr/fortran/.zarray"));
        Files.delete(folder.resolve("3.zarr/default/zarr.json"));
        assertThat(ZarrStore.at(folder.resolve("2.zarr"))
                        .group()
                        .array("fortran")
                        .read()
                        .get(0, 1, 0))
                .isEqualTo(23);
        assertThat(ZarrStore.at(folder.resolve("3.zarr"))
                        .group()
                        .array("default")
                        .read()
                        .get(0, 1, 0))
                .isEqualTo(23);
        assertThat(ZarrStore.at(folder.resolve("3.zarr")).group().attributes()).containsEntry("title", "T");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2.zarr/lz4shuffleblocks/0.0.0",
                "2.zarr/blosclzbitshuffleblocks/0.0.0",
                "2.zarr/zlibshuffle/0.0.0",
                "2.zarr/zstdshuffle/0.0.0",
                "2.zarr/fortran/0.0.0",
                "3.zarr/checked/c/0/0/0",
                "3.zarr/default/c/0/0/0",
                "3.zarr/sharded/c/0/0/0"
            })
    void aDamagedChunkIsNamedAndNeverCrashes(String chunk) throws IOException {
        String[] parts = chunk.split("/", 3);
        ZarrArray array = ZarrStore.at(folder.resolve(parts[0])).group().array(parts[1]);
        byte[] sound = Files.readAllBytes(folder.resolve(chunk));
        var random = new SplittableRandom(2);
        try {
            for (int length : new int[] {0, 10, sound.length / 2, sound.length - 1}) {
                Files.write(folder.resolve(chunk), Arrays.copyOf(sound, length));
                assertRefused(array::read, "chunk " + parts[1] + "/" + parts[2] + " is damaged");
            }
            for (int trial = 0; trial < 300; trial++) {
                byte[] damaged = sound.clone();
                damaged[random.nextInt(trial % 2 == 0 ? 24 : sound.length)] = (byte) random.nextInt();
                Files.write(folder.resolve(chunk), damaged);
                try {
                    assertThat(array.read().shape()).isEqualTo(SHAPE);
                } catch (MuskoxException e) {
                    assertThat(e).hasMessageMatching(".*(is damaged|not supported).*");
                }
            }
        } finally {
            Files.write(folder.resolve(chunk), sound);
        }
    }

    @Test
    void xarrayOpensWhatWeWrite() {
        var group = new GroupWriter(folder.resolve("ours.zarr"), Map.of());
        group.add("a", "<f2", List.of("t", "x"), new int[] {5, 2}, 2, row -> new double[] {row, -row});
        group.finish();
        assertThat(Python.numbers(folder, "import xarray; print(*xarray.open_zarr('ours.zarr').a.isel(x=1).values)"))
                .containsExactly(0, -1, -2, -3, -4);
    }

    private static ZarrGroup odd(int version) {
        return ZarrStore.at(folder.resolve("odd" + version + ".zarr")).group();
    }

    private static Optional<Instant> time(String text) {
        return Optional.of(Instant.parse(text));
    }
}
