package dev.muskox.atoms;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.work.Cancellation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Numbered batches of systems on their way from one rank to the next, as files in a folder or bucket that both can reach. */
record Relay(Path folder) {
    private static final Duration SILENCE = Duration.ofSeconds(10);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(250);
    private static final String HEARTBEAT = "heartbeat";
    private static final ObjectInputFilter OWN_CLASSES =
            ObjectInputFilter.Config.createFilter("dev.muskox.atoms.*;java.util.*;java.lang.*;!*");

    private Path file(int number) {
        return folder.resolve("batch" + number);
    }

    /** Empty if the sender has fallen silent, or the file cannot be read. */
    List<LiveSystem.Handover> await(int number) {
        String beat = "";
        long heard = System.nanoTime();
        for (long pause = 1; !Files.exists(file(number)); pause = Math.min(2 * pause, LONGEST_PAUSE.toMillis())) {
            // Only a change counts, since the clocks of two machines may differ.
            String now = heartbeat();
            if (!now.equals(beat)) {
                beat = now;
                heard = System.nanoTime();
            } else if (System.nanoTime() - heard > SILENCE.toNanos()) {
                return List.of();
            }
            try {
                Cancellation.check();
                Thread.sleep(pause);
            } catch (InterruptedException e) {
                throw Cancellation.interrupted();
            }
        }
        try (var in = new ObjectInputStream(
                new java.util.zip.GZIPInputStream(new ByteArrayInputStream(Files.readAllBytes(file(number)))))) {
            in.setObjectInputFilter(OWN_CLASSES);
            var systems = (LiveSystem.Handover[]) in.readObject();
            // Reading past the end checks the checksum.
            return in.read() < 0 ? List.of(systems) : List.of();
        } catch (IOException | ClassNotFoundException | ClassCastException e) {
            return List.of();
        }
    }

    private String heartbeat() {
        try {
            return Files.readString(folder.resolve(HEARTBEAT));
        } catch (IOException notStarted) {
            return "";
        }
    }

    /** The sending end. It never waits for the receiver, which may have no worker yet. */
    final class Sender implements AutoCloseable {
        private final int size;
        private final List<LiveSystem.Handover> batch = new ArrayList<>();
        private final ScheduledExecutorService pulse = Executors.newSingleThreadScheduledExecutor(
                Thread.ofPlatform().daemon().factory());
        private int sent;

        @SuppressWarnings("FutureReturnValueIgnored")
        Sender(int size) {
            this.size = size;
            // If a beat cannot be written, the receiver hears silence and helps itself.
            pulse.scheduleWithFixedDelay(
                    () -> AtomicFiles.write(
                            folder.resolve(HEARTBEAT), UUID.randomUUID().toString()),
                    0,
                    2,
                    TimeUnit.SECONDS);
        }

        void send(LiveSystem.Handover system) {
            batch.add(system);
            if (batch.size() == size) {
                flush();
            }
        }

        void flush() {
            if (!batch.isEmpty()) {
                var bytes = new ByteArrayOutputStream();
                try (var out = new ObjectOutputStream(new java.util.zip.GZIPOutputStream(bytes))) {
                    out.writeObject(batch.toArray(LiveSystem.Handover[]::new));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                AtomicFiles.write(file(sent++), bytes.toByteArray());
                batch.clear();
            }
        }

        @Override
        public void close() {
            Cancellation.shielded(pulse::close);
        }
    }
}
