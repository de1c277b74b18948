package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmardFileTest extends ReaderTestBase {
    private static final String LOAD =
            "Start date;End date;Total (grid load) [MWh] Calculated resolutions\nJan 1, 2023 12:00 AM;Jan 1, 2023 1:00 AM;38,346.00\n";

    @Test
    void theRepeatedOctoberHourIsTwoHours() {
        TimeTable table = read("""
                Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions;Denmark 1 [€/MWh] Original resolutions
                Oct 29, 2023 1:00 AM;Oct 29, 2023 2:00 AM;1.00;-
                Oct 29, 2023 2:00 AM;Oct 29, 2023 3:00 AM;-2.00;0.00
                Oct 29, 2023 2:00 AM;Oct 29, 2023 3:00 AM;1,003.00;5.00
                Oct 29, 2023 3:00 AM;Oct 29, 2023 4:00 AM;4.00;6.00
                """);
        assertThat(table.toCsv()).isEqualTo("""
                timestamp,price_eur_mwh,price_dk1_eur_mwh
                2023-10-28T23:00:00Z,1,
                2023-10-29T00:00:00Z,-2,0
                2023-10-29T01:00:00Z,1003,5
                2023-10-29T02:00:00Z,4,6
                """);
        assertThat(table.biddingZone()).contains("DE-LU");
    }

    @Test
    void germanyIsTheHomeZoneWhereverItsColumnStands() {
        TimeTable table = read(
                "Start date;Hungary [€/MWh] Original resolutions;Germany/Luxembourg [€/MWh] Original resolutions\nJan 1, 2023 12:00 AM;1.00;2.00\n");
        assertThat(table.columns()).containsExactly("price_hu_eur_mwh", "price_eur_mwh");
    }

    @Test
    void germanQuarterHoursOfEnergyBecomePowerAcrossTheMarchChange() {
        TimeTable table = read("""
                Datum von;Datum bis;Netzlast [MWh] Originalauflösungen;Pumpspeicher [MWh] Originalauflösungen
                31.03.2024 01:45;31.03.2024 03:00;10.148,25;1.000
                31.03.2024 03:00;31.03.2024 03:15;10.000;2.000
                """);
        assertThat(times(table)).containsExactly("2024-03-31T00:45", "2024-03-31T01:00");
        assertThat(table.values("load_actual_mw")).containsExactly(40_593, 40_000);
        assertThat(table.values("gen_actual_hydro_pumped_storage_actual_consumption_mw"))
                .containsExactly(4000, 8000);
    }

    @Test
    void importsLoseTheirSignAndGiveANetFlow() {
        TimeTable table = read(
                "Start date;End date;France (export) [MWh] Calculated resolutions;France (import) [MWh] Calculated resolutions\nJan 1, 2023 12:00 PM;Jan 1, 2023 1:00 PM;10.00;-30.00\n");
        assertThat(table.toCsv())
                .isEqualTo("timestamp,flow_fr_mw,flow_fr_import_mw,flow_fr_net_mw\n2023-01-01T11:00:00Z,10,30,-20\n");
    }

    @Test
    void forecastsAndActualsAreNeverConfused() {
        assertThat(read("Forecasted_consumption_2023.csv", LOAD).columns()).containsExactly("load_forecast_mw");
        assertThat(read("Actual_consumption_2023.csv", LOAD).columns()).containsExactly("load_actual_mw");
        assertRefused(() -> read("load.csv", LOAD), "forecasts or its actuals", "file's name");
        assertThat(read("Forecasted_generation_Intraday.csv", LOAD.replace("Total (grid load)", "Wind onshore"))
                        .columns())
                .containsExactly("gen_intraday_wind_onshore_mw");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Datum;Uhrzeit;Biomasse[MWh]\n01.06.2020;00:00;1.100\n01.06.2020;00:15;1.200",
                "Datum;Anfang;Ende;Biomasse [MWh] Originalauflösungen\n01.06.2020;00:00;00:15;1.100\n01.06.2020;00:15;00:30;1.200",
                "Date;Time of day;Biomass[MWh]\nJun 1, 2020;12:00 AM;1,100\nJun 1, 2020;12:15 AM;1,200"
            })
    void olderLayoutsRead(String csv) {
        assertThat(read(csv).toCsv())
                .isEqualTo(
                        "timestamp,gen_actual_biomass_actual_aggregated_mw\n2020-05-31T22:00:00Z,4400\n2020-05-31T22:15:00Z,4800\n");
    }

    @Test
    void aDaysEnergyIsSpreadOverItsOwnHours() {
        TimeTable table = read(
                "Datum von;Datum bis;Biomasse [MWh] Berechnete Auflösungen\n30.03.2024;31.03.2024;2.400\n31.03.2024;01.04.2024;2.300\n");
        assertThat(table.values("gen_actual_biomass_actual_aggregated_mw")).containsExactly(100, 100);
    }
}
