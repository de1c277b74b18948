package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.web.WebClient;
import java.nio.file.Path;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** How to reach a service. An empty address or token means the usual one, from the environment or built in. */
public record Connection(
        String baseUrl,
        String token,
        WebClient.Patience patience,
        Clock clock,
        @Nullable Path cache,
        boolean refresh) {
    public static final Connection DEFAULT =
            new Connection("", "", WebClient.Patience.DEFAULT, Clock.systemUTC(), null, false);

    public Connection withBaseUrl(String url) {
        return new Connection(
                WebClient.address(url, "The base URL").toString(), token, patience, clock, cache, refresh);
    }

    public Connection withToken(String secret) {
        return new Connection(baseUrl, secret, patience, clock, cache, refresh);
    }

    public Connection withPatience(WebClient.Patience changed) {
        return new Connection(baseUrl, token, changed, clock, cache, refresh);
    }

    /** Asks again for what is cached. */
    public Connection refreshing() {
        return new Connection(baseUrl, token, patience, clock, cache, true);
    }

    public Connection withCache(Path folder) {
        return new Connection(baseUrl, token, patience, clock, folder, refresh);
    }

    /** Leaves out the token. */
    @Override
    public String toString() {
        return "Connection";
    }
}
