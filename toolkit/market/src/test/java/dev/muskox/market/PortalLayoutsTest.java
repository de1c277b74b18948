package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.internal.names.CsvText;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each layout's headings as its portal writes them, over generated values. */
class PortalLayoutsTest extends ReaderTestBase {
    private static final String OLD = "01.02.2024 00:00 - 01.02.2024 01:00";
    private static final String NEW = "01/02/2024 00:00:00 - 01/02/2024 01:00:00";
    private static final String ISO = "2024-02-01 00:00:00+01:00";

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            a.csv ¦ MTU (CET/CEST),Day-ahead Price [EUR/MWh],Currency,BZN|FR~OLD,1,EUR ¦ price_eur_mwh=1
            a.csv ¦ MTU (CET),Day-ahead Price [GBP/MWh]~OLD,1 ¦ price_gbp_mwh=1
            a.csv ¦ Time (CET/CEST),Day-ahead Total Load Forecast [MW] - Germany (DE),Actual Total Load [MW] - Germany (DE)~OLD,1,2 ¦ load_forecast_mw=1 load_actual_mw=2
            a.csv ¦ Area,MTU,Fossil Gas  - Actual Aggregated [MW],Solar  - Actual Consumption [MW]~BZN|FI,OLD (CET/CEST),1,2 ¦ gen_actual_fossil_gas_actual_aggregated_mw=1 gen_actual_solar_actual_consumption_mw=2
            a.csv ¦ MTU (CET/CEST),Generation - Solar  [MW] Day Ahead/ BZN|NL,Generation - Solar [MW] Intraday / BZN|NL~OLD,1,2 ¦ gen_forecast_solar_mw=1 gen_intraday_solar_mw=2
            a.csv ¦ Time (CET/CEST),BZN|FR > BZN|DE-LU [MW],BZN|DE-LU > BZN|FR [MW]~OLD,1,3 ¦ flow_fr_import_mw=1 flow_fr_mw=3 flow_fr_net_mw=2
            a.csv ¦ MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)~NEW,BZN|AT,Sequence Sequence 2,9~NEW,BZN|AT,Sequence Sequence 1,1 ¦ price_eur_mwh=1
            a.csv ¦ MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)~NEW,BZN|NO1,Without Sequence,1~NEW,BZN|NO2,Without Sequence,2 ¦ price_eur_mwh=1 price_no2_eur_mwh=2
            a.csv ¦ MTU (CET/CEST),Area,Actual Total Load (MW),Day-ahead Total Load Forecast (MW)~NEW,Italy (IT),1,2 ¦ load_actual_mw=1 load_forecast_mw=2
            a.csv ¦ MTU (CET/CEST),Area,Production Type,Generation (MW)~NEW,BZN|ES,Fossil Hard coal,1~NEW,BZN|ES,Solar,2 ¦ gen_actual_fossil_hard_coal_actual_aggregated_mw=1 gen_actual_solar_actual_aggregated_mw=2
            a.csv ¦ MTU,Out Area,In Area,Physical Flow (MW)~NEW,BZN|CH,BZN|FR,1~NEW,BZN|FR,BZN|ES,2 ¦ flow_ch_import_mw=1 flow_es_mw=2
            GUI_WIND_SOLAR_GENERATION_FORECAST_ONSHORE_1.csv ¦ MTU (CET/CEST),Area,Day-ahead (MW),Actual (MW)~NEW,BZN|DK1,1,2 ¦ gen_forecast_wind_onshore_mw=1 gen_actual_wind_onshore_actual_aggregated_mw=2
            a.csv ¦ ,Forecasted Load,Actual Load~ISO,1,2 ¦ load_forecast_mw=1 load_actual_mw=2
            a.csv ¦ ,Solar,Solar~,Actual Aggregated,Actual Consumption~time,,~ISO,1,2 ¦ gen_actual_solar_actual_aggregated_mw=1 gen_actual_solar_actual_consumption_mw=2
            wind_forecast.csv ¦ ,Solar,Wind Onshore~ISO,1,2 ¦ gen_forecast_solar_mw=1 gen_forecast_wind_onshore_mw=2
            prices.csv ¦ ,0~ISO,1 ¦ price_eur_mwh=1
            a.csv ¦ Date (GMT+1),Load,Hydro pumped storage consumption,Day Ahead Auction (DE-LU)~,Power (GW),Power (MW),"Price (EUR/MWh, EUR/tCO2)"~ISO,1.5,-2,3 ¦ load_actual_mw=1500 gen_actual_hydro_pumped_storage_actual_consumption_mw=2 price_eur_mwh=3
            a.csv ¦ time,Preis [ct/kWh],solar,gas~ISO,1.5,2,3 ¦ price_eur_mwh=15 solar=2 gas=3
            a.csv ¦ latitude,utc_offset_seconds,timezone~48.1,7200,Europe/Berlin~~time,temperature_2m (°C)~2024-02-01T01:00,1 ¦ temperature_2m_c=1
            a.csv ¦ latitude,utc_offset_seconds~48.1,"7,200"~time,rain (mm)~2024-02-01T02:00,1 ¦ rain_mm=1
            a.csv ¦ Datum,Day Ahead Auktion EXAA DE LU~ISO,1 ¦ price_exaa_eur_mwh=1
            TTF Gas Historical Data.csv ¦ Date,Price,Open,High,Low,Vol.,Change %~02/13/2024,2,0,0,0,1.2K,-1%~02/01/2024,1,0,0,0,,2% ¦ ttf_gas=1
            Carbon.csv ¦ Datum;Zuletzt;Eröffn.;Hoch;Tief~02.02.2024;2,5;0;0;0~01.02.2024;1,5;0;0;0 ¦ carbon=1.5
            Brent.csv ¦ Date,Open,High,Low,Close,Adj Close,Volume~2024-02-01,0,0,0,1,1,null ¦ brent=1
            4169_DE-LU_hour_1.json ¦ {"series": [[1706742000000, 1], [1706745600000, null]]} ¦ price_eur_mwh=1
            410_DE_quarterhour_1.json ¦ {"series": [[1706742000000, 1], [1706742900000, 2]]} ¦ load_actual_mw=4
            a.json ¦ {"unix_seconds": [1706742000], "price": [1], "unit": "No Unit"} ¦ price_eur_mwh=1
            a.json ¦ {"unix_seconds": [1706742000], "production_types": [{"name": "Fossil brown coal / lignite", "data": [1]}, {"name": "Load", "data": [2]}]} ¦ gen_actual_fossil_brown_coal_lignite_actual_aggregated_mw=1 load_actual_mw=2
            a.json ¦ {"unix_seconds": [1706742000], "countries": [{"name": "France", "data": [1.5]}]} ¦ flow_fr_net_mw=-1500
            a.json ¦ {"utc_offset_seconds": -3600, "hourly_units": {"rain": "mm"}, "hourly": {"time": ["2024-01-31T23:00"], "rain": [1]}} ¦ rain_mm=1
            """)
    void readsWithNoOptions(String name, String text, String firstRow) {
        TimeTable table = read(
                name,
                text.replace("OLD", OLD).replace("NEW", NEW).replace("ISO", ISO).replace('~', '\n'));
        assertThat(table.timestamps().getFirst()).isEqualTo("2024-01-31T23:00:00Z");
        assertThat(table.columns().stream()
                        .map(column -> column + "=" + CsvText.number(table.values(column)[0]))
                        .collect(Collectors.joining(" ")))
                .isEqualTo(firstRow);
    }

    @Test
    void quarterHourPricesFromBeforeTheChangeAreFlaggedAsExaa() {
        String csv =
                "MTU (CET/CEST),Day-ahead Price [EUR/MWh],BZN|DE-LU\n26.03.2023 01:00,1\n26.03.2023 01:15,2\n26.03.2023 02:00,1\n26.03.2023 02:15,2\n26.03.2023 03:00,3\n";
        assertThat(standardError(() -> assertThat(read(csv).values("price")).containsExactly(1, 2, 3)))
                .contains("probably EXAA", "copy of the hour before");
    }

    @Test
    void aStrayOffsetIsMendedWithAWarning() {
        String csv =
                "time,a\n2023-09-29T02:00+02:00,1\n2023-09-29T03:00+03:00,2\n2023-09-29T04:00+03:00,3\n2023-09-29T05:00+02:00,4\n";
        assertThat(standardError(() -> assertThat(times(read(csv)))
                        .containsExactly(
                                "2023-09-29T00:00", "2023-09-29T01:00", "2023-09-29T02:00", "2023-09-29T03:00")))
                .contains("line 3", "offset jumps");
    }

    @Test
    void jsonThatDoesNotSayWhatItHoldsIsRefused() {
        assertRefused(() -> read("a.json", "{\"series\": [[1706742000000, 1]]}"), "4169_DE-LU");
        assertRefused(
                () -> read("a.json", "{\"unix_seconds\": [1706742000], \"price\": [1, 2]}"), "1 time but 2 values");
        assertRefused(() -> read("a.json", "{\"a\": 1}"), "no list of records");
    }
}
