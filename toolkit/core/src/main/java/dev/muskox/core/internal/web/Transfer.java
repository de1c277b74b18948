package dev.muskox.core.internal.web;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One reply on its way, over as many connections as it takes. What has arrived is kept if the server can send the rest. */
final class Transfer {
    private static final Pattern RANGE = Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/.*");

    private final HttpClient client;
    private final int mostBytes;
    private @Nullable Body held;

    Transfer(HttpClient client, int mostBytes) {
        this.client = client;
        this.mostBytes = mostBytes;
    }

    /** The bytes that need not be asked for again. */
    long progress() {
        return held == null ? 0 : held.received;
    }

    /** Ends with a time-out once nothing has arrived for {@code silence}. */
    WebClient.Reply attempt(HttpRequest request, Duration silence) throws ExecutionException, TimeoutException {
        Body start = held;
        var body = new Body(WebClient.host(request.uri()), start);
        long sent = request.bodyPublisher()
                .map(HttpRequest.BodyPublisher::contentLength)
                .orElse(0L);
        CompletableFuture<HttpResponse<List<ByteBuffer>>> pending = client.sendAsync(
                start != null ? start.askForRest(request) : sent > 0 ? body.watching(request) : request, body::begin);
        HttpResponse<?> response;
        try {
            response = await(pending, body, silence);
        } catch (ExecutionException | TimeoutException e) {
            body.close();
            if (request.method().equals("GET") && body.isResumable() && body.received > 0) {
                held = body;
            } else if (body.isOfAnotherVersion()) {
                held = null;
            }
            throw e;
        } finally {
            pending.cancel(true);
        }
        if (body.isOfAnotherVersion()) {
            held = null;
            return attempt(request, silence);
        }
        // A proxy's refusal to open a tunnel comes without a body.
        return body.continues
                ? new WebClient.Reply(body.status, body.headers, body.bytes())
                : new WebClient.Reply(response.statusCode(), response.headers(), body.bytes());
    }

    private static <T> T await(CompletableFuture<T> pending, Body body, Duration silence)
            throws ExecutionException, TimeoutException {
        while (true) {
            try {
                return pending.get(body.lastHeard + silence.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (TimeoutException e) {
                if (System.nanoTime() - body.lastHeard >= silence.toNanos()) {
                    throw e;
                }
            } catch (InterruptedException e) {
                throw Cancellation.interrupted();
            }
        }
    }

    /** Collects a body, and gives up as soon as it is known to be too large. */
    private final class Body implements HttpResponse.BodySubscriber<List<ByteBuffer>> {
        private final CompletableFuture<List<ByteBuffer>> done = new CompletableFuture<>();
        private final List<ByteBuffer> pieces = new ArrayList<>();
        private final String host;
        private final @Nullable Body start;
        private volatile long lastHeard = System.nanoTime();
        private volatile long received;
        private int status;
        private HttpHeaders headers = HttpHeaders.of(Map.of(), (_, _) -> true);
        private boolean continues;
        private boolean closed;
        private Flow.@Nullable Subscription subscription;

        Body(String host, @Nullable Body start) {
            this.host = host;
            this.start = start;
        }

        synchronized Body begin(HttpResponse.ResponseInfo info) {
            lastHeard = System.nanoTime();
            if (closed) {
                return this;
            }
            status = info.statusCode();
            headers = info.headers();
            // S3 ignores If-Range, so the version is checked here.
            if (start != null
                    && status == 206
                    && validator().equals(start.validator())
                    && first() == start.first() + start.received
                    && last() == start.last()) {
                continues = true;
                status = start.status;
                headers = start.headers;
                pieces.addAll(start.pieces);
                received = start.received;
            }
            return this;
        }

        synchronized void close() {
            closed = true;
        }

        private Optional<String> validator() {
            return headers.firstValue("ETag")
                    .or(() -> headers.firstValue("Last-Modified"))
                    .filter(tag -> !tag.startsWith("W/"));
        }

        private Optional<Long> range(int group) {
            Matcher range = RANGE.matcher(headers.firstValue("Content-Range").orElse(""));
            return status == 206 && range.matches()
                    ? Optional.of(Long.parseLong(range.group(group)))
                    : Optional.empty();
        }

        private long first() {
            return range(1).orElse(0L);
        }

        private long last() {
            return range(2).orElseGet(
                            () -> headers.firstValueAsLong("Content-Length").orElse(0) - 1);
        }

        /** The object has changed, so its two parts must not be joined. */
        boolean isOfAnotherVersion() {
            return start != null && !continues && (status == 206 || status == 412 || status == 416);
        }

        boolean isResumable() {
            return validator().isPresent()
                    && first() + received <= last()
                    && (status == 200 || (status == 206 && range(1).isPresent() && (start == null || continues)));
        }

        HttpRequest askForRest(HttpRequest request) {
            return HttpRequest.newBuilder(
                            request, (name, _) -> !name.matches("(?i)range|if-(none-match|modified-since)"))
                    .header(
                            "Range",
                            "bytes=" + (first() + received) + "-" + (status == 206 ? Long.toString(last()) : ""))
                    .header("If-Range", validator().orElseThrow())
                    .build();
        }

        /** An upload that moves is no silence either. */
        HttpRequest watching(HttpRequest request) {
            HttpRequest.BodyPublisher upload = request.bodyPublisher().orElseThrow();
            Flow.Publisher<ByteBuffer> watched =
                    socket -> upload.subscribe(new Watcher(socket, () -> lastHeard = System.nanoTime()));
            return HttpRequest.newBuilder(request, (_, _) -> true)
                    .method(request.method(), HttpRequest.BodyPublishers.fromPublisher(watched, upload.contentLength()))
                    .build();
        }

        synchronized byte[] bytes() {
            ByteBuffer all = ByteBuffer.allocate((int) received);
            pieces.forEach(piece -> all.put(piece.duplicate()));
            return all.array();
        }

        @Override
        public CompletionStage<List<ByteBuffer>> getBody() {
            return done;
        }

        @Override
        public synchronized void onSubscribe(Flow.Subscription source) {
            subscription = source;
            source.request(Long.MAX_VALUE);
        }

        @Override
        public synchronized void onNext(List<ByteBuffer> buffers) {
            lastHeard = System.nanoTime();
            long total =
                    received + buffers.stream().mapToLong(ByteBuffer::remaining).sum();
            if (Math.max(total, headers.firstValueAsLong("Content-Length").orElse(0)) > mostBytes) {
                done.completeExceptionally(new MuskoxException(
                        Text.format("A reply from %s is past the limit of %,d bytes.", host, mostBytes)));
                Objects.requireNonNull(subscription).cancel();
            } else if (!closed) {
                // A slow line fills little of each buffer.
                buffers.forEach(buffer -> pieces.add(
                        2 * buffer.remaining() > buffer.capacity()
                                ? buffer
                                : ByteBuffer.allocate(buffer.remaining())
                                        .put(buffer)
                                        .flip()));
                received = total;
            }
        }

        @Override
        public void onError(Throwable failure) {
            done.completeExceptionally(failure);
        }

        @Override
        public void onComplete() {
            done.complete(pieces);
        }
    }

    private record Watcher(Flow.Subscriber<? super ByteBuffer> next, Runnable onPiece)
            implements Flow.Subscriber<ByteBuffer> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            next.onSubscribe(subscription);
        }

        @Override
        public void onNext(ByteBuffer piece) {
            onPiece.run();
            next.onNext(piece);
        }

        @Override
        public void onError(Throwable failure) {
            next.onError(failure);
        }

        @Override
        public void onComplete() {
            next.onComplete();
        }
    }
}
