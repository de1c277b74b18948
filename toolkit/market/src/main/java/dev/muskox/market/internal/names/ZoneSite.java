package dev.muskox.market.internal.names;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.List;
import java.util.stream.Stream;

/** A place whose weather stands for a part of a bidding zone, with its weights. The list is in {@code sites.tsv}. */
public record ZoneSite(double latitude, double longitude, double wind, double solar, double people) {
    public static List<ZoneSite> of(BiddingZone zone) {
        String code = zone.requirePriceZone().plainCode().replace("DE-AT-LU", "DE-LU");
        List<ZoneSite> sites = Resources.rows("sites.tsv").stream()
                .filter(row -> row[0].equals(code))
                .map(row ->
                        Stream.of(row).skip(1).mapToDouble(Double::parseDouble).toArray())
                .map(numbers -> new ZoneSite(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]))
                .toList();
        if (sites.isEmpty()) {
            throw new MuskoxException("Weather sites are listed for Europe's bidding zones, and not for "
                    + Text.quote(code) + ". Choose points with openMeteo().at(...), or give a file of weather runs.");
        }
        return sites;
    }
}
