package dev.muskox.market.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.core.CancelledException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UnreachableException;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.market.internal.formats.JsonTables;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Asks one service, within its rate limit, and keeps its replies until they expire. */
public final class Downloader {

    private static final int LARGEST_REPLY = 128 << 20;

    private final Endpoint endpoint;
    private final Connection connection;
    private final URI base;
    private final String token;
    private final WebClient client;
    private final ReplyCache cache;
    private final Set<String> remarks = new ConcurrentSkipListSet<>();
    private volatile boolean isDown;

    public Downloader(Endpoint endpoint, Connection connection) {
        this.endpoint = endpoint;
        this.connection = connection;
        token = endpoint.tokenVariable()
                .map(variable -> token(variable, connection.token()))
                .orElse("");
        String url = Stream.of(
                        connection.baseUrl(),
                        System.getenv(endpoint.urlVariable()),
                        token.isEmpty() ? endpoint.defaultUrl() : endpoint.urlWithToken())
                .filter(text -> text != null && !text.isBlank())
                .findFirst()
                .orElseThrow();
        base = WebClient.address(url.replaceFirst("/+$", ""), endpoint.urlVariable());
        if (base.getRawQuery() != null || base.getRawUserInfo() != null) {
            throw new MuskoxException("The base URL of " + endpoint.name() + " must not have a query or a password.");
        }
        client = new WebClient(connection.patience(), token.isEmpty());
        cache = new ReplyCache(Objects.requireNonNullElseGet(connection.cache(), () -> CacheFolder.resolve("replies")));
    }

    private String token(String variable, String given) {
        String secret = (given.isBlank() ? Objects.requireNonNullElse(System.getenv(variable), "") : given).strip();
        if (!endpoint.tokenParameter().isEmpty()) {
            return secret;
        }
        if (!secret.matches("\\p{Graph}+")) {
            throw new MuskoxException(endpoint.name() + " needs a token"
                    + (secret.isEmpty() ? "" : " without spaces or special characters") + ". Put yours in " + variable
                    + ", or use smard or energy-charts, which need none.");
        }
        return secret;
    }

    long now() {
        return connection.clock().instant().getEpochSecond();
    }

    boolean hasToken() {
        return !token.isEmpty();
    }

    /** Notes something that the user should know about the replies, such as their licence. */
    void remark(String sentence) {
        remarks.add(sentence);
    }

    /** Says those, each once, on the caller's thread. */
    public void sayRemarks() {
        remarks.forEach(Warnings::note);
    }

    /** The cached reply, unless it has expired. */
    <T> Optional<T> cached(String pathAndQuery, Expiry<T> expiry, Function<WebClient.Reply, Optional<T>> parse) {
        return entry(pathAndQuery)
                .flatMap(entry ->
                        parse.apply(reply(entry)).filter(parsed -> now() < expiry.of(parsed, entry.fetchedAt())));
    }

    private Optional<ReplyCache.Entry> entry(String pathAndQuery) {
        return connection.refresh() ? Optional.empty() : cache.get(base + pathAndQuery);
    }

    private static WebClient.Reply reply(ReplyCache.Entry entry) {
        return new WebClient.Reply(200, HttpHeaders.of(Map.of(), (_, _) -> true), entry.body());
    }

    /**
     * Gets and parses a reply. It is cached only once it has parsed to something. An expired one stands in while the service is down.
     *
     * @param parse gives empty for a reply that means "no data"
     */
    <T> Optional<T> get(String pathAndQuery, Expiry<T> expiry, Function<WebClient.Reply, Optional<T>> parse) {
        Optional<T> kept = cached(pathAndQuery, expiry, parse);
        if (kept.isPresent()) {
            return kept;
        }
        Optional<ReplyCache.Entry> expired = entry(pathAndQuery);
        try {
            if (!isDown || expired.isEmpty()) {
                return download(pathAndQuery, expiry, parse);
            }
        } catch (UnreachableException e) {
            if (expired.isEmpty()) {
                throw e;
            }
            isDown = true;
            remark(
                    endpoint.name()
                            + " cannot be reached, so its earlier replies are used. They may have gaps or errors that it has mended since.");
        }
        return parse.apply(reply(expired.orElseThrow()));
    }

    private <T> Optional<T> download(
            String pathAndQuery, Expiry<T> expiry, Function<WebClient.Reply, Optional<T>> parse) {
        try {
            WebClient.Reply reply = client.send(() -> request(pathAndQuery), LARGEST_REPLY, token);
            Optional<T> parsed = parse.apply(reply);
            if (parsed.isPresent() && reply.isSuccess() && now() < expiry.of(parsed.get(), now())) {
                cache.put(base + pathAndQuery, new ReplyCache.Entry(now(), reply.body()));
            }
            return parsed;
        } catch (MuskoxException e) {
            // A service may echo the token in its complaint. The cause is dropped with it.
            String message = String.valueOf(e.getMessage());
            throw token.isEmpty() || e instanceof CancelledException || e instanceof UnreachableException
                    ? e
                    : new MuskoxException(message.replace(token, "***"));
        }
    }

    private HttpRequest request(String pathAndQuery) {
        boolean inQuery = !token.isEmpty() && !endpoint.tokenParameter().isEmpty();
        URI uri = URI.create(base + pathAndQuery + (inQuery ? "&" + query(endpoint.tokenParameter(), token) : ""));
        endpoint.awaitTurn(uri);
        HttpRequest.Builder request = HttpRequest.newBuilder(uri).header("User-Agent", "Muskox");
        // In a header, the token stays out of every address that might be logged.
        return (token.isEmpty() || inQuery ? request : request.header("SECURITY_TOKEN", token)).build();
    }

    /** A JSON reply; empty for 404, which these services use for "no data". */
    Optional<JsonNode> json(WebClient.Reply reply) {
        if (reply.status() == 404) {
            return Optional.empty();
        }
        if (!reply.isSuccess()) {
            throw refused(reply);
        }
        return Optional.of(JsonTables.parse(endpoint.name() + "'s reply", reply.body()));
    }

    MuskoxException refused(WebClient.Reply reply) {
        String said = reply.text(token);
        return new MuskoxException(endpoint.name() + " refused the request with HTTP " + reply.status()
                + (said.isEmpty() ? "." : ": " + said));
    }

    /** A query from names and values in turn. */
    static String query(String... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .mapToObj(i -> pairs[2 * i] + "=" + URLEncoder.encode(pairs[2 * i + 1], UTF_8))
                .collect(Collectors.joining("&"));
    }
}
