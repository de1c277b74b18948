package dev.muskox.arrays;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.internal.store.RemoteOptions;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.internal.web.WebClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several handles and processes on one array, on disk and in moto's bucket. */
class ConcurrentWritersTest {
    private static Moto moto;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws IOException {
        moto = new Moto();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(moto).ifPresent(Moto::close);
    }

    private static ZarrStore at(String location, String endpoint) {
        return ZarrStore.at(location)
                .with(new RemoteOptions(
                        "",
                        false,
                        WebClient.Patience.DEFAULT,
                        0,
                        Map.of("R2_ENDPOINT", endpoint, "R2_ACCESS_KEY", "a", "R2_SECRET_KEY", "b")::get));
    }

    private String created(String kind, int version) {
        String root = (kind.equals("s3") ? "s3://closed/" + folder.getFileName() : folder) + "/a.zarr";
        ZarrGroup group = at(root, moto.url).createGroup(version);
        group.createArray("x", ArraySpec.of(DataType.FLOAT64, 0).chunks(7));
        group.consolidate();
        return root;
    }

    @ParameterizedTest
    @CsvSource({"disk,2", "disk,3", "s3,2", "s3,3"})
    void aStaleHandleDestroysNothing(String kind, int version) {
        String root = created(kind, version);
        List<ZarrArray> handles = Stream.generate(
                        () -> at(root + "/x", moto.url).array())
                .limit(4)
                .toList();
        handles.get(0).append(NdArray.of(new double[] {1, 2}));
        handles.get(1).append(NdArray.of(new double[] {3, 4}));
        handles.get(2).putAttributes(Map.of("units", "K"));
        assertRefused(() -> handles.get(3).resize(3), "has grown from [0] to [4]");
        ZarrArray consolidated = at(root, moto.url).group().array("x");
        assertThat(consolidated.read().toDoubles()).containsExactly(1, 2, 3, 4);
        assertThat(consolidated.attributes()).containsEntry("units", "K");
        assertThat(handles.get(3).resize(3).read().toDoubles()).containsExactly(1, 2, 3);
        assertThat(folder.resolve("a.zarr/.muskox-lock")).doesNotExist();
    }

    /** Appends 30 values, each by itself. */
    public static void main(String[] args) {
        ZarrArray array = at(args[0], args[1]).array();
        IntStream.range(0, 30).forEach(i -> array.append(NdArray.of(new double[] {Integer.parseInt(args[2]) + i})));
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk", "s3"})
    void processesTakeTurns(String kind) throws Exception {
        String root = created(kind, 3);
        List<Process> others = new ArrayList<>();
        for (int first : new int[] {0, 30, 60}) {
            others.add(new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "--enable-native-access=ALL-UNNAMED",
                            "-XX:TieredStopAtLevel=1",
                            "-Dmuskox.cache=" + folder.resolve("cache"),
                            "-cp",
                            System.getProperty("java.class.path"),
                            getClass().getName(),
                            root + "/x",
                            moto.url,
                            String.valueOf(first))
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve(first + ".log").toFile())
                    .start());
        }
        for (Process other : others) {
            assertThat(other.waitFor(5, TimeUnit.MINUTES) && other.exitValue() == 0)
                    .as(Files.readString(folder.resolve("0.log")))
                    .isTrue();
        }
        assertThat(at(root, moto.url).group().array("x").read().toDoubles())
                .containsExactlyInAnyOrder(
                        IntStream.range(0, 90).asDoubleStream().toArray());
    }

    @Test
    void anAddressNeverBecomesAFolder() {
        assertRefused(() -> at(created("disk", 3), moto.url).saveAsZip("ftp://bucket/a.zip"), "cannot be at ftp://");
    }
}
