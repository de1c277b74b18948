package dev.muskox.market.internal.formats;

import dev.muskox.market.MarketData;
import dev.muskox.market.internal.layout.Meaning;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.GenerationType;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** One of the numbered series of SMARD's JSON interface. */
public record SmardSeries(int id, MarketData kind, Quantity quantity) {
    public static final List<SmardSeries> ALL = all();

    private static List<SmardSeries> all() {
        List<SmardSeries> all = new ArrayList<>();
        // Poland and SE4 are left out, because public lists disagree on their numbers.
        Map.ofEntries(
                        Map.entry(4169, "DE-LU"),
                        Map.entry(4170, "AT"),
                        Map.entry(254, "FR"),
                        Map.entry(256, "NL"),
                        Map.entry(261, "CZ"),
                        Map.entry(252, "DK1"),
                        Map.entry(253, "DK2"),
                        Map.entry(259, "CH"),
                        Map.entry(4996, "BE"),
                        Map.entry(4997, "NO2"))
                .forEach((id, zone) -> all.add(new SmardSeries(
                        id, MarketData.PRICES, Quantity.named(Names.PRICE).in(BiddingZone.named(zone)))));
        all.add(new SmardSeries(410, MarketData.LOAD, Quantity.named("load_actual_mw")));
        all.add(new SmardSeries(411, MarketData.LOAD_FORECAST, Quantity.named("load_forecast_mw")));
        all.add(new SmardSeries(
                4387, MarketData.GENERATION, Quantity.named(type("B10").consumption())));
        new TreeMap<>(Map.ofEntries(
                        Map.entry(1223, "B02"),
                        Map.entry(1224, "B14"),
                        Map.entry(1225, "B18"),
                        Map.entry(1226, "hydro"),
                        Map.entry(1227, "other_conventional"),
                        Map.entry(1228, "B15"),
                        Map.entry(4066, "B01"),
                        Map.entry(4067, "B19"),
                        Map.entry(4068, "B16"),
                        Map.entry(4069, "B05"),
                        Map.entry(4070, "B10"),
                        Map.entry(4071, "B04")))
                .forEach((id, plant) -> all.add(new SmardSeries(
                        id, MarketData.GENERATION, Quantity.named(type(plant).actual()))));
        new TreeMap<>(Map.of(123, "B19", 3791, "B18", 125, "B16"))
                .forEach((id, plant) -> all.add(new SmardSeries(
                        id,
                        MarketData.GENERATION_FORECAST,
                        Quantity.named(type(plant).forecast()))));
        return List.copyOf(all);
    }

    /** Also knows the sums that are not fetched, because they follow from the rest. */
    static Optional<SmardSeries> find(int id) {
        Map<Integer, String> sums = Map.of(
                4359,
                "residual_load_actual_mw",
                4362,
                "residual_load_forecast_mw",
                5097,
                type("wind_and_solar").forecast(),
                715,
                type("other").forecast(),
                122,
                type("total").forecast());
        if (id == 5078) {
            return Optional.of(new SmardSeries(id, MarketData.PRICES, Quantity.named("price_neighbours_eur_mwh")));
        }
        return ALL.stream()
                .filter(series -> series.id == id)
                .findFirst()
                .or(() -> Optional.ofNullable(sums.get(id))
                        .map(name -> new SmardSeries(id, MarketData.GENERATION, Quantity.named(name))));
    }

    private static GenerationType type(String name) {
        return GenerationType.find(name).orElseThrow();
    }

    /** Power comes as MWh for each interval. */
    Meaning meaning() {
        return kind == MarketData.PRICES ? new Meaning(quantity, 1, false, false) : Meaning.power(quantity, "mwh");
    }
}
