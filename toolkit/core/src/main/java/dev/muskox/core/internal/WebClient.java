package dev.muskox.core.internal;

import dev.muskox.core.MuskoxException;
import java.io.Serializable;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** HTTP with time-outs, retries and a limit on size. Its messages name the host, and never a query or a password. */
public final class WebClient {
    /** How long to wait for one whole reply, how often to try again, and the first pause, which then doubles. */
    public record Patience(Duration timeout, int retries, Duration pause) implements Serializable {
        public static final Patience DEFAULT = new Patience(Duration.ofSeconds(60), 5, Duration.ofMillis(500));

        public Patience withTimeout(Duration limit) {
            if (!limit.isPositive()) {
                throw new MuskoxException("A time-out must be above 0.");
            }
            return new Patience(limit, retries, pause);
        }

        public Patience withRetries(int count) {
            if (count < 0) {
                throw new MuskoxException("The number of retries cannot be negative.");
            }
            return new Patience(timeout, count, pause);
        }
    }

    /** A whole reply. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Reply(int status, HttpHeaders headers, byte[] body) {
        public boolean isSuccess() {
            return status / 100 == 2;
        }
    }

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(60);
    private static final Map<HttpClient.Redirect, HttpClient> CLIENTS = new ConcurrentHashMap<>();

    private final Patience patience;
    private final HttpClient client;

    /** Requests that carry credentials must not follow a redirect, which would hand them to another host. */
    public WebClient(Patience patience, boolean followRedirects) {
        this.patience = patience;
        client = CLIENTS.computeIfAbsent(
                followRedirects ? HttpClient.Redirect.NORMAL : HttpClient.Redirect.NEVER,
                policy -> HttpClient.newBuilder()
                        .version(HttpClient.Version.HTTP_1_1)
                        .followRedirects(policy)
                        .build());
    }

    /** Checks an address that a user gave, without repeating it, since it may hold a secret. */
    public static URI address(String text, String what) {
        try {
            URI uri = URI.create(text.strip());
            if (uri.getHost() != null
                    && Set.of("http", "https").contains(Text.lower(String.valueOf(uri.getScheme())))
                    && uri.getPort() < 65_536) {
                return uri;
            }
        } catch (IllegalArgumentException e) {
            throw new MuskoxException(what + " is not a valid address. Write any space in it as %20.");
        }
        throw new MuskoxException(what + " must be an address that starts with http:// or https://.");
    }

    public static String host(URI uri) {
        return uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
    }

    /**
     * Returns any reply but a passing fault: a broken connection, a time-out, 429 or a 5xx. Those are tried again.
     *
     * @param request asked anew for each try, so that it can wait its turn or sign again
     */
    public Reply send(Supplier<HttpRequest> request, int mostBytes) {
        for (int attempt = 0; ; attempt++) {
            HttpRequest next = request.get();
            Duration pause = patience.pause().multipliedBy(1L << Math.min(attempt, 6));
            String fault;
            try {
                Reply reply = exchange(next, mostBytes);
                if (reply.status() != 429 && reply.status() != 408 && (reply.status() < 500 || reply.status() == 501)) {
                    return reply;
                }
                fault = reply.status() == 429 ? "too many requests (HTTP 429)" : "HTTP " + reply.status();
                pause = reply.headers()
                        .firstValue("Retry-After")
                        .filter(value -> value.matches("\\d{1,9}"))
                        .map(value -> Duration.ofSeconds(Long.parseLong(value)))
                        .orElse(reply.status() == 429 ? pause.multipliedBy(3) : pause);
            } catch (TimeoutException e) {
                fault = "no whole reply within " + patience.timeout().toMillis() / 1000.0 + " s";
            } catch (ExecutionException e) {
                fault = describe(e, host(next.uri()));
            }
            if (attempt == patience.retries() || pause.compareTo(LONGEST_PAUSE) > 0) {
                throw new MuskoxException(host(next.uri()) + " failed after "
                        + (attempt == 0 ? "1 try" : attempt + 1 + " tries") + ": " + fault + ". "
                        + (pause.compareTo(LONGEST_PAUSE) > 0
                                ? "Try again in " + Math.ceilDiv(pause.toSeconds(), 60) + " minutes."
                                : "Try again later."));
            }
            sleep(pause);
        }
    }

    public static void sleep(Duration pause) {
        try {
            Thread.sleep(pause);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }

    private Reply exchange(HttpRequest request, int mostBytes) throws ExecutionException, TimeoutException {
        CompletableFuture<HttpResponse<byte[]>> pending = client.sendAsync(
                request,
                info -> new LimitedBody(
                        info.headers().firstValueAsLong("Content-Length").orElse(0), mostBytes, host(request.uri())));
        try {
            HttpResponse<byte[]> response = pending.get(patience.timeout().toMillis(), TimeUnit.MILLISECONDS);
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        } finally {
            pending.cancel(true);
        }
    }

    /** Throws for what another try cannot mend. */
    private static String describe(Throwable failure, String host) {
        boolean refused = false;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof MuskoxException ours) {
                throw ours;
            }
            if (cause instanceof UnresolvedAddressException) {
                throw new MuskoxException("Cannot find the host " + host + ". Check the network and the address.");
            }
            if (cause instanceof java.security.cert.CertificateException) {
                throw new MuskoxException("Java does not trust the certificate of " + host + ".");
            }
            refused |= cause instanceof ConnectException;
        }
        return refused ? "no connection" : "the reply was cut short";
    }

    /** Collects a body, and gives up as soon as it is known to be too large. */
    private static final class LimitedBody implements HttpResponse.BodySubscriber<byte[]> {
        private final HttpResponse.BodySubscriber<byte[]> all = HttpResponse.BodySubscribers.ofByteArray();
        private final long announced;
        private final int mostBytes;
        private final String host;
        private Flow.@Nullable Subscription subscription;
        private long received;

        LimitedBody(long announced, int mostBytes, String host) {
            this.announced = announced;
            this.mostBytes = mostBytes;
            this.host = host;
        }

        @Override
        public CompletionStage<byte[]> getBody() {
            return all.getBody();
        }

        @Override
        public void onSubscribe(Flow.Subscription source) {
            subscription = source;
            all.onSubscribe(source);
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            received += buffers.stream().mapToLong(ByteBuffer::remaining).sum();
            if (Math.max(received, announced) <= mostBytes) {
                all.onNext(buffers);
                return;
            }
            all.onError(new MuskoxException(
                    Text.format("A reply from %s is past the limit of %,d bytes.", host, mostBytes)));
            Objects.requireNonNull(subscription).cancel();
        }

        @Override
        public void onError(Throwable failure) {
            all.onError(failure);
        }

        @Override
        public void onComplete() {
            all.onComplete();
        }
    }
}
