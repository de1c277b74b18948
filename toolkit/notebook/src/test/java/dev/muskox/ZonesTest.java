package dev.muskox;

import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fit;
import static dev.muskox.Muskox.forecast;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.marketReader;
import static dev.muskox.Muskox.ridge;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.forecast.Features;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generated zones whose prices all follow the sum of their residual loads, at a fuel price that doubles in May. */
class ZonesTest {
    private static final List<String> ZONES = List.of("DE-LU", "FR", "NL", "CH", "GB", "ES", "PT");
    private static final Instant START = Instant.parse("2022-12-31T23:00:00Z");
    private static final int HOURS = 160 * 24;
    private static final String DAY = "2023-06-01";

    @TempDir
    static Path folder;

    private static TimeTable europe;

    @BeforeAll
    static void generate() {
        var random = new Random(1);
        double[][] wind = new double[ZONES.size()][HOURS];
        double[] residual = new double[HOURS];
        for (double[] zone : wind) {
            double state = 0;
            for (int hour = 0; hour < HOURS; hour++) {
                state = 0.97 * state + 0.25 * random.nextGaussian();
                zone[hour] = 5000 * Math.exp(0.5 * state);
                residual[hour] += load(hour) - zone[hour];
            }
        }
        for (int z = 0; z < ZONES.size(); z++) {
            String zone = ZONES.get(z);
            var csv = new StringBuilder("timestamp,zone,price_" + (zone.equals("GB") ? "gbp" : "eur")
                    + "_mwh,load_forecast_mw,gen_forecast_wind_onshore_mw\n");
            for (int hour = 0; hour < HOURS; hour++) {
                double price =
                        (hour > 125 * 24 ? 2 : 1) * 20 * Math.exp(residual[hour] / 70_000) + z + random.nextGaussian();
                csv.append(START.plusSeconds(3600L * hour) + "," + zone + "," + price + ","
                        + (load(hour) + random.nextInt(99)) + "," + wind[z][hour] + "\n");
            }
            AtomicFiles.write(folder.resolve(zone + ".csv"), csv.toString());
        }
        europe = market(files(ZONES));
    }

    private static double load(int hour) {
        return 20_000 + 2000 * Math.sin(hour * Math.PI / 12);
    }

    private static String[] files(List<String> zones) {
        return zones.stream()
                .map(zone -> folder.resolve(zone + ".csv").toString())
                .toArray(String[]::new);
    }

    private static double[] forecastOf(Features data) {
        return forecast(data, DAY, ridge()).toTimeTable().values("forecast");
    }

    @Test
    void aZonesViewIsTheTableThatReadingForItGives() {
        assertThat(europe.biddingZones()).isEqualTo(ZONES);
        for (String zone : ZONES) {
            TimeTable read = marketReader().biddingZone(zone).read(files(ZONES));
            TimeTable view = europe.forZone("PT").forZone(zone);
            assertThat(view.biddingZone()).contains(zone);
            assertThat(view.columns()).containsExactlyInAnyOrderElementsOf(read.columns());
            read.columns().forEach(name -> assertThat(view.values(name)).isEqualTo(read.values(name)));
        }
    }

    @Test
    void eachZoneIsForecastAsItWouldBeAloneWhateverTheOrderOfTheFiles() {
        Result all = backtest(features(europe, "price").standard().strict().zones("all"), DAY, DAY, ridge());
        assertThat(all.zones()).isEqualTo(ZONES);
        for (String zone : List.of("FR", "CH", "GB")) {
            Features own = features(marketReader().biddingZone(zone).read(files(ZONES.reversed())), "price")
                    .standard()
                    .strict();
            assertThat(all.forZone(zone).forecasts().values("ridge")).containsExactly(forecastOf(own), within(1e-6));
        }
        assertThat(all.forZone("Switzerland").notes().getFirst()).contains("11:00", "rules of CH");
        assertThat(all.forZone("GB").targets()).containsExactly("price_gb_gbp_mwh");
        assertThat(all.leaderboard().stringColumn("zone").asList()).isEqualTo(ZONES);
        assertThat(all.toString()).contains("of 7 zones", "GBP/MWh", "Likewise");
        assertThat(all.plotMap().toSvg()).contains("rMAE", ">PT ");
    }

