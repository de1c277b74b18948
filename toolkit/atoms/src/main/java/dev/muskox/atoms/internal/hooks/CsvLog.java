package dev.muskox.atoms.internal.hooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.files.UserPaths;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lines that a hook writes as a run goes. They are flushed together, so a killed run leaves whole ones. */
public final class CsvLog {
    private final @Nullable Path file;
    private final StringBuilder waiting = new StringBuilder();
    private long due;

    public CsvLog(@Nullable String file) {
        this.file = file == null ? null : UserPaths.of(file);
    }

    public void start(String header) {
        waiting.setLength(0);
        due = System.nanoTime();
        if (file != null) {
            AtomicFiles.write(file, header + "\n");
        }
    }

    public void add(Supplier<String> line) {
        if (file != null) {
            waiting.append(line.get()).append('\n');
            if (System.nanoTime() - due >= 0) {
                flush();
            }
        }
    }

    public void flush() {
        if (file != null) {
            try (var out = file instanceof RemotePath
                    ? Files.newOutputStream(file, StandardOpenOption.APPEND)
                    : new FileOutputStream(file.toFile(), true)) {
                out.write(waiting.toString().getBytes(UTF_8));
            } catch (IOException e) {
                throw UserPaths.failure("write", file, e);
            }
            waiting.setLength(0);
            // A bucket takes the whole file again each time.
            due = System.nanoTime()
                    + Duration.ofSeconds(file instanceof RemotePath ? 60 : 1).toNanos();
        }
    }
}
