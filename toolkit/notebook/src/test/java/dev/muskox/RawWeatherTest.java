package dev.muskox;

import static dev.muskox.Muskox.GERMANY;
import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.era5;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.gfs;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.plot;
import static dev.muskox.Muskox.plotMap;
import static dev.muskox.Muskox.plotScatter;
import static dev.muskox.Muskox.ridge;
import static dev.muskox.Muskox.sample;
import static dev.muskox.Muskox.variable;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.forecast.Features;
import dev.muskox.market.IssuedTable;
import org.junit.jupiter.api.Test;

class RawWeatherTest {
    private static final Features PRICES =
            features(market(sample().marketFile()), "price").calendar().lags("1d", "7d");

    private static Result with(Features data) {
        return backtest(data, "2023-04-01", "2023-04-28", ridge());
    }

    @Test
    void forecastsHelpEvenInStrictModeWhereAReanalysisIsDropped() {
        IssuedTable gfs = gfs(sample().gfsStore())
                .region(GERMANY)
                .between("2023-01-01", "2023-04-28")
                .pool();
        IssuedTable era5 = era5(sample().era5Store())
                .region(GERMANY)
                .between("2023-01-01", "2023-04-28")
                .pool();
        double without = with(PRICES).scores().getFirst().mae();

        Result forecasts = with(PRICES.with(gfs).strict());
        assertThat(forecasts.scores().getFirst().mae()).isLessThan(0.8 * without);
        assertThat(forecasts.toString()).contains("Generated").doesNotContain("on trust");
        assertThat(with(PRICES.with(era5)).toString())
                .contains("reanalysis", "era5 weather issued after gate closure (100%");
        assertThat(with(PRICES.with(era5).strict()).scores().getFirst().mae()).isEqualTo(without);
    }

    @Test
    void arraysPlotWithTheirLabel() {
        LabelledArray air = variable(sample().era5Store(), "2m_temperature");
        LabelledArray berlin = air.nearest("latitude", 52.5).nearest("longitude", 13.4);
        assertThat(plot(berlin, berlin.rollingMean("time", 720).named("monthly mean"))
                        .toSvg())
                .contains("monthly mean", "Generated");
        assertThat(plotScatter(
                                air.mean("time"),
                                variable(sample().era5Store(), "surface_pressure")
                                        .mean("time"))
                        .toSvg())
                .contains("surface_pressure against", "Generated");
        assertThat(plotMap(air.mean("time").minus(273.15)).toSvg()).contains("Generated");
        assertRefused(() -> plot(air), "plotMap");
    }
}
