package dev.muskox.core.internal;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muskox.core.CancelledException;
import dev.muskox.core.Loopback;
import dev.muskox.core.Loopback.Reply;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WebClientTest {
    private final Loopback server = new Loopback();

    @AfterEach
    void stop() {
        server.close();
    }

    private WebClient.Reply get(Duration timeout) {
        return new WebClient(new WebClient.Patience(timeout, 3, Duration.ofMillis(5)), false)
                .send(
                        () -> HttpRequest.newBuilder(URI.create(server.url() + "/?secret=hunter2"))
                                .build(),
                        100);
    }

    private WebClient.Reply get(Reply... replies) {
        server.handler = _ -> replies[Math.min(replies.length, server.requests.size()) - 1];
        return get(Duration.ofSeconds(20));
    }

    @Test
    void passingFaultsAreTriedAgain() {
        long started = System.nanoTime();
        assertThat(get(
                                Reply.of(503, ""),
                                Reply.of(200, "whole").cutShort(),
                                Reply.of(429, "").with("Retry-After", "1"),
                                Reply.of(200, "whole"))
                        .body())
                .asString(UTF_8)
                .isEqualTo("whole");
        assertThat(System.nanoTime() - started).isGreaterThan(1_000_000_000L);
    }

    @Test
    void otherRepliesAreTheCallersBusiness() {
        assertThat(get(Reply.of(302, "").with("Location", server.url())).status())
                .isEqualTo(302);
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void givingUpNamesTheHostButNotTheQuery() {
        assertThatThrownBy(() -> get(Reply.of(503, "")))
                .hasMessageContainingAll("127.0.0.1", "4 tries", "HTTP 503")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void aLongBanIsNotWaitedOut() {
        assertRefused(() -> get(Reply.of(429, "").with("Retry-After", "600")), "Try again in 10 minutes");
    }

    @Test
    void aHugeReplyIsRefused() {
        assertRefused(() -> get(Reply.of(200, "x".repeat(101))), "limit of 100 bytes");
    }

    @Test
    @Timeout(20)
    void aSilentServerTimesOutAndAnInterruptEndsTheWait() {
        Thread caller = Thread.currentThread();
        server.handler = _ -> {
            WebClient.sleep(Duration.ofSeconds(30));
            return Reply.of(200, "");
        };
        assertRefused(() -> get(Duration.ofMillis(50)), "no whole reply");
        caller.interrupt();
        assertThatThrownBy(() -> get(Duration.ofSeconds(60))).isInstanceOf(CancelledException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
