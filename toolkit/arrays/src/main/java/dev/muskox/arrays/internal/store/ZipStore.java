package dev.muskox.arrays.internal.store;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A store in a zip file, at its top or within one folder. */
public final class ZipStore implements Store {
    private static final Pattern DOCUMENT = Pattern.compile("(?!__MACOSX)(.*/)?(zarr\\.json|\\.zgroup|\\.zarray)");

    private final Path file;
    /** Java closes it once the store is no longer referred to. */
    private final ZipFile zip;

    private final Map<String, ZipEntry> entries = new HashMap<>();

    public ZipStore(Path file) throws IOException {
        this.file = file;
        zip = new ZipFile(file.toFile());
        String root = zip.stream()
                .map(ZipEntry::getName)
                .filter(DOCUMENT.asMatchPredicate())
                .map(name -> name.substring(0, name.lastIndexOf('/') + 1))
                .min(Comparator.comparingInt(String::length))
                .orElse("");
        // Where a name comes twice, as after zarr-python changed an array, the later entry counts.
        zip.stream()
                .filter(entry -> !entry.isDirectory() && entry.getName().startsWith(root))
                .forEach(entry -> entries.put(entry.getName().substring(root.length()), entry));
    }

    /** Whether it holds Zarr at all. */
    public boolean hasDocuments() {
        return entries.keySet().stream().anyMatch(DOCUMENT.asMatchPredicate());
    }

    /** Chunks are compressed already, so entries are stored as they are. */
    public static void pack(Store store, String path, Path file) {
        List<String> keys = keysBelow(store, path);
        try (var progress = new Progress("Packing", keys.size())) {
            AtomicFiles.write(
                    file,
                    out -> {
                        var zip = new ZipOutputStream(out);
                        for (String key : keys) {
                            Cancellation.check();
                            byte[] bytes = store.get(key, Sizes.LARGEST)
                                    .orElseThrow(() -> new MuskoxException(store + " changed while it was packed."));
                            var checksum = new java.util.zip.CRC32();
                            checksum.update(bytes);
                            var entry = new ZipEntry(
                                    key.substring(Store.join(path, "").length()));
                            entry.setMethod(ZipEntry.STORED);
                            entry.setSize(bytes.length);
                            entry.setCrc(checksum.getValue());
                            zip.putNextEntry(entry);
                            zip.write(bytes);
                            progress.advance(1);
                        }
                        zip.finish();
                    },
                    true);
        }
    }

    private static List<String> keysBelow(Store store, String path) {
        return store.children(path).stream()
                .flatMap(name -> name.endsWith("/")
                        ? keysBelow(store, Store.join(path, name.substring(0, name.length() - 1))).stream()
                        : Stream.of(Store.join(path, name)))
                .toList();
    }

    @Override
    public Optional<byte[]> get(String key, long offset, int length) {
        return Optional.ofNullable(entries.get(key)).map(entry -> {
            try (InputStream in = zip.getInputStream(entry)) {
                in.skipNBytes(Math.clamp(offset < 0 ? entry.getSize() + offset : offset, 0, entry.getSize()));
                return in.readNBytes(length);
            } catch (IOException e) {
                throw UserPaths.failure("read", file + "/" + key, e);
            }
        });
    }

    @Override
    public List<String> children(String path) {
        return Store.children(entries.keySet(), path);
    }

    @Override
    public Optional<String> stamp(String key) {
        return Optional.ofNullable(entries.get(key)).map(entry -> entry.getSize() + "#" + entry.getCrc());
    }

    @Override
    public String identity() {
        return file.toAbsolutePath().normalize().toString();
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
