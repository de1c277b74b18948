package dev.muskox.arrays;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.internal.store.RemoteOptions;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.Loopback;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.web.WebClient;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One suite over every kind of store. The remote ones are served by moto, behind a proxy that adds faults. */
class StoresTest {
    private static final NdArray VALUES =
            NdArray.of(new SplittableRandom(5).doubles(4 * 300 * 200).toArray(), 4, 300, 200);
    private static final ZarrStore MEMORY = ZarrStore.inMemory();
    private static final WebClient.Patience QUICK =
            new WebClient.Patience(Duration.ofSeconds(30), 3, Duration.ofMillis(1));
    private static Moto moto;

    @TempDir
    static Path folder;

    @TempDir
    Path cache;

    private final Loopback proxy = new Loopback();

    @BeforeAll
    static void write() throws IOException {
        moto = new Moto();
        for (ZarrStore store :
                List.of(MEMORY, ZarrStore.at(folder.resolve("a.zarr")), signed("s3://open/a.zarr", moto.secretKey))) {
            ZarrGroup group = store.createGroup().putAttributes(Map.of("title", "T"));
            group.createArray(
                            "sharded",
                            ArraySpec.like(VALUES).chunks(1, 100, 200).shards(2, 300, 200))
                    .write(VALUES);
            group.createArray(
                            "in side/blosc",
                            ArraySpec.like(VALUES)
                                    .chunks(4, 300, 200)
                                    .codecs(ZarrCodec.blosc("lz4", 0, ZarrCodec.Shuffle.NONE)))
                    .write(VALUES);
            group.createArray("holes", ArraySpec.of(DataType.INT8, 3).chunks(1).fill(7))
                    .fill(1, Slice.at(1));
            group.consolidate();
        }
        MEMORY.saveAsZip(folder.resolve("a.zip").toString());
    }

    @BeforeEach
    void useOwnCache() {
        System.setProperty(CacheFolder.PROPERTY, cache.toString());
        proxy.handler = this::faithfully;
    }

    @AfterEach
    void closeProxy() {
        System.clearProperty(CacheFolder.PROPERTY);
        proxy.close();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(moto).ifPresent(Moto::close);
    }

    private static ZarrStore remote(String location, Map<String, String> environment) {
        return ZarrStore.at(location).with(new RemoteOptions("", false, QUICK, 100_000_000, environment::get));
    }

    private static ZarrStore signed(String location, String secret) {
        return remote(
                location, Map.of("R2_ENDPOINT", moto.url, "R2_ACCESS_KEY", moto.accessKey, "R2_SECRET_KEY", secret));
    }

    private ZarrStore store(String kind) {
        return switch (kind) {
            case "memory" -> MEMORY;
            case "folder" -> ZarrStore.at(folder.resolve("a.zarr"));
            case "zip" -> ZarrStore.at(folder.resolve("a.zip"));
            case "http" -> remote(proxy.url() + "/open/a.zarr", Map.of());
            case "r2" -> signed("s3://open/a.zarr", moto.secretKey);
            default ->
                remote(kind + "://open/a.zarr", Map.of()).endpoint(proxy.url()).anonymous();
        };
    }

    private Loopback.Reply faithfully(Loopback.Request request) {
        return moto.forward(request, "Range", "If-None-Match");
    }

    private static void readsWhole(ZarrStore store) {
        ZarrGroup group = store.group();
        assertThat(group.attributes()).containsEntry("title", "T");
        assertThat(group.arrayPaths()).containsExactly("holes", "sharded", "in side/blosc");
        for (String name : List.of("sharded", "in side/blosc")) {
            assertThat(group.array(name)
                            .read(Slice.at(3), Slice.at(250), Slice.at(7))
                            .get(0, 0, 0))
                    .isEqualTo(VALUES.get(3, 250, 7));
            assertThat(Arrays.mismatch(group.array(name).read().toDoubles(), VALUES.toDoubles()))
                    .isEqualTo(-1);
        }
        assertThat(group.array("holes").read().toLongs()).containsExactly(7, 1, 7);
        assertRefused(() -> group.array("holes").strict().read(), "is missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"memory", "folder", "zip", "http", "s3", "r2", "gs"})
    void reads(String kind) {
        readsWhole(store(kind));
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "s3", "gs"})
    void outlastsBusyServersAndCutReplies(String kind) {
        Map<String, Integer> attempts = new ConcurrentHashMap<>();
        proxy.handler = request -> switch (attempts.merge(
                request.path() + request.headers().get("Range"), 1, Integer::sum)) {
            case 1 -> Loopback.Reply.of(503, "");
            case 2 -> faithfully(request).cutShort();
            default -> faithfully(request);
        };
        readsWhole(store(kind));
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "s3", "gs"})
    void readsFromServersThatIgnoreRange(String kind) {
        proxy.handler = moto::forward;
        readsWhole(store(kind));
    }

