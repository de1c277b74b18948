package dev.muskox.market.internal.fetch;

import java.util.Optional;

/** Where a service is, and how hard it may be pressed. */
public interface Endpoint {
    String name();

    /** The environment variable that may hold another address. */
    String urlVariable();

    String defaultUrl();

    /** Shared by all fetches of this process. */
    RateLimit rateLimit();

    /** The environment variable that holds the token, if the service wants one. */
    default Optional<String> tokenVariable() {
        return Optional.empty();
    }
}
