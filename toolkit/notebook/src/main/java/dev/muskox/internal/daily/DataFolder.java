package dev.muskox.internal.daily;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.names.Names;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where a zone's history and forecasts are kept. Unlike the cache, it holds what cannot be made again. */
public record DataFolder(Path path) {
    private static final String VERSION = "1";

    public static Path usualRoot() {
        Function<String, Optional<Path>> variable = name -> Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isBlank())
                .map(UserPaths::of);
        return variable.apply("MUSKOX_DATA")
                .or(() -> variable.apply("XDG_DATA_HOME").map(base -> base.resolve("muskox")))
                .orElseGet(() -> UserPaths.home().resolve(".local", "share", "muskox"));
    }

    public static DataFolder of(Path root, String zone) {
        var folder = new DataFolder(root.toAbsolutePath().resolve("zones").resolve(Names.slug(zone)));
        if (!folder.read("version").orElse(VERSION).strip().equals(VERSION)) {
            throw new MuskoxException(
                    folder.path + " was written by a newer Muskox. Upgrade, or name another folder in MUSKOX_DATA.");
        }
        return folder;
    }

    Optional<String> read(String name) {
        try {
            return Files.isRegularFile(path.resolve(name))
                    ? Optional.of(new String(Files.readAllBytes(path.resolve(name)), UTF_8))
                    : Optional.empty();
        } catch (IOException e) {
            throw UserPaths.failure("read", path.resolve(name), e);
        }
    }

    /** A cron job and a server may share the folder, so they take turns to change it. */
    <T> T changing(Supplier<T> work) {
        synchronized (DataFolder.class) {
            try (var file = FileChannel.open(
                            Files.createDirectories(path).resolve("lock"),
                            StandardOpenOption.CREATE,
                            StandardOpenOption.WRITE);
                    FileLock _ = file.lock()) {
                if (read("version").isEmpty()) {
                    AtomicFiles.write(path.resolve("version"), VERSION + "\n");
                }
                return work.get();
            } catch (IOException e) {
                Cancellation.check();
                throw new MuskoxException(
                        UserPaths.failure("write", path, e).getMessage() + " Name another folder in MUSKOX_DATA.", e);
            }
        }
    }
}