    @ParameterizedTest
    @CsvSource({"http,403", "s3,403", "s3,500", "gs,503"})
    void aFailureIsNeverFill(String kind, int status) {
        ZarrArray holes = store(kind).group().array("holes");
        proxy.handler = _ -> Loopback.Reply.of(status, "");
        assertRefused(holes::read, String.valueOf(status));
    }

    @Test
    void aSilentServerTimesOut() {
        proxy.handler = _ -> {
            LockSupport.parkNanos(3_000_000_000L);
            return Loopback.Reply.of(404, "");
        };
        assertRefused(
                () -> store("http").timeout(Duration.ofMillis(100)).retries(0).group(),
                "127.0.0.1",
                "silence for 0.1 s");
    }

    @ParameterizedTest
    @ValueSource(strings = {"zip", "http", "gs"})
    void saysWhatCannotBeWritten(String kind) {
        assertRefused(() -> store(kind).group().array("holes").fill(3), "read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sharded", "in side/blosc"})
    void aSmallReadDownloadsLittleAndOnlyOnce(String name) {
        ZarrArray array = store("http").group().array(name);
        var bytes = new AtomicLong();
        proxy.handler = request -> {
            Loopback.Reply reply = faithfully(request);
            bytes.addAndGet(reply.length());
            return reply;
        };
        array.read(Slice.at(0), Slice.at(200));
        assertThat(bytes.getAndSet(0)).isBetween(1600L, 300_000L);
        array.read(Slice.at(0), Slice.at(200));
        assertThat(bytes).hasValue(0);
    }

    @Test
    void theCacheIsBoundedAndNeverStale() throws IOException {
        readsWhole(store("s3").cacheMegabytes(2));
        try (Stream<Path> files = Files.walk(cache)) {
            assertThat(files.filter(Files::isRegularFile)
                            .mapToLong(file -> file.toFile().length())
                            .sum())
                    .isBetween(1L, 2_000_000L);
        }
        ZarrArray array = signed("s3://open/changing", moto.secretKey).createArray(NdArray.of(new int[] {1, 2}));
        assertThat(array.read().toLongs()).containsExactly(1, 2);
        assertThat(array.fill(5).append(NdArray.of(new int[] {6})).read().toLongs())
                .containsExactly(5, 5, 6);
    }

    @Test
    void cacheFilesOfVersionOneOpen() throws IOException {
        ZarrArray holes = store("http").group().array("holes");

        byte[] stored = Files.readAllBytes(folder.resolve("a.zarr/holes/c/1"));
        proxy.handler = _ -> Loopback.Reply.of(200, stored).with("ETag", "a");
        Path chunks = cache.resolve("chunks");
        AtomicFiles.deleteTree(chunks);
        holes.read(Slice.at(1));
        ByteBuffer entry = ByteBuffer.allocate(39 + stored.length)
                .put("MXCH".getBytes(UTF_8))
                .putInt(1)
                .putLong(stored.length)
                .putInt(15)
                .put("If-None-Match:b".getBytes(UTF_8))
                .put(stored);
        var checksum = new java.util.zip.CRC32C();
        checksum.update(entry.array(), 0, entry.position());
        try (Stream<Path> files = Files.list(chunks)) {
            Files.write(
                    files.findFirst().orElseThrow(),
                    entry.putInt((int) checksum.getValue()).array());
        }
        proxy.handler =
                request -> Loopback.Reply.of("b".equals(request.headers().getFirst("If-None-Match")) ? 304 : 403, "");
        assertThat(holes.read(Slice.at(1)).toLongs()).containsExactly(1);
    }

    @Test
    void signaturesAreValidAndSecretsStayOut() {
        moto.checkSignatures(true);
        try {
            signed("s3://closed/a", moto.secretKey).createArray(NdArray.of(new int[] {1, 2}));
            assertThat(signed("s3://closed/a", moto.secretKey).array().read().toLongs())
                    .containsExactly(1, 2);
            org.assertj.core.api.Assertions.assertThatThrownBy(
                            () -> signed("s3://closed/a", "hunter2").array())
                    .hasMessageContaining("403")
                    .hasMessageContaining("Check the keys")
                    .hasMessageNotContainingAny("hunter2", moto.accessKey);
        } finally {
            moto.checkSignatures(false);
        }
        assertRefused(
                () -> remote("s3://closed/a", Map.of("R2_ENDPOINT", moto.url, "R2_ACCESS_KEY", "key"))
                        .array(),
                "R2_SECRET_KEY");
    }
}
