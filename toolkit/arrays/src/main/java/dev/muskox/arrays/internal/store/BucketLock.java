package dev.muskox.arrays.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.ProcessFolder;
import dev.muskox.core.internal.web.WebClient;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** An object that only a conditional write can create. Its holder keeps rewriting it, and one that stops changing is taken over. */
final class BucketLock implements Store.Lock {
    /** Sends one request about the lock's object. */
    interface Requests {
        WebClient.Reply send(String method, Map<String, String> headers, byte[] body);
    }

    private final Requests requests;
    private final String store;
    private final Duration lease;
    private final String holder = ProcessFolder.name() + " " + UUID.randomUUID();
    private long writes;
    /** Of our last write; empty while the lock is not ours. */
    private String tag = "";

    private boolean closed;

    private BucketLock(Requests requests, String store, Duration lease) {
        this.requests = requests;
        this.store = store;
        this.lease = lease;
    }

    /** {@code lease} is how long a holder may be silent. It is timed on the waiter's own clock. */
    static BucketLock take(Requests requests, String store, Duration lease) {
        return new BucketLock(requests, store, lease).await(true).orElseThrow();
    }

    /** Gives up at the first sign that the holder is alive. */
    static Optional<BucketLock> tryTake(Requests requests, String store, Duration lease) {
        return new BucketLock(requests, store, lease).await(false);
    }

    private synchronized Optional<BucketLock> await(boolean patient) {
        String seen = "";
        long seenSince = System.nanoTime();
        boolean isAbandoned = false;
        while (!(seen.isEmpty() ? write("If-None-Match", "*") : isAbandoned && write("If-Match", seen))) {
            WebClient.sleep(Duration.ofMillis(ThreadLocalRandom.current().nextLong(10, 200)));
            WebClient.Reply reply = requests.send("GET", Map.of(), new byte[0]);
            String now = reply.isSuccess() ? reply.headers().firstValue("ETag").orElse("") : "";
            // A holder that was killed on this machine need not be waited for.
            Optional<Boolean> running = ProcessFolder.isRunning(new String(reply.body(), UTF_8).split(" ", 2)[0]);
            boolean renewed = !seen.isEmpty() && !now.isEmpty() && !now.equals(seen);
            if (!patient && running.orElse(renewed)) {
                return Optional.empty();
            }
            seenSince = now.equals(seen) ? seenSince : System.nanoTime();
            seen = now;
            isAbandoned = !running.orElse(true) || System.nanoTime() - seenSince > lease.toNanos();
        }
        Thread.startVirtualThread(this::keepAlive);
        return Optional.of(this);
    }

    private boolean write(String condition, String value) {
        byte[] text = (holder + " " + writes++).getBytes(UTF_8);
        WebClient.Reply reply = requests.send("PUT", Map.of(condition, value), text);
        if (!reply.isSuccess()) {
            // A write whose reply was lost is sent again, and then fails against itself.
            reply = requests.send("GET", Map.of(), new byte[0]);
            if (!new String(reply.body(), UTF_8).startsWith(holder)) {
                tag = "";
                return false;
            }
        }
        tag = reply.headers()
                .firstValue("ETag")
                .orElseThrow(() -> new MuskoxException(
                        "The server of " + store + " gives no ETag, so writers cannot take turns."));
        return true;
    }

    private void keepAlive() {
        for (boolean held = true; held; ) {
            WebClient.sleep(lease.dividedBy(5));
            synchronized (this) {
                try {
                    held = !closed && !tag.isEmpty() && write("If-Match", tag);
                } catch (MuskoxException passing) {
                    // The next try, or the holder's own check, finds out whether the lock was lost.
                }
            }
        }
    }

    @Override
    public synchronized void requireHeld() {
        if (tag.isEmpty() || !write("If-Match", tag)) {
            throw new MuskoxException(
                    "Another writer took " + store + " over after " + lease.toSeconds()
                            + " s without a sign of this one. This change is not complete; check the array, and make it again.");
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (!tag.isEmpty() && write("If-Match", tag)) {
            requests.send("DELETE", Map.of(), new byte[0]);
        }
    }
}
