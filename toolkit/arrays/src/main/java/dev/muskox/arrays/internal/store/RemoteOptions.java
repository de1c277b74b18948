package dev.muskox.arrays.internal.store;

import dev.muskox.core.internal.web.WebClient;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a store over the network.
 *
 * @param endpoint empty for the one in the environment, or else the provider's own
 * @param environment looks up a variable; tests pass their own
 */
public record RemoteOptions(
        String endpoint,
        boolean anonymous,
        WebClient.Patience patience,
        long cacheBytes,
        Function<String, @Nullable String> environment) {
    public static final RemoteOptions DEFAULT =
            new RemoteOptions("", false, WebClient.Patience.DEFAULT, 2_000_000_000L, System::getenv);

    public RemoteOptions withPatience(WebClient.Patience changed) {
        return new RemoteOptions(endpoint, anonymous, changed, cacheBytes, environment);
    }

    /** The first of these variables that is set. */
    Optional<String> variable(String... names) {
        return Stream.of(names)
                .map(environment)
                .filter(value -> value != null && !value.isBlank())
                .map(String::strip)
                .findFirst();
    }
}
