package dev.muskox.pipeline.internal.worker;

import dev.muskox.pipeline.Worker;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells the run what its workers are doing. Its own threads share this object. A copy in another process writes a file in
 * the run's folder every second instead, because SQLite must not be written from several machines.
 */
public final class Heartbeats implements Serializable {
    public static final Duration BEAT = Duration.ofSeconds(1);
    private static final long PID = ProcessHandle.current().pid();
    private static final String HOST = hostName();

    private final Path folder;
    private final String invocation;
    private transient Map<Thread, Worker> workers = new LinkedHashMap<>();
    private transient String file = "";
    private transient boolean beating;

    public Heartbeats(Path folder, String invocation) {
        this.folder = folder;
        this.invocation = invocation;
    }

    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        workers = new LinkedHashMap<>();
        file = UUID.randomUUID().toString();
    }

    private static String hostName() {
        try {
            Path linux = Path.of("/proc/sys/kernel/hostname");
            return Files.exists(linux)
                    ? Files.readString(linux).strip()
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            return "localhost";
        }
    }

    synchronized Worker start(int index) {
        if (!file.isEmpty() && !beating) {
            beating = true;
            Thread.ofPlatform().daemon().name("muskox-heartbeat").start(this::beat);
        }
        return moveTo(index);
    }

    synchronized Worker rest() {
        return moveTo(-1);
    }

    private Worker moveTo(int index) {
        Worker before = workers.get(Thread.currentThread());
        Worker now = before != null
                ? seenNow(before, index, before.finished() + (before.index() < 0 ? 0 : 1))
                : new Worker(
                        HOST + ":" + PID + "/" + (workers.size() + 1),
                        PID,
                        HOST,
                        Instant.now(),
                        Instant.now(),
                        index,
                        0,
                        invocation);
        workers.put(Thread.currentThread(), now);
        return now;
    }

    private synchronized List<Worker> alive() {
        return workers.values().stream()
                .map(worker -> seenNow(worker, worker.index(), worker.finished()))
                .toList();
    }

    private synchronized boolean keepsBeating() {
        beating = workers.values().stream().anyMatch(worker -> worker.index() >= 0);
        return beating;
    }

    private void beat() {
        try {
            Path draft = folder.resolve(file + ".tmp");
            do {
                Files.write(draft, alive().stream().map(Heartbeats::line).toList());
                Files.move(draft, folder.resolve(file), StandardCopyOption.ATOMIC_MOVE);
                Thread.sleep(BEAT);
            } while (keepsBeating());
        } catch (IOException | InterruptedException e) {
            // Without the folder, the run hears of this worker only with its results.
        }
    }

    private static String line(Worker worker) {
        return Stream.of(
                        worker.id(),
                        worker.pid(),
                        worker.host(),
                        worker.started(),
                        worker.heartbeat(),
                        worker.index(),
                        worker.finished(),
                        worker.invocation())
                .map(String::valueOf)
                .collect(Collectors.joining("\t"));
    }

    /** The latest of all processes. */
    public List<Worker> all() {
        List<Worker> all = new ArrayList<>(alive());
        for (File report : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            try {
                Files.readAllLines(report.toPath()).stream()
                        .map(line -> line.split("\t", -1))
                        .filter(cells -> cells.length == 8 && cells[7].equals(invocation))
                        .forEach(cells -> all.add(new Worker(
                                cells[0],
                                Long.parseLong(cells[1]),
                                cells[2],
                                Instant.parse(cells[3]),
                                Instant.parse(cells[4]),
                                Integer.parseInt(cells[5]),
                                Integer.parseInt(cells[6]),
                                invocation)));
            } catch (IOException e) {
                // It was replaced just now, and is read at the next beat.
            }
        }
        return all;
    }

    private static Worker seenNow(Worker worker, int index, int finished) {
        return new Worker(
                worker.id(),
                worker.pid(),
                worker.host(),
                worker.started(),
                Instant.now(),
                index,
                finished,
                worker.invocation());
    }
}
