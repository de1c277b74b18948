package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.sources.MarketReader;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceUnitsTest extends ReaderTestBase {
    private String prices(String top, String more) {
        return file(
                "a.csv",
                top.replace('~', '\n') + "\n2024-01-01T00:00Z,12.5" + more + "\n2024-01-01T01:00Z,13.5" + more + "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,Price (£/MWh)                   |            | Europe/Berlin      | price_gbp_mwh           | 12.5  | false
            time,Price (p/kWh)                   |            | Europe/London      | price_gbp_mwh           | 125   | false
            time,price [ct/kWh]                  |            | Europe/Berlin      | price_eur_mwh           | 125   | true
            time,SEK_per_kWh                     |            | Europe/Berlin      | price_sek_mwh           | 12500 | false
            time,Pris (öre/kWh)                  |            | Europe/Stockholm   | price_sek_mwh           | 125   | true
            time,Price ($/MWh)                   |            | Australia/Brisbane | price_aud_mwh           | 12.5  | true
            time,Price [PLN/MWh]                 |            | Europe/Berlin      | price_pln_mwh           | 12.5  | false
            time,Price~,£/MWh                    |            | Europe/Berlin      | price_gbp_mwh           | 12.5  | false
            All prices in GBP/MWh~time,Price     |            | Europe/Berlin      | price_gbp_mwh           | 12.5  | false
            time,Price,Currency                  | ,GBP       | Europe/Berlin      | price_gbp_mwh           | 12.5  | true
            time,Price,Unit                      | ,EUR/kWh   | Europe/Berlin      | price_eur_mwh           | 12500 | false
            time,Price                           |            | Europe/Berlin      | price_eur_mwh           | 12.5  | true
            time,Price                           |            | Europe/London      | price                   | 12.5  | true
            time,SpotPriceEUR,SpotPriceDKK       | ,93        | Europe/Berlin      | spotpriceeur            | 12.5  | false
            """)
    void thePriceKeepsItsCurrencyAndIsForEachMwh(
            String top, String more, String clock, String name, double value, boolean guessed) {
        String said = standardError(() -> {
            TimeTable table = MarketReader.defaults().timeZone(clock).read(prices(top, more == null ? "" : more));
            assertThat(table.columnName("price")).isEqualTo(name);
            assertThat(table.values("price")[0]).isEqualTo(value);
        });
        assertThat(said.contains("--unit")).as(said).isEqualTo(guessed);
    }

    @Test
    void theNamesOfTheFirstReleaseKeepWorking() {
        assertThat(MarketReader.defaults().read(prices("time,SEK_per_kWh", "")).values("sek_per_kwh"))
                .startsWith(12.5);
        assertThat(MarketReader.defaults()
                        .timeZone("Europe/London")
                        .read(prices("time,price", ""))
                        .values("price_eur_mwh"))
                .startsWith(12.5);
        assertRefused(
                () -> MarketReader.defaults()
                        .read(prices("time,Price (£/MWh)", ""))
                        .values("price_eur_mwh"),
                "price_gbp_mwh");
    }

    @Test
    void aGivenUnitFillsInButNeverOverrules() {
        MarketReader pence = MarketReader.defaults().priceUnit("p/kWh");
        assertThat(pence.read(prices("time,price", "")).values("price_gbp_mwh")).startsWith(125);
        assertThat(pence.read(prices("time,value", "")).values("price_gbp_mwh")).startsWith(125);
        assertThat(pence.read(prices("time,Price [EUR/MWh]", "")).values("price_eur_mwh"))
                .startsWith(12.5);
        assertThat(pence.read(prices("time,Price [EUR]", "")).values("price")).startsWith(12.5);
        assertRefused(() -> pence.priceUnit("MW"), "not the unit of a price");
    }

    @Test
    void aNodeCanBeTheZoneWithAnAuctionOfItsOwn() {
        String file = file(
                "nodes.csv",
                "time,Name,LBMP ($/MWHr)\n2024-01-01 00:00,WEST,1\n2024-01-01 00:00,N.Y.C.,2\n2024-01-01 01:00,WEST,3\n2024-01-01 01:00,N.Y.C.,4\n");
        MarketReader reader = MarketReader.defaults().auction("America/New_York", "05:00", "11:00");
        assertRefused(() -> reader.read(file).values("price"), "several prices", "lbmp_west_usd_mwh");
        assertRefused(() -> reader.biddingZone("EAST").read(file), "no bidding zone \"EAST\"");
        TimeTable table = reader.biddingZone("n.y.c.").read(file);
        table.write(folder.resolve("again.csv").toString());
        for (TimeTable each : List.of(
                table, MarketReader.defaults().read(folder.resolve("again.csv").toString()))) {
            assertThat(each.values("price")).containsExactly(2, 4);
            assertThat(times(each)).startsWith("2024-01-01T05:00");
            assertThat(MarketRules.of(each))
                    .isEqualTo(new MarketRules(ZoneId.of("America/New_York"), LocalTime.of(5, 0), LocalTime.of(11, 0)));
        }
    }
}
