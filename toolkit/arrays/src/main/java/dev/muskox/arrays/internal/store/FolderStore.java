package dev.muskox.arrays.internal.store;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import java.io.IOException;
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

    public FolderStore(Path folder) {
        asGiven = folder;
        root = folder.toAbsolutePath().normalize();
    }

    @Override
    public Optional<byte[]> get(String key, long offset, int length) {
        return open(key).map(opened -> {
            try (ByteSource source = opened) {
                long start = offset < 0 ? Math.max(0, source.size() + offset) : offset;
                byte[] bytes = new byte[Math.clamp(source.size() - start, 0, length)];
                source.read(start, bytes, 0, bytes.length);
                return bytes;
            }
        });
    }

    @Override
    public Optional<ByteSource> open(String key, int mostBytes, boolean littleWanted) {
        Optional<ByteSource> source = open(key);
        if (source.isPresent() && source.get().size() > mostBytes) {
            source.get().close();
            Store.requireAtMost(source.get().size(), mostBytes);
        }
        return source;
    }

    private Optional<ByteSource> open(String key) {
        try {
            return Optional.of(new FileSource(file(key)));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw UserPaths.failure("read", asGiven.resolve(key), e);
        }
    }

    @Override
    public List<String> children(String path) {
        try (Stream<Path> entries = Files.list(file(path))) {
            // Drafts that a killed writer left behind are no part of the store.
            return entries.map(entry -> entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""))
                    .filter(name -> !name.startsWith(".muskox-"))
                    .sorted()
                    .toList();
        } catch (NoSuchFileException e) {
            return List.of();
        } catch (IOException e) {
            throw UserPaths.failure("list", asGiven.resolve(path), e);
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
        try {
            return root.toRealPath().toString();
        } catch (IOException e) {
            throw UserPaths.failure("open", asGiven, e);
        }
    }

    @Override
    public void requireWritable() {}

    @Override
    public void put(String key, byte[] bytes, boolean durable) {
        AtomicFiles.write(file(key), out -> out.write(bytes), durable);
    }

    @Override
    public void delete(String key) {
        try {
            Files.deleteIfExists(file(key));
        } catch (IOException e) {
            throw UserPaths.failure("delete", asGiven.resolve(key), e);
        }
    }

    @Override
    public Optional<Parent> parent() {
        return Optional.ofNullable(root.getParent())
                .map(above -> new Parent(new FolderStore(above), String.valueOf(root.getFileName())));
    }

    @Override
    public Lock lock() {
        return FolderLock.take(root);
    }

    @Override
    public String lockName() {
        try {
            Files.createDirectories(root);
        } catch (IOException e) {
            throw UserPaths.failure("write", asGiven, e);
        }
        return identity();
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
