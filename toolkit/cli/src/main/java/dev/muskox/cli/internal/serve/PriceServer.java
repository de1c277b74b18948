package dev.muskox.cli.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.muskox.Outlook;
import dev.muskox.core.MuskoxException;
import dev.muskox.plot.internal.page.Html;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers from the last good outlook, whatever becomes of the next. */
public final class PriceServer implements AutoCloseable {
    private static final int LONGEST_ADDRESS = 2048;
    private static final long FIRST_WAIT_SECONDS = 60;
    private static final List<String> PATHS =
            List.of("/", "/prices", "/prices_short", "/evcc", "/emhass", "/forecast.csv");
    private static final Map<String, String> JDK_SETTINGS = Map.of(
            "sun.net.httpserver.maxReqHeaderSize", "16384",
            "sun.net.httpserver.maxReqTime", "20",
            "sun.net.httpserver.maxRspTime", "120",
            "sun.net.httpserver.nodelay", "true",
            "jdk.httpserver.maxConnections", "500");

    private record Shown(Outlook outlook, String html, Supplier<Instant> clock) {}

    private record Answer(int status, String type, String body) {
        static Answer refusal(int status, String reason) {
            return new Answer(
                    status,
                    "application/json",
                    JsonNodeFactory.instance.objectNode().put("detail", reason).toString());
        }
    }

    private final HttpServer server;
    private final CountDownLatch ready = new CountDownLatch(1);
    private volatile @Nullable Shown shown;
    private volatile String fault = "";

    public PriceServer(InetSocketAddress address) {
        JDK_SETTINGS.forEach(System.getProperties()::putIfAbsent);
        try {
            server = HttpServer.create(address, 500);
        } catch (IOException e) {
            throw new MuskoxException(
                    "Cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + e.getMessage()
                            + ". Choose another --port or --host.",
                    e);
        }
        server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        server.createContext("/", this::serve);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public void show(Outlook outlook, Supplier<Instant> clock) {
        shown = new Shown(outlook, outlook.toHtml(), clock);
        fault = "";
        ready.countDown();
    }

    public void reportFault(String message) {
        fault = message;
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            Answer answer = answer(exchange);
            var headers = exchange.getResponseHeaders();
            headers.set("Content-Type", answer.type() + "; charset=utf-8");
            headers.set("Cache-Control", "no-store");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set(
                    "Content-Security-Policy",
                    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:");
            headers.set("Allow", "GET, HEAD");
            if (answer.status() == 503) {
                headers.set("Retry-After", "60");
            } else if (answer.type().equals("text/html")) {
                headers.set("Refresh", "600");
            }
            byte[] body = exchange.getRequestMethod().equals("HEAD")
                    ? new byte[0]
                    : answer.body().getBytes(UTF_8);
            exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Answer answer(HttpExchange exchange) {
        String path = exchange.getRequestURI().getPath().replaceAll("/+", "/").replaceFirst("(?<=.)/$", "");
        var headers = exchange.getRequestHeaders();
        if (exchange.getRequestURI().toString().length() > LONGEST_ADDRESS) {
            return Answer.refusal(414, "An address may have " + LONGEST_ADDRESS + " characters.");
        }
        if (!exchange.getRequestMethod().matches("GET|HEAD")) {
            return Answer.refusal(405, "Use GET.");
        }
        if (headers.containsKey("Transfer-Encoding")
                || !Objects.requireNonNullElse(headers.getFirst("Content-Length"), "0")
                        .equals("0")) {
            return Answer.refusal(413, "A request has no body.");
        }
        if (!PATHS.contains(path)) {
            return Answer.refusal(404, "The paths are " + String.join(", ", PATHS) + ".");
        }
        Shown current = awaitFirst();
        if (current == null) {
            return Answer.refusal(503, "The first forecast is still being made.");
        }
        try {
            return answer(
                    path, Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""), current);
        } catch (MuskoxException | IllegalArgumentException e) {
            return Answer.refusal(400, String.valueOf(e.getMessage()));
        }
    }

    private @Nullable Shown awaitFirst() {
        try {
            return ready.await(FIRST_WAIT_SECONDS, TimeUnit.SECONDS) ? shown : null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        }
    }

    private Answer answer(String path, String query, Shown current) {
        Outlook outlook = current.outlook();
        Instant now = current.clock().get();
        List<String> warnings = Stream.of(
                        Tariff.isStale(outlook, now)
                                ? "This forecast is old: it was made at " + outlook.issuedAt() + "."
                                : "",
                        fault.isEmpty() ? "" : "The last update failed. " + fault)
                .filter(warning -> !warning.isEmpty())
                .toList();
        if (path.equals("/")) {
            String title = "The coming days' prices";
            return new Answer(
                    200,
                    "text/html",
                    Html.page(title, Html.element("h1", title) + Html.labels(warnings) + current.html()));
        }
        if (!now.isBefore(outlook.toTimeTable().timestamps().getLast())) {
            return Answer.refusal(503, "The last forecast has run out. " + String.join(" ", warnings));
        }
        if (path.equals("/forecast.csv")) {
            return new Answer(200, "text/csv", outlook.toTimeTable().toCsv());
        }
        var tariff = new Tariff(outlook, parameters(query), now);
        return new Answer(
                200,
                "application/json",
                String.valueOf(
                        switch (path) {
                            case "/prices" -> tariff.prices();
                            case "/prices_short" -> tariff.shortPrices();
                            case "/evcc" -> tariff.evcc();
                            default -> tariff.emhass();
                        }));
    }

    private static Map<String, String> parameters(String query) {
        return Stream.of(query.split("&", -1))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> (pair.contains("=") ? pair : pair + "=").split("=", 2))
                .collect(Collectors.toMap(
                        pair -> URLDecoder.decode(pair[0], UTF_8),
                        pair -> URLDecoder.decode(pair[1], UTF_8),
                        (_, last) -> last));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
