package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.WebClient;
import java.nio.file.Path;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** How to reach a service. An empty address or token means the usual one, from the environment or built in. */
public record Connection(
        String baseUrl,
        String token,
        WebClient.Patience patience,
        Clock clock,
        @Nullable Path cache) {
    public static final Connection DEFAULT =
            new Connection("", "", WebClient.Patience.DEFAULT, Clock.systemUTC(), null);

    public Connection withBaseUrl(String url) {
        return new Connection(WebClient.address(url, "The base URL").toString(), token, patience, clock, cache);
    }

    public Connection withToken(String secret) {
        return new Connection(baseUrl, secret, patience, clock, cache);
    }

    public Connection withPatience(WebClient.Patience changed) {
        return new Connection(baseUrl, token, changed, clock, cache);
    }

    /** Leaves out the token. */
    @Override
    public String toString() {
        return "Connection";
    }
}
