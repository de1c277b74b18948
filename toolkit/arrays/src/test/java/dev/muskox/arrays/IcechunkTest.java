package dev.muskox.arrays;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import dev.muskox.core.Loopback;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.Python;
import dev.muskox.core.internal.files.AtomicFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Repositories that the Python package writes, in each format that it can. */
class IcechunkTest {
    @TempDir
    static Path folder;

    private static List<String> formats;

    @BeforeAll
    static void write() {
        formats = Python.runIcechunk(folder, """
                import icechunk as ic, numpy as np, zarr
                ic.set_logs_filter('error')
                for format in (1, 2)[:int(ic.__version__[0])]:
                    config = ic.RepositoryConfig(manifest=ic.ManifestConfig(splitting=ic.ManifestSplittingConfig.from_dict(
                        {ic.ManifestSplitCondition.AnyArray(): {ic.ManifestSplitDimCondition.Axis(0): 2}})))
                    config.set_virtual_chunk_container(ic.VirtualChunkContainer('file:///elsewhere/', ic.local_filesystem_store('/elsewhere')))
                    repo = ic.Repository.create(ic.local_filesystem_storage(f'r{format}'), config, **({'spec_version': format} if ic.__version__[0] > '1' else {}))
                    session = repo.writable_session('main')
                    root = zarr.group(session.store, attributes={'title': 'T'})
                    values = np.random.default_rng(0).permutation(12 * 900).reshape(12, 900)
                    root.create_array('plain', data=values, chunks=(1, 400), fill_value=-1)
                    root.create_array('deep/c/sharded', data=values, chunks=(2, 300), shards=(4, 600))
                    root.create_array('deep/tiny', shape=(5,), chunks=(2,), dtype='i4', fill_value=7)[2:4] = 1
                    root.create_array('scalar', shape=(), dtype='f8')[...] = 2.5
                    root.create_array('virtual', shape=(2,), dtype='i1', compressors=None)
                    session.store.set_virtual_ref('virtual/c/0', 'file:///elsewhere/a', offset=0, length=2)
                    first = session.commit('first')
                    repo.create_tag('v1', first), repo.create_tag('gone', first), repo.delete_tag('gone'), repo.create_branch('side', first)
                    session = repo.writable_session('main')
                    zarr.open_array(session.store, path='plain')[5] = -1
                    session.commit('second')
                    values.tofile('values'), print(f'r{format}', first)
                """).lines().toList();
    }

    private static long[] values() throws IOException {
        long[] values = new long[12 * 900];
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("values")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer()
                .get(values);
        return values;
    }

    @Test
    void readsEveryVersionFromAFolderAServerAndABucket() throws IOException {
        long[] first = values();
        long[] second = first.clone();
        Arrays.fill(second, 5 * 900, 6 * 900, -1);
        try (var server = new Loopback().serving(folder);
                var moto = new Moto()) {
            Python.run(folder, """
                    import boto3, pathlib
                    s3 = boto3.client('s3', 'us-east-1', endpoint_url='%s', aws_access_key_id='x', aws_secret_access_key='x')
                    for file in pathlib.Path().glob('r[12]/**/*'):
                        file.is_file() and s3.put_object(Bucket='open', Key=str(file), Body=file.read_bytes())
                    """.formatted(moto.url));
            for (String format : formats) {
                String name = format.split(" ")[0];
                for (ZarrStore store : List.of(
                        ZarrStore.at(folder.resolve(name)),
                        ZarrStore.at(server.url() + "/" + name),
                        ZarrStore.at("s3://open/" + name).endpoint(moto.url).anonymous())) {
                    ZarrGroup root = store.group();
                    assertThat(root.arrayPaths())
                            .containsExactly("plain", "scalar", "virtual", "deep/tiny", "deep/c/sharded");
                    assertThat(root.attributes()).containsEntry("title", "T");
                    assertThat(root.array("plain").read().toLongs()).isEqualTo(second);
                    assertThat(root.array("deep/c/sharded")
                                    .read(Slice.at(11), Slice.from(450))
                                    .toLongs())
                            .isEqualTo(Arrays.copyOfRange(first, 11 * 900 + 450, 12 * 900));
                    assertThat(root.array("deep/tiny").read().toLongs()).containsExactly(7, 7, 1, 1, 7);
                    assertThat(root.array("scalar").read().get()).isEqualTo(2.5);
                    for (String version : List.of("v1", "side", format.split(" ")[1])) {
                        assertThat(store.version(version)
                                        .group()
                                        .array("plain")
                                        .read(Slice.at(5))
                                        .toLongs())
                                .isEqualTo(Arrays.copyOfRange(first, 5 * 900, 6 * 900));
                    }
                    assertRefused(() -> store.version("gone").group(), "gone");
                    assertRefused(() -> root.array("virtual").read(), "virtual chunks");
                    assertRefused(() -> root.array("plain").fill(0), "can only be read");
                }
                assertThat(ZarrStore.at(folder.resolve(name).resolve("deep/tiny"))
                                .array()
                                .shape())
                        .containsExactly(5);
            }
        }
    }

    @Test
    void damagedOrMissingFilesGiveAResultOrOneOfOurErrors(@TempDir Path copy) throws IOException {
        Path repository = folder.resolve(formats.getLast().split(" ")[0]);
        List<Path> files = new ArrayList<>();
        try (Stream<Path> all = Files.walk(repository)) {
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                Path target = copy.resolve(repository.relativize(file));
                byte[] bytes = Files.readAllBytes(file);
                if (repository.relativize(file).toString().matches("repo|(snapshots|manifests)/.*")) {
                    // Without compression, damage reaches the tables themselves.
                    var plain = new ByteArrayOutputStream();
                    plain.write(bytes, 0, 38);
                    plain.write(0);
                    new ZstdInputStream(new ByteArrayInputStream(bytes, 39, bytes.length)).transferTo(plain);
                    bytes = plain.toByteArray();
                    files.add(target);
                }
                Files.createDirectories(target.getParent());
                Files.write(target, bytes);
            }
        }
        var random = new Random(3);
        int refused = 0;
        for (int trial = 0; trial < 600; trial++) {
            Path file = files.get(random.nextInt(files.size()));
            byte[] sound = Files.readAllBytes(file);
            byte[] damaged = Arrays.copyOf(sound, trial % 9 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
            random.ints(4, 0, damaged.length).forEach(at -> damaged[at] = (byte) random.nextInt());
            Files.write(file, damaged);
            try {
                ZarrStore.at(copy).group().array("plain").read();
            } catch (MuskoxException e) {
                refused++;
            }
            Files.write(file, sound);
        }
        assertThat(refused).isGreaterThan(30);
        AtomicFiles.deleteTree(copy.resolve("chunks"));
        assertRefused(() -> ZarrStore.at(copy).group().array("plain").read(), "is missing");
    }
}
