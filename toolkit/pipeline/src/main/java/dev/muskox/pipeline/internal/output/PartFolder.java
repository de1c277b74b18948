package dev.muskox.pipeline.internal.output;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.ProcessFolder;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.pipeline.Sink;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Where a sink's parts wait to be published. Sinks always fill and read them on their own machine's disk. For an output in a
 * bucket each travels there as one zip file, since workers may share no disk with the run.
 */
public record PartFolder(Path folder) implements Serializable {
    private static final String TOP = "part";

    /** Where a worker fills the part. */
    public Path draft(String name) {
        return AtomicFiles.draftFor(folder.resolve(name));
    }

    /** The part is durable when this returns. */
    public void store(String name, Path draft) throws IOException {
        if (!(folder instanceof RemotePath)) {
            AtomicFiles.sync(draft);
            return;
        }
        AtomicFiles.write(folder.resolve(name), out -> pack(draft, out), true);
        AtomicFiles.deleteTree(draft);
    }

    private static void pack(Path draft, OutputStream out) throws IOException {
        try (var zip = new ZipOutputStream(out);
                Stream<Path> paths = Files.exists(draft) ? Files.walk(draft) : Stream.empty()) {
            zip.setLevel(java.util.zip.Deflater.NO_COMPRESSION);
            for (Path path : paths.toList()) {
                String name = Path.of(TOP)
                        .resolve(draft.relativize(path))
                        .toString()
                        .replace(java.io.File.separatorChar, '/');
                zip.putNextEntry(new ZipEntry(Files.isDirectory(path) ? name + "/" : name));
                if (!Files.isDirectory(path)) {
                    Files.copy(path, zip);
                }
            }
        }
    }

    public Set<String> names() throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> String.valueOf(entry.getFileName())).collect(Collectors.toSet());
        }
    }

    public void publish(List<String> names, Sink<?> sink, Path scratch) throws IOException {
        Path here = AtomicFiles.draftFor(folder);
        try {
            if (folder instanceof RemotePath) {
                Files.createDirectories(here);
                try (var progress = new Progress("Fetching parts", names.size())) {
                    AtomicFiles.forEach(names.stream().map(here::resolve).toList(), part -> {
                        fetch(folder.resolve(part.getFileName()), part);
                        progress.advance(1);
                    });
                }
            }
            sink.publish(names.stream().map(here::resolve).toList(), scratch);
        } finally {
            if (folder instanceof RemotePath) {
                AtomicFiles.discard(here);
            }
        }
    }

    private static void fetch(Path object, Path part) throws IOException {
        Path archive = Files.copy(object, ProcessFolder.newPath());
        try (var zip = new ZipFile(archive.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                Path path = part.resolve(Path.of(TOP).relativize(Path.of(entry.getName())))
                        .normalize();
                if (!path.startsWith(part)) {
                    throw new ZipException(entry.getName());
                }
                if (entry.isDirectory()) {
                    Files.createDirectories(path);
                    continue;
                }
                try (var in =
                        new java.util.zip.CheckedInputStream(zip.getInputStream(entry), new java.util.zip.CRC32())) {
                    Files.copy(in, path);
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException(entry.getName());
                    }
                }
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw new MuskoxException(
                    object + " is damaged. Reset the index that its name starts with, and run again.", e);
        } finally {
            Files.delete(archive);
        }
    }

    public void delete(Collection<String> names) throws IOException {
        AtomicFiles.forEach(
                names.stream().map(folder::resolve).toList(),
                folder instanceof RemotePath ? Files::deleteIfExists : AtomicFiles::deleteTree);
    }
}
