package dev.muskox.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.muskox.core.internal.web.WebClient;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An HTTP server on loopback whose replies a test decides. */
public final class Loopback implements AutoCloseable {
    /** A request's path, its decoded query, and its headers. */
    public record Request(
            String method, String path, Map<String, String> query, com.sun.net.httpserver.Headers headers) {
        public String get(String name) {
            return query.getOrDefault(name, "");
        }
    }

    /** A reply that announces {@code length} bytes, which may be more than it then sends. */
    public record Reply(int status, byte[] body, long length, Map<String, String> headers) {
        public static Reply of(int status, String body) {
            return of(status, body.getBytes(UTF_8));
        }

        public static Reply of(int status, byte[] body) {
            return new Reply(status, body, body.length, Map.of());
        }

        public Reply with(String header, String value) {
            Map<String, String> all = new HashMap<>(headers);
            all.put(header, value);
            return new Reply(status, body, length, all);
        }

        public Reply cutShort() {
            return new Reply(status, Arrays.copyOf(body, body.length / 2), length, headers);
        }
    }

    public final List<Request> requests = new CopyOnWriteArrayList<>();
    public volatile Function<Request, Reply> handler = _ -> Reply.of(404, "");
    /** The JDK's client drops bytes that arrive together with the connection's end. */
    public volatile Duration pauseBeforeCut = Duration.ZERO;

    public final AtomicLong sent = new AtomicLong();
    private final HttpServer server;

    static {
        // Otherwise each small reply waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    public Loopback() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        server.createContext("/", this::serve);
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** Serves the files under a folder, with ranges and validators, and counts the bytes. */
    public Loopback serving(Path folder) {
        handler = request -> {
            File file = folder.resolve(request.path().substring(1)).normalize().toFile();
            if (!file.isFile() || !file.toPath().startsWith(folder)) {
                return Reply.of(404, "");
            }
            String tag = "\"" + file.lastModified() + "-" + file.length() + "\"";
            if (tag.equals(request.headers().getFirst("If-None-Match"))) {
                return Reply.of(304, "");
            }
            Matcher range = Pattern.compile("bytes=(\\d*)-(\\d*)")
                    .matcher(String.valueOf(request.headers().getFirst("Range")));
            long from = !range.matches()
                    ? 0
                    : range.group(1).isEmpty()
                            ? Math.max(0, file.length() - Long.parseLong(range.group(2)))
                            : Long.parseLong(range.group(1));
            long to = !range.matches()
                            || range.group(1).isEmpty()
                            || range.group(2).isEmpty()
                    ? file.length()
                    : Math.min(file.length(), Long.parseLong(range.group(2)) + 1);
            try (var in = new FileInputStream(file)) {
                in.skipNBytes(from);
                sent.addAndGet(to - from);
                Reply reply = Reply.of(range.matches() ? 206 : 200, in.readNBytes((int) (to - from)))
                        .with("ETag", tag);
                return range.matches()
                        ? reply.with("Content-Range", "bytes " + from + "-" + (to - 1) + "/" + file.length())
                        : reply;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        return this;
    }

    private void serve(HttpExchange exchange) throws IOException {
        Map<String, String> query = Stream.of(
                        Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "")
                                .split("&"))
                .map(pair -> pair.split("=", 2))
                .filter(pair -> pair.length == 2)
                .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
        var request = new Request(
                exchange.getRequestMethod(), exchange.getRequestURI().getPath(), query, exchange.getRequestHeaders());
        requests.add(request);
        Reply reply = handler.apply(request);
        reply.headers().forEach(exchange.getResponseHeaders()::add);
        boolean bodiless = reply.length() == 0 || request.method().equals("HEAD");
        exchange.sendResponseHeaders(reply.status(), bodiless ? -1 : reply.length());
        try (OutputStream out = exchange.getResponseBody()) {
            out.write(bodiless ? new byte[0] : reply.body());
            out.flush();
            if (reply.body().length < reply.length()) {
                WebClient.sleep(pauseBeforeCut);
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
