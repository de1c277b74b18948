package dev.muskox.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.function.Function;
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
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
