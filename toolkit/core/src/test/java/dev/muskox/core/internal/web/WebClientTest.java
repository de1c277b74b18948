package dev.muskox.core.internal.web;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muskox.core.CancelledException;
import dev.muskox.core.Loopback;
import dev.muskox.core.Loopback.Reply;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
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
    void aRefusalsOwnWordsAreShownAndSayHowLongToWait() {
        assertRefused(
                () -> get(Reply.of(429, "{\"reason\": \"Hourly API request limit exceeded.\"}")),
                "Hourly API request limit exceeded.",
                "Try again in 60 minutes");
    }

    @Test
    void aSlowReplyFinishesWhileBytesKeepComing() throws IOException {
        try (var slow = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Thread.startVirtualThread(() -> {
                try (var socket = slow.accept()) {
                    socket.getInputStream().read(new byte[4096]);
                    socket.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Length: 50\r\n\r\n".getBytes(UTF_8));
                    for (int i = 0; i < 50; i++) {
                        WebClient.sleep(Duration.ofMillis(100));
                        socket.getOutputStream().write('x');
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            var client = new WebClient(new WebClient.Patience(Duration.ofSeconds(3), 0, Duration.ZERO), false);
            assertThat(client.send(
                                    HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + slow.getLocalPort()))
                                            ::build,
                                    100)
                            .body())
                    .hasSize(50);
        }
    }

    /** Each reply but the last byte's breaks off half way. Like S3, the server ignores If-Range. */
    private static Reply halfOf(String text, String version, Loopback.Request request) {
        String range = request.headers().getFirst("Range");
        int from = range == null ? 0 : Integer.parseInt(range.replaceAll("bytes=|-.*", ""));
        Reply rest = Reply.of(range == null ? 200 : 206, text.substring(from))
                .with("ETag", version)
                .with("Content-Range", "bytes " + from + "-" + (text.length() - 1) + "/" + text.length());
        return from == text.length() - 1 ? rest : rest.cutShort();
    }

    @Test
    void aBrokenDownloadResumesAsOftenAsItGetsFurtherButNeverJoinsTwoVersions() {
        String text = "0123456789abcdef".repeat(4);
        server.pauseBeforeCut = Duration.ofMillis(300);
        server.handler = request -> halfOf(text, "\"1\"", request);
        assertThat(get(Duration.ofSeconds(20)).body()).asString(UTF_8).isEqualTo(text);
        assertThat(server.requests.get(1).headers().getFirst("Range")).startsWith("bytes=");
        server.requests.clear();
        server.handler = request ->
                server.requests.size() == 1 ? halfOf("x".repeat(64), "\"0\"", request) : halfOf(text, "\"1\"", request);
        assertThat(get(Duration.ofSeconds(20)).body()).asString(UTF_8).isEqualTo(text);
    }

    @Test
    void noProxyIsReadAsCurlReadsIt() {
        var network = new NetworkSettings(Map.of(
                "HTTP_PROXY", "me:secret@gate.test:3128", "no_proxy", ".office.test, other.test:81,10.0.0.0/8")::get);
        Function<String, Boolean> isDirect =
                host -> network.route(URI.create("http://" + host)).isEmpty();
        assertThat(Stream.of("office.test", "a.office.test", "other.test:81", "10.2.3.4", "localhost")
                        .map(isDirect))
                .containsOnly(true);
        assertThat(Stream.of("backoffice.test", "other.test", "11.0.0.1").map(isDirect))
                .containsOnly(false);
        assertThatThrownBy(() -> new NetworkSettings(Map.of("HTTP_PROXY", "socks5://me:secret@gate.test")::get)
                        .route(URI.create("http://a.test")))
                .hasMessageContaining("HTTP_PROXY must look like")
                .hasMessageNotContaining("secret");
    }

    @Test
    void aPlainRequestGoesToTheProxyWithItsLogin() {
        server.handler = request -> Reply.of(
                200,
                request.headers().getFirst("Host") + " " + request.headers().getFirst("Proxy-Authorization"));
        var client = new WebClient(
                WebClient.Patience.DEFAULT,
                true,
                new NetworkSettings(Map.of("http_proxy", server.url().replace("//", "//a:b@"))::get));
        assertThat(client.send(HttpRequest.newBuilder(URI.create("http://prices.test/"))::build, 100)
                        .body())
                .asString(UTF_8)
                .isEqualTo("prices.test Basic YTpi");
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
        assertRefused(() -> get(Duration.ofMillis(50)), "silence for");
        caller.interrupt();
        assertThatThrownBy(() -> get(Duration.ofSeconds(60))).isInstanceOf(CancelledException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
