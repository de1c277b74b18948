package dev.muskox.arrays.internal.store;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.web.WebClient;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class BucketLockTest {
    private static final Duration LEASE = Duration.ofSeconds(1);

    private byte[] object;

    /** One object with conditional writes. */
    private synchronized WebClient.Reply answer(String method, Map<String, String> headers, byte[] body) {
        String tag = object == null ? null : Arrays.toString(object);
        if (headers.containsKey("If-None-Match")
                ? tag != null
                : headers.containsKey("If-Match") && !headers.get("If-Match").equals(tag)) {
            return new WebClient.Reply(412, HttpHeaders.of(Map.of(), (_, _) -> true), new byte[0]);
        }
        object = method.equals("PUT") ? body : method.equals("DELETE") ? null : object;
        return new WebClient.Reply(
                object == null ? 404 : 200,
                HttpHeaders.of(
                        object == null ? Map.of() : Map.of("ETag", List.of(Arrays.toString(object))), (_, _) -> true),
                object == null ? new byte[0] : object);
    }

    @Test
    void aSilentHolderIsTakenOverAndFindsOut() {
        var cutOff = new AtomicBoolean();
        BucketLock first = BucketLock.take(
                (method, headers, body) -> {
                    if (cutOff.get()) {
                        throw new MuskoxException("no connection");
                    }
                    return answer(method, headers, body);
                },
                "the store",
                LEASE);
        cutOff.set(true);
        long started = System.nanoTime();
        try (BucketLock second = BucketLock.take(this::answer, "the store", LEASE)) {
            assertThat(System.nanoTime() - started).isGreaterThan(LEASE.toNanos());
            cutOff.set(false);
            assertRefused(first::requireHeld, "Another writer took the store over");
            first.close();
            second.requireHeld();
        }
        assertThat(object).isNull();
    }
}