    @Test
    void theNeighboursHelpAndTheMeritOrderFollowsTheFuel() {
        ToDoubleFunction<Features> error = data -> backtest(data, "2023-05-20", "2023-06-05", ridge())
                .score("ridge")
                .mae();
        Features together = features(europe, "price").standard().zones("FR");
        assertThat(together.names())
                .contains("residual_load_forecast_region_mw", "price_es_eur_mwh_lag_1d", "price_eur_mwh_implied")
                .noneMatch(name -> name.contains("_es_mw") || name.contains("_pt_"));
        assertThat(error.applyAsDouble(together))
                .isLessThan(0.7
                        * error.applyAsDouble(
                                features(market(files(List.of("FR"))), "price").standard()));
        TimeTable rows = together.toTimeTable("2023-05-20", "2023-06-05")
                .derive("miss", r -> Math.abs(r.get("price_eur_mwh_implied") / r.get("price_eur_mwh") - 1));
        // A curve that had stayed with the old fuel price would miss by half.
        assertThat(rows.series("miss").mean()).isLessThan(0.07);
    }

    @Test
    void theRegionsResidualLoadIsThePlainSum() {
        TimeTable spain = europe.forZone("ES");
        TimeTable sum = spain.derive(
                "sum",
                r -> Stream.of("", "_fr", "_pt", "_ch")
                        .mapToDouble(zone -> r.get("load_forecast" + zone + "_mw")
                                - r.get("gen_forecast_wind_onshore" + zone + "_mw"))
                        .sum());
        assertThat(features(spain, "price").standard().toTimeTable(DAY, DAY).values("residual_load_forecast_region_mw"))
                .containsExactly(sum.between(DAY, DAY).values("sum"), within(1e-6));
    }

    @Test
    void aRuleThatCountsFromGateClosureKeepsItsTimeInAZoneThatClosesSooner() {
        TimeTable table = europe.with("outages", europe.series("load_forecast_mw"))
                .available("outages", "30min before gate closure");
        assertThat(forecast(features(table, "price").columns("outages"), DAY, ridge())
                        .onTrust())
                .isEmpty();
        assertThat(forecast(features(table, "price").columns("outages").zones("CH"), DAY, ridge())
                        .onTrust())
                .containsExactly("outages");
    }

    @Test
    void aSavedModelNamesTheZonesThatItNeeds() {
        TimeTable france = europe.forZone("FR");
        Features data = features(france, "price").standard();
        FittedModel loaded = loadModel(fit(data, DAY, ridge())
                .save(folder.resolve("fr.muskox").toString())
                .toString());
        assertThat(loaded.forecast(france, DAY).toTimeTable().values("forecast"))
                .containsExactly(forecastOf(data), within(1e-6));
        assertRefused(() -> loaded.forecast(market(files(List.of("FR", "DE-LU"))), DAY), "price_es_eur_mwh");
        assertThat(loaded.forecast(france.drop("gen_forecast_wind_onshore_de_lu_mw"), DAY)
                        .notes())
                .anyMatch(note -> note.contains("missing") && note.contains("wind_onshore_de_lu"));
    }

    @Test
    void aForecastOfSeveralZonesHasAColumnForEach() {
        Forecast both = forecast(features(europe, "price").standard().zones("NL", "DE-LU"), DAY, ridge());
        assertThat(both.toTimeTable().columns()).containsExactly("forecast_nl", "forecast_de_lu");
        assertThat(both.toTimeTable().values("forecast_de_lu"))
                .containsExactly(forecastOf(features(europe, "price").standard()), within(1e-6));
        TimeTable parts = both.forZone("NL").explain().toTimeTable().drop("forecast");
        assertThat(parts.columns().stream()
                        .mapToDouble(name -> parts.values(name)[5])
                        .sum())
                .isCloseTo(both.toTimeTable().values("forecast_nl")[5], within(1e-6));
        assertRefused(both::explain, "forZone(\"NL\")");
    }

    @Test
    void whatCannotBeDoneIsRefusedWithItsZone() {
        Features data = features(europe, "price").standard();
        assertRefused(() -> data.zones("BE"), "BE");
        assertRefused(() -> data.zones("FR", "NL").names(), "forZone(\"FR\")");
        assertRefused(
                () -> features(TimeTable.empty().with("price", europe.series("price")), "price")
                        .zones("all"),
                "column named zone");
        Series late = europe.between("2023-05-25", "2023-06-09").series("price_nl_eur_mwh");
        assertRefused(
                () -> backtest(
                        features(europe.with("price_nl_eur_mwh", late), "price")
                                .standard()
                                .zones("all"),
                        DAY,
                        DAY,
                        ridge()),
                "NL: Too little history");
    }
}
