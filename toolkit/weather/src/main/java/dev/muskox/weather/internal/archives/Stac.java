package dev.muskox.weather.internal.archives;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.locate.Downloads;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.market.internal.formats.JsonTables;
import java.net.URI;
import java.util.Comparator;
import java.util.List;

/** Looks an asset up in a static STAC catalogue: https://stacspec.org. */
public final class Stac {
    private static final int LARGEST = 16 << 20;
    private static final int MOST_CHILDREN = 100;

    private Stac() {}

    public static String asset(String catalogue, String collection, String asset) {
        URI root = WebClient.address(catalogue, "The STAC catalogue");
        // Most links hold their collection's id, so the first is usually the right one.
        List<URI> children = read(root)
                .path("links")
                .valueStream()
                .filter(link -> link.path("rel").asText().equals("child"))
                .map(link -> link.path("href").asText())
                .sorted(Comparator.comparing(link -> !link.matches("(.*/)?" + collection + "[/.].*")))
                .limit(MOST_CHILDREN)
                .map(link -> resolve(root, link))
                .toList();
        for (URI child : children) {
            JsonNode found = read(child);
            if (found.path("id").asText().equals(collection)
                    && found.path("assets").has(asset)) {
                return resolve(
                                child,
                                found.path("assets").path(asset).path("href").asText())
                        .toString();
            }
        }
        throw new MuskoxException("The catalogue at " + WebClient.host(root) + " has no asset " + asset + " in "
                + collection + ". Give the store's address, as in gfs(\"https://...\").");
    }

    private static URI resolve(URI base, String link) {
        try {
            return WebClient.address(base.resolve(link).toString(), "A link in the STAC catalogue");
        } catch (IllegalArgumentException e) {
            throw new MuskoxException("The catalogue at " + WebClient.host(base) + " has a link that is no address.");
        }
    }

    private static JsonNode read(URI address) {
        return JsonTables.parse(Secrets.plainLocation(address.toString()), Downloads.get(address.toString(), LARGEST));
    }
}
