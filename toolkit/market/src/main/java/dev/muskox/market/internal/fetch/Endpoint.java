package dev.muskox.market.internal.fetch;

import java.net.URI;
import java.util.Optional;

/** Where a service is, and how hard it may be pressed. */
public interface Endpoint {
    /** How a remark on the data's terms starts. */
    String LICENCE = "Licence of ";

    String name();

    /** The environment variable that may hold another address. */
    String urlVariable();

    String defaultUrl();

    /** Waits until the request may start. The limits are shared by all fetches of this process. */
    void awaitTurn(URI request);

    /** The environment variable that holds the token, if the service wants one. */
    default Optional<String> tokenVariable() {
        return Optional.empty();
    }

    /** Empty if the service needs a token, which goes in a header. Else the query parameter for a token that it can do without. */
    default String tokenParameter() {
        return "";
    }

    /** The address for those who have a token. */
    default String urlWithToken() {
        return defaultUrl();
    }
}
