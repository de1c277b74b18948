package dev.muskox.arrays;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.types.DataType;
import dev.zarr.zarrjava.ZarrException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What we write, read by zarr-java. It has no float16, and its shards and unsigned types need a newer netCDF-Java than Maven Central's. */
class ZarrJavaTest {
    private static final NdArray INDICES =
            NdArray.of(IntStream.range(0, 7 * 11 * 23).toArray(), 7, 11, 23);

    @TempDir
    Path folder;

    private static ArraySpec spec(DataType type) {
        return ArraySpec.of(type, 7, 11, 23).chunks(3, 11, 16);
    }

    private static List<ArraySpec> encodings(int version) {
        List<ArraySpec> specs = new ArrayList<>();
        for (DataType type :
                List.of(DataType.INT16, DataType.INT32, DataType.INT64, DataType.FLOAT32, DataType.FLOAT64)) {
            specs.add(spec(type).codecs());
            for (String compressor : List.of("lz4", "zstd")) {
                specs.add(spec(type).codecs(ZarrCodec.blosc(compressor, 5, ZarrCodec.Shuffle.BYTES)));
            }
        }
        if (version == 2) {
            specs.add(spec(DataType.FLOAT32).codecs(ZarrCodec.zlib(1)).keySeparator("/"));
        } else {
            specs.addAll(List.of(
                    spec(DataType.FLOAT32),
                    spec(DataType.FLOAT32).codecs(ZarrCodec.gzip(5)),
                    // Not after zstd, whose decoder there takes the checksum for a second frame.
                    spec(DataType.FLOAT32).codecs(ZarrCodec.crc32c()),
                    spec(DataType.FLOAT32).codecs(ZarrCodec.zstd(3)),
                    spec(DataType.INT32).bigEndian()));
        }
        return specs;
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void zarrJavaReadsOurArrays(int version) throws IOException, ZarrException {
        ZarrGroup group = ZarrStore.at(folder).createGroup(version);
        List<ArraySpec> specs = encodings(version);
        for (int i = 0; i < specs.size(); i++) {
            group.createArray("a" + i, specs.get(i)).write(INDICES);
            ucar.ma2.Array read =
                    dev.zarr.zarrjava.core.Array.open(folder.resolve("a" + i)).read();
            assertThat(read.getShape()).containsExactly(7, 11, 23);
            assertThat((double[]) read.get1DJavaArray(double.class)).as("a" + i).isEqualTo(INDICES.toDoubles());
        }
    }
}
