package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.sources.MarketReader;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the verbs do that pandas has no word for: resolutions and availability. tests/test_tables.py checks their values. */
class TableVerbsTest extends ReaderTestBase {
    private static final String PRICE = "price_eur_mwh";
    private static final String LOAD = "load_forecast_mw";
    private static final String SOLAR = "gen_forecast_solar_mw";

    private TimeTable twoHours() {
        return read("""
                timestamp,price_eur_mwh,load_forecast_mw,gen_forecast_solar_mw,load_actual_mw
                2024-06-12T10:00Z,-5,50,20,51
                2024-06-12T11:00Z,300,60,0,62
                """);
    }

    private static String firstVersion(TimeTable table, String column) {
        return AsOf.versions(table, column).getFirst();
    }

    @Test
    void aDerivedColumnWaitsForItsLastInput() {
        TimeTable table = twoHours()
                .derive("double_load", r -> 2 * r.get(LOAD))
                .derive("residual", r -> r.get(LOAD) - r.get(SOLAR))
                .derive("error_forecast_mw", r -> r.get("load_actual_mw") - r.get(LOAD));
        assertThat(firstVersion(table, "double_load")).isEqualTo("2024-06-12T10:00 2024-06-11T08:00 100");
        assertThat(firstVersion(table, "residual")).isEqualTo("2024-06-12T10:00 2024-06-11T16:00 30");
        assertThat(firstVersion(table, "error_forecast_mw")).isEqualTo("2024-06-12T10:00 2024-06-12T12:00 1");
    }

    @Test
    void aColumnThatIsReadInOneRowCountsInAll() {
        TimeTable table = twoHours().derive("either", r -> r.get(LOAD) > 55 ? r.get("load_actual_mw") : 0);
        assertThat(firstVersion(table, "either")).isEqualTo("2024-06-12T10:00 2024-06-12T12:00 0");
    }

    @Test
    void availabilitySurvivesSelectionRenamingAndAFile() {
        TimeTable table = twoHours()
                .derive("residual", r -> r.get(LOAD) - r.get(SOLAR))
                .where(r -> r.get(PRICE) > 0)
                .rename("residual", "rest");
        table.write(folder.resolve("rest.csv").toString());
        assertThat(AsOf.versions(
                        MarketReader.defaults().read(folder.resolve("rest.csv").toString()), "rest"))
                .containsExactly("2024-06-12T11:00 2024-06-11T16:00 60");
    }

    @Test
    void aPriceUnderAnotherNameStillComesWithTheAuction() {
        TimeTable table = twoHours();
        table = table.with("capped_forecast", table.series(PRICE).mapValues(p -> Math.min(p, 200)));
        assertThat(table.values("capped_forecast")).containsExactly(-5, 200);
        assertThat(firstVersion(table, "capped_forecast")).isEqualTo(firstVersion(table, PRICE));
    }

    @Test
    void eachRunOfAForecastIsDerivedOnItsOwn() {
        TimeTable runs = read("""
                timestamp,available_at,wind
                2024-06-12T10:00Z,2024-06-10T06:00Z,2
                2024-06-12T10:00Z,2024-06-11T06:00Z,3
                2024-06-12T11:00Z,2024-06-11T06:00Z,4
                """);
        assertThat(AsOf.versions(runs.derive("cube", r -> Math.pow(r.get("wind"), 3)), "cube"))
                .containsExactly(
                        "2024-06-12T10:00 2024-06-10T06:00 8",
                        "2024-06-12T10:00 2024-06-11T06:00 27",
                        "2024-06-12T11:00 2024-06-11T06:00 64");
    }

    @Test
    void aMonthIsAvailableWhenItIsOver() {
        for (String month : List.of("1M", "1mo", "MS")) {
            assertThat(AsOf.versions(twoHours().resample(month), "load_actual_mw"))
                    .containsExactly("2024-05-31T22:00 2024-06-30T23:00 56.5");
        }
        assertThat(twoHours().resample("1M").labels())
                .singleElement()
                .asString()
                .contains("month with gaps");
        assertRefused(() -> twoHours().resample("15M"), "Capital M is a month", "15min");
    }

    @Test
    void anHourlyValueHoldsInItsQuarters() {
        var text = new StringBuilder("timestamp,price_eur_mwh,load_actual_mw\n");
        for (int quarter = 0; quarter < 96; quarter++) {
            text.append(Instant.parse("2024-06-11T22:00:00Z").plusSeconds(900L * quarter))
                    .append(",")
                    .append(quarter % 4 == 0 ? quarter / 4 - 1 : "")
                    .append(",")
                    .append(quarter)
                    .append("\n");
        }
        TimeTable table = read(text.toString());
        assertThat(table.where(r -> r.get(PRICE) < 0).values("load_actual_mw")).containsExactly(0, 1, 2, 3);
        assertThat(table.derive("twice", r -> 2 * r.get(PRICE)).series("twice").step())
                .isEqualTo(3600);
        assertThat(table.derive("cost", r -> r.get(PRICE) * r.get("load_actual_mw"))
                        .series("cost")
                        .size())
                .isEqualTo(96);
    }

    @Test
    void anEmptySelectionSaysWhatTheTableCovers() {
        for (TimeTable empty :
                List.of(twoHours().between("2023", "2023"), twoHours().where(r -> r.get(PRICE) > 999))) {
            assertThat(empty.toString()).contains("covers 2024-06-12 12:00+02:00 to 2024-06-12 13:00+02:00");
        }
    }

    @Test
    void mistakesGetAdvice() {
        assertRefused(() -> twoHours().where(r -> r.get("load_forcast_mw") > 0), "Did you mean load_forecast_mw");
        assertRefused(() -> twoHours().groupBy("mnth"), "Did you mean month");
        assertRefused(() -> twoHours().groupBy("hour").pivot(PRICE), "two keys");
    }

    @Test
    void aPatternReadsTheFilesThatMatch() {
        file("a_Hour.csv", "timestamp,a\n2024-06-12T10:00Z,1\n2024-06-12T11:00Z,1\n");
        file("b [1].csv", "timestamp,b\n2024-06-12T10:00Z,2\n2024-06-12T11:00Z,2\n");
        file("c_Hour.csv", "timestamp,c\n2024-06-12T10:00Z,3\n2024-06-12T11:00Z,3\n");
        assertThat(MarketReader.defaults().read(folder + "/*_Hour.csv").columns())
                .containsExactly("a", "c");
        assertThat(MarketReader.defaults().read(folder + "/b [1].csv").columns())
                .containsExactly("b");
        assertRefused(
                () -> MarketReader.defaults().read(folder + "/*_Day.csv"), "No market file matches", "a_Hour.csv");
    }
}
