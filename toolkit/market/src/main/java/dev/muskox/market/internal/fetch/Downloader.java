package dev.muskox.market.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.Zstd;
import dev.muskox.core.CancelledException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.CacheFolder;
import dev.muskox.core.internal.CheckedFiles;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.WebClient;
import dev.muskox.market.internal.formats.JsonTables;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Asks one service, within its rate limit, and keeps the replies that will no longer change. */
public final class Downloader {
    /** Actuals arrive late and are corrected, so a reply is kept only once its last day is this old. */
    private static final long SETTLED = 7 * TimeText.DAY;

    private static final int LARGEST_REPLY = 128 << 20;

    private final Endpoint endpoint;
    private final Connection connection;
    private final URI base;
    private final String token;
    private final WebClient client;
    private final CheckedFiles cache;

    public Downloader(Endpoint endpoint, Connection connection) {
        this.endpoint = endpoint;
        this.connection = connection;
        String url = Stream.of(connection.baseUrl(), System.getenv(endpoint.urlVariable()), endpoint.defaultUrl())
                .filter(text -> text != null && !text.isBlank())
                .findFirst()
                .orElseThrow();
        base = WebClient.address(url.replaceFirst("/+$", ""), endpoint.urlVariable());
        if (base.getRawQuery() != null || base.getRawUserInfo() != null) {
            throw new MuskoxException("The base URL of " + endpoint.name() + " must not have a query or a password.");
        }
        token = endpoint.tokenVariable()
                .map(variable -> token(variable, connection.token()))
                .orElse("");
        client = new WebClient(connection.patience(), token.isEmpty());
        cache = new CheckedFiles(
                Objects.requireNonNullElseGet(connection.cache(), () -> CacheFolder.resolve("replies")), "MXRP", 1);
    }

    private String token(String variable, String given) {
        String secret = (given.isBlank() ? Objects.requireNonNullElse(System.getenv(variable), "") : given).strip();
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

    /**
     * Gets and parses a reply. It is cached only once it has parsed to something.
     *
     * @param coversUntil the end of the time that the reply is about
     * @param parse gives empty for a reply that means "no data"
     */
    <T> Optional<T> get(String pathAndQuery, long coversUntil, Function<WebClient.Reply, Optional<T>> parse) {
        URI uri = URI.create(base + pathAndQuery);
        String key = CacheFolder.key(uri.toString());
        try {
            Optional<byte[]> kept = cache.get(key);
            if (kept.isPresent()) {
                return parse.apply(new WebClient.Reply(
                        200, HttpHeaders.of(Map.of(), (_, _) -> true), Zstd.decompress(kept.get())));
            }
            WebClient.Reply reply = client.send(() -> request(uri), LARGEST_REPLY);
            Optional<T> parsed = parse.apply(reply);
            if (parsed.isPresent() && reply.isSuccess() && coversUntil <= now() - SETTLED) {
                cache.put(key, Zstd.compress(reply.body()));
            }
            return parsed;
        } catch (MuskoxException e) {
            // A service may echo the token in its complaint. The cause is dropped with it.
            String message = String.valueOf(e.getMessage());
            throw token.isEmpty() || e instanceof CancelledException
                    ? e
                    : new MuskoxException(message.replace(token, "***"));
        }
    }

    private HttpRequest request(URI uri) {
        endpoint.rateLimit().awaitTurn(WebClient.host(uri));
        HttpRequest.Builder request = HttpRequest.newBuilder(uri).header("User-Agent", "Muskox");
        // In a header, the token stays out of every address that might be logged.
        return (token.isEmpty() ? request : request.header("SECURITY_TOKEN", token)).build();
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
        String body = new String(reply.body(), UTF_8);
        String said = Text.printable((token.isEmpty() ? body : body.replace(token, "***")).replaceAll("<[^<>]*>", " "))
                .replaceAll(" +", " ")
                .strip();
        return new MuskoxException(endpoint.name() + " refused the request with HTTP " + reply.status()
                + (said.isEmpty() ? "." : ": " + said.substring(0, Math.min(300, said.length()))));
    }

    /** A query from names and values in turn. */
    static String query(String... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .mapToObj(i -> pairs[2 * i] + "=" + URLEncoder.encode(pairs[2 * i + 1], UTF_8))
                .collect(Collectors.joining("&"));
    }
}
