package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static dev.muskox.market.Documents.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muskox.market.sources.MarketReader;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class EntsoeXmlTest extends ReaderTestBase {
    private static final Instant START = Instant.parse("2025-11-01T00:00:00Z");
    private static final double GAP = Double.NaN;

    @Test
    void compressedCurvesRepeatToThePeriodsEndAndNoFurther() {
        String periods = period(START, 60, -1, GAP, 0, GAP) + period(START.plusSeconds(5 * 3600), 15, GAP, 7);
        TimeTable table = read(document("A44", "", prices(1, periods)));
        assertThat(table.values("price")).containsExactly(-1, -1, 0, 0, 7);
        assertThat(times(table)).endsWith("2025-11-01T03:00", "2025-11-01T05:15");
        assertThat(read(document("A44", "", prices(1, periods).replace("A03", "A01")))
                        .values("price"))
                .containsExactly(-1, 0, 7);
    }

    @Test
    void exaaNeverStandsInForTheCoupledAuction() {
        String exaa = prices(2, period(START, 15, 9, 9, 9));
        assertThat(read(document("A44", "", exaa, prices(1, period(START, 15, 1))))
                        .toCsv())
                .isEqualTo("timestamp,price_eur_mwh\n2025-11-01T00:00:00Z,1\n");
        assertThat(standardError(() ->
                        assertThat(read(document("A44", "", exaa)).columns()).containsExactly("price_exaa_eur_mwh")))
                .contains("EXAA");
        Instant earlier = Instant.parse("2021-01-01T00:00:00Z");
        assertThat(read(document(
                                "A44",
                                "",
                                series(period(earlier, 15, 5, 6, 7, 8) + period(earlier, 60, 1), "in_Domain.mRID", DE)))
                        .values("price"))
                .containsExactly(1);
    }

    @Test
    void intradayPricesAreLeftOutAndConflictsRefused() {
        String dayAhead = prices(1, period(START, 60, 1));
        assertThat(read(document(
                                "A44",
                                "",
                                dayAhead,
                                series(
                                        period(START, 60, 2),
                                        "in_Domain.mRID",
                                        DE,
                                        "contract_MarketAgreement.type",
                                        "A07")))
                        .values("price"))
                .containsExactly(1);
        assertRefused(
                () -> read(document("A44", "", dayAhead, prices(1, period(START, 60, 2)))),
                "disagree on price_eur_mwh");
    }

    @Test
    void generationAndConsumptionOfOneTypeStayApart() {
        TimeTable table = read(document(
                "A75",
                "A16",
                series(period(START, 60, 1), "inBiddingZone_Domain.mRID", DE, "psrType", "B10"),
                series(period(START, 60, 2), "outBiddingZone_Domain.mRID", DE, "psrType", "B10")));
        assertThat(table.columns())
                .containsExactly(
                        "gen_actual_hydro_pumped_storage_actual_aggregated_mw",
                        "gen_actual_hydro_pumped_storage_actual_consumption_mw");
    }

    @Test
    void bothDirectionsOfABorderGiveItsNetFromEitherSide() {
        String[] files = {
            file(
                    "in.xml",
                    document("A11", "", series(period(START, 60, 5), "out_Domain.mRID", NL, "in_Domain.mRID", DE))),
            file(
                    "out.xml",
                    document("A11", "", series(period(START, 60, 2), "out_Domain.mRID", DE, "in_Domain.mRID", NL)))
        };
        assertThat(MarketReader.defaults().read(files).values("flow_nl_net_mw")).containsExactly(-3);
        assertThat(MarketReader.defaults().biddingZone("NL").read(files).values("flow_de_lu_net_mw"))
                .containsExactly(3);
    }

    @Test
    void entitiesAreNeverResolved() {
        String secret = Path.of(file("secret.txt", "hunter2")).toUri().toString();
        assertThatThrownBy(() -> read("<!DOCTYPE a [<!ENTITY x SYSTEM \"" + secret + "\">]>" + refusal("&x;")))
                .hasMessageContaining("DOCTYPE")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void faultsAreNamed() {
        String sound = document("A44", "", prices(1, period(START, 60, 1)));
        assertRefused(() -> read(refusal("No matching data found")), "refusal", "No matching data found");
        assertRefused(() -> read(sound.substring(0, 200)), "not valid XML");
        assertRefused(() -> read(sound.replace("<position>1", "<position>2")), "line 2", "past the end");
        assertRefused(() -> read(sound.replace("A44", "A85")), "document type \"A85\"");
        assertRefused(() -> read(sound.replace("<end>2025", "<end>2199").replace("PT60M", "PT1M")), "limit");
        assertRefused(() -> read("<html></html>"), "a web page with no table");
    }
}
