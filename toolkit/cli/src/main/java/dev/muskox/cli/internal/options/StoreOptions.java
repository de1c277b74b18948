package dev.muskox.cli.internal.options;

import dev.muskox.arrays.ZarrStore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach a store in a bucket. */
public final class StoreOptions {
    @Option(
            names = "--endpoint",
            paramLabel = "URL",
            description =
                    "The server for s3:// or gs:// (default: R2_ENDPOINT or AWS_ENDPOINT_URL, else the provider's own).")
    @Nullable
    String endpoint;

    @Option(names = "--anonymous", description = "Send no credentials to S3.")
    boolean anonymous;

    public ZarrStore at(String location) {
        ZarrStore store = endpoint == null
                ? ZarrStore.at(location)
                : ZarrStore.at(location).endpoint(endpoint);
        return anonymous ? store.anonymous() : store;
    }
}
