package dev.muskox.core.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Parallel;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes that leave either the old file or the whole new one, whenever the process dies. */
public final class AtomicFiles {
    private static final int PIECE = 1 << 17;

    /** Writes a file's bytes. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private AtomicFiles() {}

    public static void write(Path target, String text) {
        write(target, text.getBytes(UTF_8));
    }

    public static void write(Path target, byte[] bytes) {
        write(target, out -> out.write(bytes), true);
    }

    /** If {@code durable}, the file also survives a loss of power, at the cost of waiting for the disk. */
    public static void write(Path target, Content content, boolean durable) {
        if (Files.isDirectory(target)) {
            throw new MuskoxException("Cannot write " + target + ": it is a folder. Name a file.");
        }
        try {
            if (target instanceof RemotePath remote) {
                upload(remote, content);
            } else if (Files.exists(target) && !Files.isRegularFile(target)) {
                // A pipe or a device such as /dev/stdout must be written to, not replaced.
                try (OutputStream out = Files.newOutputStream(target)) {
                    content.writeTo(out);
                }
            } else {
                replace(Files.exists(target) ? target.toRealPath() : target.toAbsolutePath(), content, durable);
            }
        } catch (IOException e) {
            throw UserPaths.failure("write", target, e);
        }
    }

    private static void upload(RemotePath target, Content content) throws IOException {
        Path draft = ProcessFolder.newPath();
        try {
            try (OutputStream out = buffered(Files.newOutputStream(draft))) {
                content.writeTo(out);
            }
            target.upload(draft);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Puts a finished file from {@link #draftFor} in the target's place, durably. */
    public static void move(Path draft, Path target) throws IOException {
        if (target instanceof RemotePath remote) {
            remote.upload(draft);
            Files.delete(draft);
        } else {
            sync(draft);
            Files.move(
                    draft,
                    Files.createDirectories(Objects.requireNonNull(target.getParent()))
                            .resolve(target.getFileName()),
                    StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Where to build what {@code place} stands for: there, or on this machine's disk if that is in a bucket. */
    public static Path draftFor(Path place) {
        return place instanceof RemotePath ? ProcessFolder.newPath() : place;
    }

    /** Returns once a file, or a folder with all in it, would survive a loss of power. */
    public static void sync(Path root) throws IOException {
        if (root instanceof RemotePath || !Files.exists(root)) {
            return;
        }
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.toList()) {
                force(path);
            }
        }
        force(Objects.requireNonNullElse(root.toAbsolutePath().getParent(), root));
    }

    private static void force(Path path) throws IOException {
        if (Files.isRegularFile(path) || Files.isDirectory(path)) {
            try (FileChannel channel = FileChannel.open(path)) {
                channel.force(true);
            } catch (NoSuchFileException | AccessDeniedException e) {
                // Another worker's draft has gone, or this is Windows, which does not open folders.
            }
        }
    }

    private static void replace(Path target, Content content, boolean durable) throws IOException {
        Files.createDirectories(Objects.requireNonNull(target.getParent()));
        Path draft = draftBeside(target);
        try {
            try (var out = new FileOutputStream(draft.toFile())) {
                OutputStream buffered = buffered(out);
                content.writeTo(buffered);
                buffered.flush();
                if (durable) {
                    out.getFD().sync();
                }
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Makes a folder appear whole. If another process gets there first, its folder stays. */
    public static void createFolder(Path target, Consumer<Path> fill) {
        Path draft = draftBeside(target.toAbsolutePath());
        try {
            try {
                Files.createDirectories(draft);
                fill.accept(draft);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                deleteTree(draft);
            }
        } catch (IOException e) {
            if (!Files.isDirectory(target)) {
                throw UserPaths.failure("create", target, e);
            }
        }
    }

    private static Path draftBeside(Path target) {
        return target.resolveSibling(".muskox-" + UUID.randomUUID() + ".tmp");
    }

    public static void deleteTree(Path root) throws IOException {
        if (root instanceof RemotePath remote) {
            forEach(remote.objectsBelow(), Files::deleteIfExists);
            Files.deleteIfExists(root);
        } else if (Files.exists(root)) {
            try (Stream<Path> paths = Files.walk(root)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    /** Work on one file. */
    public interface FileWork {
        void run(Path path) throws IOException;
    }

    /** Several at once, for work that waits on a bucket. */
    public static void forEach(List<Path> paths, FileWork work) throws IOException {
        try {
            Parallel.forEach(paths.size(), RemotePath.CONNECTIONS, i -> {
                try {
                    work.run(paths.get(i));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    /** Deletes leftovers as far as it can. They do no harm if they stay. */
    public static void discard(Path root) {
        try {
            deleteTree(root);
        } catch (IOException | UncheckedIOException | UnreachableException e) {
            // Another process may be at work there.
        }
    }

    /** Java copies each write to native memory first, which is several times as fast in pieces that stay in the processor's cache. */
    public static OutputStream buffered(OutputStream file) {
        return new BufferedOutputStream(file) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                for (int done = 0; done < length; done += Math.min(PIECE, length - done)) {
                    super.write(bytes, from + done, Math.min(PIECE, length - done));
                }
            }
        };
    }
}
