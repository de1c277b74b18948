package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import org.junit.jupiter.api.Test;

class FeaturesTest {
    private final Features base = Features.of(
            Tables.clock("load_actual_mw", "load_forecast_mw", "gen_forecast_solar_mw", "temperature"), "price");

    private static double[] on(String day, Features features, String name) {
        return features.toTimeTable(day, day).values(name);
    }

    @Test
    void lagsFollowTheWallClockThroughBothChanges() {
        Features lags = base.lags("1d", "24h", "1w");
        assertThat(lags.names()).containsExactly("price_eur_mwh_lag_1d", "price_eur_mwh_lag_7d");
        assertThat(on("2023-03-26", lags, "price_eur_mwh_lag_1d"))
                .hasSize(23)
                .startsWith(2500, 2501, 2503)
                .endsWith(2523);
        assertThat(on("2023-03-27", lags, "price_eur_mwh_lag_1d")).startsWith(2600, 2601, 2603, 2603);
        assertThat(on("2023-10-29", lags, "price_eur_mwh_lag_1d"))
                .hasSize(25)
                .startsWith(2800, 2801, 2802, 2802, 2803)
                .endsWith(2823);
    }

    @Test
    void whatWasNotKnownIsRefusedWithTheReason() {
        assertRefused(
                () -> base.lags("23h"), "A lag of 23h on price_eur_mwh is not known at gate closure", "1d or more");
        assertRefused(() -> base.lagsOf("load_actual_mw", "1d"), "1h after the period", "37h or more");
        assertRefused(() -> base.columns("temperature"), "temperature for the delivery day", "knownAhead");
        assertRefused(() -> base.columns("price"), "not known at gate closure");
        assertRefused(() -> base.knownAhead("price"), "is the target");
        assertRefused(() -> base.knownAhead("all").columns("load_actual_mw"), "not known at gate closure");
        assertRefused(
                () -> Features.of(Tables.clock("load_forecast_mw"), "load_forecast_mw")
                        .columns("load_forecast_mw"),
                "not known");
        assertRefused(() -> base.lagsOf("load_actul_mw", "2d"), "Did you mean load_actual_mw?");
    }

    @Test
    void windowsEndAtTheLastKnownMoment() {
        Features features = base.rolling("1d")
                .rollingOf("load_actual_mw", "3h")
                .latest("load_actual_mw")
                .lagsOf("load_actual_mw", "37h")
                .differences("2d");
        assertThat(on("2023-06-10", features, "price_eur_mwh_mean_1d")).containsOnly(911.5);
        assertThat(on("2023-06-10", features, "price_eur_mwh_std_1d")[0]).isCloseTo(Math.sqrt(50), within(1e-9));
        assertThat(on("2023-06-10", features, "load_actual_mw_min_3h")).containsOnly(908);
        assertThat(on("2023-06-10", features, "load_actual_mw_max_3h")).containsOnly(910);
        assertThat(on("2023-06-10", features, "load_actual_mw_latest")).containsOnly(910);
        assertThat(on("2023-06-10", features, "load_actual_mw_lag_37h"))
                .startsWith(811)
                .endsWith(910);
        assertThat(on("2023-06-10", features, "price_eur_mwh_lag_1d_change_2d")).containsOnly(200);
    }

    @Test
    void strictModeDropsWhatIsTakenOnTrust() {
        Features features = base.knownAhead("temperature")
                .columns("load_forecast_mw", "gen_forecast_solar_mw", "temperature")
                .residualLoad();
        assertThat(features.toString()).contains("Taken on trust: gen_forecast_solar_mw, temperature");
        assertThat(on("2023-06-10", features, "residual_load_forecast_mw")).containsOnly(0);
        assertThat(features.strict().names()).containsExactly("load_forecast_mw");
    }

    @Test
    void theCalendarIsLocalAndKnowsHolidays() {
        assertThat(on("2023-10-29", base.calendar(), "hour")).startsWith(0, 1, 2, 2, 3);
        assertThat(on("2023-10-29", base.calendar(), "weekday")).containsOnly(7);
        assertThat(on("2023-12-01", base.calendar(), "season")).containsOnly(0);
        assertThat(on("2023-04-07", base.calendar(), "holiday")).containsOnly(1);
        assertThat(on("2023-07-14", base.calendar(), "holiday")).containsOnly(0);
        assertThat(on("2023-07-14", base.holidays("FR"), "holiday")).containsOnly(1);
        assertThat(on("2023-01-06", base.holidays("DE-BY"), "holiday")).containsOnly(1);
        assertThat(base.holidays("none").names()).contains("hour_sin").doesNotContain("holiday");
        assertRefused(() -> base.holidays("DE-XX"), "state");
    }

    @Test
    void aDailyPriceIsItsLastCloseBeforeGateClosure() {
        Series gas = Tables.series(
                "2023-06-01",
                "2023-06-30",
                86_400,
                day -> day.getDayOfWeek().getValue() > 5 ? Double.NaN : day.getDayOfMonth());
        Features features = base.with(TimeTable.empty().with("gas", gas));
        assertThat(on("2023-06-08", features, "gas_latest")).containsOnly(6);
        assertThat(on("2023-06-13", features, "gas_latest")).containsOnly(9);
        assertThat(on("2023-08-01", features, "gas_latest")).containsOnly(Double.NaN);
        assertRefused(() -> features.lagsOf("gas", "37h"), "2d or more");
    }

    @Test
    void netFlowsNeedBothDirections() {
        TimeTable exports = Tables.clock("flow_fr_mw");
        assertRefused(() -> Features.of(exports, "price").netFlows(), "exports only");
        TimeTable both =
                exports.with("flow_fr_import_mw", exports.series("flow_fr_mw").map(_ -> 1000));
        assertThat(on("2023-06-10", Features.of(both, "price").netFlows(), "flow_fr_net_mw_lag_2d"))
                .startsWith(-200, -199);
    }
}
