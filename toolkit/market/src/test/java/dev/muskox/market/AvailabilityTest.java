package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.sources.MarketReader;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AvailabilityTest extends ReaderTestBase {
    private static final String RUNS = """
            timestamp,available_at,wind_gw
            2024-06-12T10:00Z,2024-06-11T07:00Z,1
            2024-06-12T11:00Z,2024-06-11T07:00Z,2
            2024-06-12T10:00Z,2024-06-11T19:00Z,3
            2024-06-12T11:00Z,2024-06-11T19:00Z,
            """;

    private TimeTable hours(String zone, String... columns) {
        String rows = IntStream.range(0, 96)
                .mapToObj(hour -> Instant.parse("2024-06-09T22:00:00Z").plusSeconds(3600L * hour) + "," + zone
                        + ("," + hour).repeat(columns.length))
                .collect(Collectors.joining("\n"));
        return read("timestamp,zone," + String.join(",", columns) + "\n" + rows);
    }

    @ParameterizedTest
    @CsvSource({
        "DE-LU,price_eur_mwh,2024-06-11T11:00",
        "PT,price_eur_mwh,2024-06-11T11:00",
        "CH,price_eur_mwh,2024-06-11T10:00",
        "CH,price_fr_eur_mwh,2024-06-11T11:00",
        "DE-LU,load_forecast_mw,2024-06-11T08:00",
        "GB,load_forecast_mw,2024-06-11T06:20",
        "FI,gen_forecast_solar_mw,2024-06-11T16:00",
        "DE-LU,load_actual_mw,2024-06-12T00:00",
        "DE-LU,flow_fr_net_mw,2024-06-12T00:00",
        "DE-LU,price_gas_eur_mwh,2024-06-12T00:00",
        "DE-LU,wind_forecast_mw,2024-06-11T16:00"
    })
    void eachColumnComesOutByItsMarketsRules(String zone, String column, String time) {
        assertThat(AsOf.versions(hours(zone, column), column)).contains("2024-06-11T22:00 " + time + " 48");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DAY_AHEAD_PRICE   | zonal_price price_day_ahead spotpriceeur da_price prix_spot precio lmp day_ahead boersenstrompreis eur_mwh
            FORECAST          | total_load_forecast forecasted_demand ampirion_load_forecast day_ahead_load prevision_consommation lastprognose
            FORECAST_ON_TRUST | wind_forecast_mw forecast_solar_day_ahead pv_wind_forecast solar_da net_load_forecast price_forecast windprognose
            ACTUAL            | total_load_actual price_actual load_forecasting intraday_price imbalance_price gas_price co2_price load temperature
            ACTUAL            | wind_forecast_error most_recent_forecast real_time_lmp solar_intraday_forecast ttf_day_ahead
            """)
    void theUsualWordsAreRecognised(Availability rule, String names) {
        assertThat(names.split(" "))
                .allSatisfy(name -> assertThat(Availability.of(name)).as(name).isEqualTo(rule));
    }

    @ParameterizedTest
    @CsvSource({
        "D-1 09:30,2024-06-11T07:30",
        "18:00 on the day before,2024-06-11T16:00",
        "d+2 0:00,2024-06-13T22:00",
        "30min before gate closure,2024-06-11T09:30",
        "0h after the period,2024-06-11T23:00",
        "1d after the day,2024-06-13T22:00",
        "with the auction,2024-06-11T11:00",
        "always,1900-01-01T00:00"
    })
    void anyColumnCanBeGivenARule(String rule, String time) {
        TimeTable table = hours("FR", "x").available("x", rule);
        assertThat(AsOf.versions(table, "x")).contains("2024-06-11T22:00 " + time + " 48");
        assertThat(Rule.parse(Rule.parse(rule).toString())).isEqualTo(Rule.parse(rule));
        assertRefused(() -> table.available("x", "soon"), "D-1 18:00");
    }

    @Test
    void aPeriodKeepsEachOfItsValues() {
        TimeTable runs = read(RUNS);
        assertThat(runs.values("wind_mw")).containsExactly(3000, 2000);
        assertThat(AsOf.versions(runs, "wind_mw"))
                .containsExactly(
                        "2024-06-12T10:00 2024-06-11T07:00 1000",
                        "2024-06-12T10:00 2024-06-11T19:00 3000",
                        "2024-06-12T11:00 2024-06-11T07:00 2000");
        assertThat(AsOf.versions(runs.resample("2h"), "wind_mw"))
                .containsExactly("2024-06-12T10:00 2024-06-11T07:00 1500", "2024-06-12T10:00 2024-06-11T19:00 2500");
        assertThat(AsOf.versions(runs.with("twice", runs.series("wind_mw").map(_ -> 7)), "twice"))
                .containsExactly("2024-06-12T10:00 2024-06-11T19:00 7", "2024-06-12T11:00 2024-06-11T07:00 7");
        assertRefused(() -> runs.available("wind_mw", "always"), "known too soon");
    }

    @Test
    void aRunThatGoesOnInLongerStepsIsInterpolated() {
        TimeTable runs = read("timestamp,available_at,x\n"
                + IntStream.range(0, 10)
                        .mapToObj(hour -> "2024-06-12T0%d:00Z,2024-06-11T07:00Z,-1\n".formatted(hour)
                                + (hour == 1 || (hour > 3 && hour % 3 != 0)
                                        ? ""
                                        : "2024-06-12T0%d:00Z,2024-06-11T19:00Z,%d\n".formatted(hour, hour)))
                        .collect(Collectors.joining()));
        assertThat(IssuedTable.of("weather", runs).shortestLead().values("x"))
                .containsExactly(new double[] {0, -1, 2, 3, 4, 5, 6, 7, 8, 9}, within(1e-9));
    }

    @Test
    void hoursCutIntoQuartersGetTimesInFilesAlone() {
        TimeTable quarters = hours("FR", "load_actual_mw").resample("15min");
        quarters.write(folder.resolve("out.csv").toString());
        assertThat(AsOf.versions(
                        MarketReader.defaults().read(folder.resolve("out.csv").toString()), "load_actual_mw"))
                .contains("2024-06-11T22:00 2024-06-12T00:00 48");
        assertThat(quarters.toCsv()).startsWith("timestamp,load_actual_mw\n");
    }

    @Test
    void availableAtMayComeFirstOnTheLocalClockAndInAnyOrder() {
        TimeTable table = read("""
                Available at;Time;Wind (GW)
                11.06.2024 21:00;12.06.2024 12:00;3
                11.06.2024 09:00;12.06.2024 13:00;2
                11.06.2024 09:00;12.06.2024 12:00;1
                """);
        assertThat(AsOf.versions(table, "wind_mw")).isEqualTo(AsOf.versions(read(RUNS), "wind_mw"));
    }

    @Test
    void eachRunTellsAutumnsRepeatedHourApart() {
        TimeTable table = read("timestamp,available_at,x\n"
                + Stream.of("01:00,%s,1", "02:00,%s,2", "02:00,%s,3", "03:00,%s,4")
                        .flatMap(row -> Stream.of("2024-10-26 09:00", "2024-10-26 21:00")
                                .map(row::formatted))
                        .map(row -> "2024-10-27 " + row + "\n")
                        .collect(Collectors.joining()));
        assertThat(table.values("x")).containsExactly(1, 2, 3, 4);
        assertThat(AsOf.versions(table, "x")).hasSize(8);
    }

    @Test
    void doubtsAboutItAreSettledLateAndAloud() {
        String start = "timestamp,available_at,x\n2024-06-12T10:00Z,";
        assertThat(standardError(() -> assertThat(AsOf.versions(read(start + "2024-06-11,1"), "x"))
                        .containsExactly("2024-06-12T10:00 2024-06-12T00:00 1")))
                .contains("end of that day", "UTC offset of its row");
        assertRefused(() -> read(RUNS + "2024-06-12T12:00Z,,5"), "line 6", "no available_at");
        assertRefused(() -> read(RUNS + "2024-06-12T10:00Z,2024-06-11T07:00Z,5"), "lines 2 and 6", "same available_at");
        assertRefused(() -> read(RUNS + "2024-06-12T12:00Z,tomorrow,5"), "line 6", "tomorrow");
        assertRefused(() -> read(RUNS.replace("available_at", "issued")), "a column named available_at");
        assertRefused(() -> read(RUNS.replace("available_at", "sun_available_at")), "which column");
    }

    @Test
    void statedTimesJoinAColumnThatHasARule() {
        TimeTable stated = read("""
                timestamp,available_at,gen_forecast_solar_mw
                2024-06-11T22:00Z,2024-06-11T09:00Z,7
                2024-06-11T22:00Z,2024-06-11T16:00Z,8
                """);
        assertThat(AsOf.versions(hours("BE", "gen_forecast_solar_mw").merge(stated), "gen_forecast_solar_mw"))
                .containsSequence(
                        "2024-06-11T22:00 2024-06-11T09:00 7",
                        "2024-06-11T22:00 2024-06-11T16:00 8",
                        "2024-06-11T23:00 2024-06-11T16:00 49");
    }

    private TimeTable everyKind() {
        TimeTable gas = read("date,gas\n2024-06-10,30\n2024-06-11,31\n2024-06-13,33");
        TimeTable coal = read("time,coal\n2024-06-10 17:00,90\n2024-06-11 17:00,91");
        return hours("FR", "price_eur_mwh", "price_ch_eur_mwh", "gen_forecast_solar_mw", "x")
                .rename("gen_forecast_solar_mw", "sun")
                .available("x", "D-2 08:00")
                .merge(gas)
                .merge(coal)
                .merge(gas.rename("gas", "hourly_gas").resample("1h"))
                .merge(read(RUNS));
    }

    @Test
    void aChangedValueIsAvailableWhenTheLastOfItsInputsIs() {
        TimeTable table = everyKind();
        assertThat(AsOf.versions(table, "hourly_gas")).contains("2024-06-11T03:00 2024-06-11T23:00 31");
        assertThat(AsOf.versions(table, "sun")).contains("2024-06-11T22:00 2024-06-11T16:00 48");
        assertThat(AsOf.versions(table.fillForward("1h"), "wind_mw"))
                .endsWith("2024-06-12T12:00 2024-06-11T20:00 2000");
        assertThat(AsOf.versions(table.rename("sun", "load_actual_mw"), "load_actual_mw"))
                .isEqualTo(AsOf.versions(table, "sun"));
        assertThat(AsOf.versions(hours("FR", "y").rename("y", "load_forecast_mw"), "load_forecast_mw"))
                .contains("2024-06-11T22:00 2024-06-11T08:00 48");
        assertThat(table.select("price").resample("1d").toCsv()).doesNotContain("available_at");
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "parquet", "Tablesaw"})
    void timesAndTheZoneSurviveWritingAndReadingBack(String format) {
        TimeTable table = everyKind();
        TimeTable again;
        if (format.equals("Tablesaw")) {
            again = MarketReader.defaults().read(table.toTable().copy());
        } else {
            table.write(folder.resolve("out." + format).toString());
            again = MarketReader.defaults().read(folder.resolve("out." + format).toString());
        }
        assertThat(again.biddingZone()).contains("FR");
        assertThat(again.columns()).isEqualTo(table.columns());
        table.columns()
                .forEach(column ->
                        assertThat(AsOf.versions(again, column)).as(column).isEqualTo(AsOf.versions(table, column)));
    }

    @Test
    void aDailyQuoteThatPandasFilledForwardWaitsForItsDaysEnd() {
        TimeTable table = read("timestamp,gas\n"
                + IntStream.range(0, 240)
                        .mapToObj(hour ->
                                Instant.parse("2024-06-09T22:00:00Z").plusSeconds(3600L * hour) + "," + hour / 24)
                        .collect(Collectors.joining("\n")));
        assertThat(AsOf.versions(table, "gas")).contains("2024-06-11T22:00 2024-06-12T23:00 2");
    }

    @Test
    void theWordForecastingInAFilesNameMakesNoForecast() {
        String plants = "time,Solar,Wind Onshore\n2024-06-01 12:00,1,2\n2024-06-01 13:00,1,2";
        assertThat(read("data_for_forecasting.csv", plants).columns()).allMatch(name -> name.startsWith("gen_actual"));
        assertThat(standardError(() -> read("wind_solar_forecast.csv", plants)))
                .contains("gen_forecast_solar_mw, going by the file's name");
        String load =
                "Start date;End date;grid load [MWh] Original resolutions\nJun 1, 2024 1:00 AM;Jun 1, 2024 2:00 AM;40,000.00";
        assertThat(read("Actual_consumption_for_forecast.csv", load).columns()).containsExactly("load_actual_mw");
        assertRefused(() -> read("load_forecasting.csv", load), "forecasts or its actuals");
    }
}
