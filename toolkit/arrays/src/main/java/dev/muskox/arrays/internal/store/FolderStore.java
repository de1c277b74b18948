package dev.muskox.arrays.internal.store;

import dev.muskox.arrays.internal.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.UserPaths;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A store whose keys are files under a folder. */
public final class FolderStore implements Store {
    private final Path asGiven;
    private final Path root;

    private FolderStore(Path asGiven, Path root) {
        this.asGiven = asGiven;
        this.root = root;
    }

    public static FolderStore open(Path folder) {
        if (!Files.exists(folder)) {
            throw UserPaths.notFound(folder);
        }
        if (!Files.isDirectory(folder)) {
            throw new MuskoxException(
                    folder + " is a file, but a Zarr store is a folder. If it is an archive, unpack it.");
        }
        try {
            return new FolderStore(folder, folder.toRealPath());
        } catch (IOException e) {
            throw UserPaths.failure("open", folder, e);
        }
    }

    @Override
    public Optional<byte[]> get(String key) {
        return get(key, 0, Sizes.LARGEST);
    }

    @Override
    public Optional<byte[]> get(String key, long offset, int length) {
        Path file = file(key);
        try (FileChannel channel = FileChannel.open(file)) {
            long start = offset < 0 ? Math.max(0, channel.size() + offset) : offset;
            ByteBuffer bytes = ByteBuffer.allocate(Math.clamp(channel.size() - start, 0, length));
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, start + bytes.position()) < 0) {
                    throw new EOFException("it shrank while it was read");
                }
            }
            return Optional.of(bytes.array());
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw UserPaths.failure("read", asGiven.resolve(key), e);
        }
    }

    @Override
    public List<String> children() {
        try (Stream<Path> entries = Files.list(root)) {
            return entries.filter(Files::isDirectory)
                    .map(entry -> String.valueOf(entry.getFileName()))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw UserPaths.failure("list", asGiven, e);
        }
    }

    @Override
    public Optional<String> stamp(String key) {
        try {
            BasicFileAttributes file = Files.readAttributes(file(key), BasicFileAttributes.class);
            return Optional.of(file.size() + "@" + file.lastModifiedTime().to(TimeUnit.NANOSECONDS));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw UserPaths.failure("read", asGiven.resolve(key), e);
        }
    }

    @Override
    public String identity() {
        return root.toString();
    }

    private Path file(String key) {
        Path file = root.resolve(key).normalize();
        if (!file.startsWith(root)) {
            throw new MuskoxException(Text.quote(key) + " points outside the store " + asGiven + ".");
        }
        return file;
    }

    @Override
    public String toString() {
        return asGiven.toString();
    }
}
