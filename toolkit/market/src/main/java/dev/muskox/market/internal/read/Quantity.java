package dev.muskox.market.internal.read;

import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.names.BiddingZone;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a column measures and where.
 *
 * @param name the column's name if its zone is the table's own
 * @param towards for a flow, the zone that it goes to from {@code zone}
 */
public record Quantity(
        String name, @Nullable BiddingZone zone, @Nullable BiddingZone towards) {
    /** The auction at 10:15 that ENTSO-E publishes as sequence 2 for DE-LU and AT. */
    public static final String EXAA_PRICE = "price_exaa_eur_mwh";

    private static final Pattern UNIT = Pattern.compile("(_[a-z]{3}_mwh|_mw)?$");

    public static Quantity named(String name) {
        return new Quantity(name, null, null);
    }

    public static Quantity flow(BiddingZone from, BiddingZone to) {
        return new Quantity("flow_mw", from, to);
    }

    public Quantity in(@Nullable BiddingZone area) {
        return new Quantity(name, area, towards);
    }

    /** One of several series under the same heading, as in {@code lbmp_west_usd_mwh}. */
    public Quantity of(String key) {
        return key.isEmpty() ? this : new Quantity(UNIT.matcher(name).replaceFirst("_" + key + "$0"), zone, towards);
    }

    /** Another zone's column has that zone before the unit, as in {@code price_fr_eur_mwh}. */
    String columnName(@Nullable BiddingZone home) {
        if (zone == null || home == null) {
            return name;
        }
        if (towards == null) {
            // A written table has its neighbours' columns under its own zone.
            if (NameRules.isAbroad(name) && !name.equals(EXAA_PRICE)) {
                return sameMarket(zone, home) ? name : name.replace("_" + home.slug() + "_", "_");
            }
            return sameMarket(zone, home) ? name : UNIT.matcher(name).replaceFirst("_" + zone.slug() + "$0");
        }
        if (sameMarket(zone, home)) {
            return "flow_" + towards.slug() + "_mw";
        }
        return sameMarket(towards, home)
                ? "flow_" + zone.slug() + "_import_mw"
                : "flow_" + zone.slug() + "_to_" + towards.slug() + "_mw";
    }

    /** Portals give prices for the zone DE-LU, but load and generation for the country. */
    private static boolean sameMarket(BiddingZone a, BiddingZone b) {
        return a.slug().equals(b.slug())
                || (a.code().matches("DE(-LU)?") && b.code().matches("DE(-LU)?"));
    }
}
