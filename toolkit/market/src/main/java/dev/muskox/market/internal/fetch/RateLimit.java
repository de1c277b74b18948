package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.web.WebClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lets requests of at most so much weight start in any span of time. */
public final class RateLimit {
    private record Start(long time, double weight) {}

    private final int most;
    private final long spanNanos;
    private final Map<String, List<Start>> startsByHost = new HashMap<>();

    RateLimit(int most, Duration span) {
        this.most = most;
        this.spanNanos = span.toNanos();
    }

    void awaitTurn(String service, String host, double weight) {
        Duration wait = Duration.ofNanos(reserve(host, System.nanoTime(), weight));
        if (wait.toSeconds() >= 10) {
            System.err.println(
                    "Waiting " + wait.toSeconds() + " s, to stay within the rate that " + service + " allows.");
        }
        WebClient.sleep(wait);
    }

    /** Books the next free moment, and returns the wait until then. */
    synchronized long reserve(String host, long now, double weight) {
        List<Start> starts = startsByHost.computeIfAbsent(host, _ -> new ArrayList<>());
        long wait = starts.isEmpty() ? 0 : Math.max(0, starts.getLast().time() - now);
        for (double sum = weight + starts.stream().mapToDouble(Start::weight).sum();
                sum > most && !starts.isEmpty(); ) {
            Start oldest = starts.removeFirst();
            sum -= oldest.weight();
            wait = Math.max(wait, oldest.time() + spanNanos - now);
        }
        starts.add(new Start(now + wait, weight));
        return wait;
    }
}
