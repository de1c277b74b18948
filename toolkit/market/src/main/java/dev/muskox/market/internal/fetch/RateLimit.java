package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.WebClient;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Lets at most so many requests start in any span of time. */
public final class RateLimit {
    private final int requests;
    private final long spanNanos;
    private final Map<String, Deque<Long>> startsByHost = new HashMap<>();

    RateLimit(int requests, Duration span) {
        this.requests = requests;
        this.spanNanos = span.toNanos();
    }

    void awaitTurn(String host) {
        WebClient.sleep(Duration.ofNanos(reserve(host, System.nanoTime())));
    }

    /** Books the next free moment, and returns the wait until then. */
    synchronized long reserve(String host, long now) {
        Deque<Long> starts = startsByHost.computeIfAbsent(host, _ -> new ArrayDeque<>());
        long wait = starts.size() < requests ? 0 : Math.max(0, starts.removeFirst() + spanNanos - now);
        starts.addLast(now + wait);
        return wait;
    }
}
