package dev.muskox.atoms;

import dev.muskox.arrays.NdArray;
import dev.muskox.atoms.internal.files.AseRecords;
import dev.muskox.atoms.internal.files.LmdbFile;
import dev.muskox.atoms.internal.files.Npz;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.ProcessFolder;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.pipeline.Source;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The rows of ASE's LMDB files, with an index for each file in the order of their names. The single numbers in a row's own
 * data become properties. A row that is damaged is named in a warning, and left out.
 *
 * {@snippet :
 * aseLmdb("val").filter(atomStatistics("stats.parquet")).write(atomSink("val.zarr")).run();
 * }
 */
public final class AseLmdb implements Source<Structure> {
    private static final String METADATA = "metadata.npz";
    private static final int MOST_NAMED = 100;

    private final Path folder;
    /** With each file's size and time of change. */
    private final SortedMap<String, String> files;

    private final List<String> atomFields;
    private final List<String> properties;

    private AseLmdb(Path folder, SortedMap<String, String> files, List<String> atomFields, List<String> properties) {
        this.folder = folder;
        this.files = files;
        this.atomFields = atomFields;
        this.properties = properties;
    }

    /** A folder of .aselmdb files, or one such file. */
    public static AseLmdb of(String location) {
        Path given = UserPaths.of(location).toAbsolutePath().normalize();
        if (!Files.exists(given)) {
            throw UserPaths.notFound(UserPaths.of(location));
        }
        SortedMap<String, String> files = new TreeMap<>();
        try (Stream<Path> entries = Files.isDirectory(given) ? Files.list(given) : Stream.of(given)) {
            for (Path file : entries.filter(
                            entry -> String.valueOf(entry.getFileName()).matches("(?i)[^.].*\\.aselmdb"))
                    .toList()) {
                files.put(String.valueOf(file.getFileName()), Files.size(file) + " " + Files.getLastModifiedTime(file));
            }
        } catch (IOException e) {
            throw UserPaths.failure("read", given, e);
        }
        if (files.isEmpty()) {
            throw new MuskoxException(location + " has no .aselmdb file. If it is an archive, unpack it first.");
        }
        return new AseLmdb(
                Files.isDirectory(given) ? given : Objects.requireNonNull(given.getParent()),
                files,
                List.of(),
                List.of());
    }

    /** Also takes these arrays of a row's data, with values for each atom, such as "mulliken_charges". */
    public AseLmdb withAtomFields(String... names) {
        return new AseLmdb(folder, files, List.of(names), properties);
    }

    /** Also takes these arrays of a row's data, which must be equally long in all rows. */
    public AseLmdb withProperties(String... names) {
        return new AseLmdb(folder, files, atomFields, List.of(names));
    }

    /** The arrays of the metadata.npz beside the files, such as "natoms" and "data_ids", or none if there is no such file. */
    public Map<String, NdArray> metadata() {
        return Files.exists(folder.resolve(METADATA)) ? Npz.read(folder.resolve(METADATA)) : Map.of();
    }

    @Override
    public int size() {
        return files.size();
    }

    @Override
    public String name() {
        return "aselmdb";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of("folder", folder.toString(), "files", files, "atom-fields", atomFields, "properties", properties);
    }

    @Override
    public void read(int index, Consumer<Structure> items) throws IOException {
        readRows(index, items, Warnings::warn);
    }

    @Override
    public void read(int index, Consumer<Structure> items, Task task) throws IOException {
        readRows(index, items, message -> task.log(Level.WARNING, message));
    }

    private void readRows(int index, Consumer<Structure> items, Consumer<String> warnings) throws IOException {
        String name = List.copyOf(files.keySet()).get(index);
        if (folder instanceof RemotePath) {
            // Not kept, since all the files together may not fit on the disk.
            Path copy = Files.createDirectory(ProcessFolder.newPath()).resolve(name);
            try {
                readRows(name, Files.copy(folder.resolve(name), copy), items, warnings);
            } finally {
                Files.deleteIfExists(copy);
            }
        } else {
            readRows(name, folder.resolve(name), items, warnings);
        }
    }

    private void readRows(String name, Path path, Consumer<Structure> items, Consumer<String> warnings)
            throws IOException {
        try (LmdbFile file = LmdbFile.open(path);
                var records = new AseRecords(atomFields, properties)) {
            int damaged = 0;
            PrimitiveIterator.OfLong ids = ids(name, file, records).iterator();
            while (ids.hasNext()) {
                Cancellation.check();
                String id = Long.toString(ids.nextLong());
                Structure structure;
                try {
                    structure = records.structure(file.get(id).orElseThrow(() -> new IOException("it is missing")));
                } catch (IOException | MuskoxException e) {
                    if (++damaged <= MOST_NAMED) {
                        warnings.accept(name + ", record " + id + " is left out: "
                                + String.valueOf(e.getMessage()).replaceFirst("\\.$", "") + ".");
                    }
                    continue;
                }
                items.accept(structure);
            }
            if (damaged > MOST_NAMED) {
                warnings.accept(name + " has " + Text.count(damaged, "damaged record") + " in all.");
            }
        }
    }

    private static LongStream ids(String name, LmdbFile file, AseRecords records) {
        try {
            Optional<byte[]> next = file.get("nextid");
            Optional<byte[]> gone = file.get("deleted_ids");
            long end = next.isEmpty()
                    ? 1
                    : (long) DoubleStream.of(records.numbers(next.get())).sum();
            Set<Long> deleted = gone.isEmpty()
                    ? Set.of()
                    : DoubleStream.of(records.numbers(gone.get()))
                            .mapToObj(id -> (long) id)
                            .collect(Collectors.toSet());
            if (end > 2 * file.entries() + deleted.size() + MOST_NAMED || (next.isEmpty() && file.entries() > 2)) {
                throw new IOException("its nextid does not fit its " + Text.count(file.entries(), "key"));
            }
            return LongStream.range(1, end).filter(id -> !deleted.contains(id));
        } catch (IOException e) {
            throw new MuskoxException(
                    name + " is damaged, cut short or not ASE's: its list of rows cannot be read ("
                            + Text.printable(String.valueOf(e.getMessage())) + ").",
                    e);
        }
    }

    @Override
    public String toString() {
        return Text.count(size(), ".aselmdb file") + " in " + folder.getFileName();
    }
}
