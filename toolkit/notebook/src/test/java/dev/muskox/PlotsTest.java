package dev.muskox;

import static dev.muskox.Muskox.EUROPE;
import static dev.muskox.Muskox.help;
import static dev.muskox.Muskox.latents;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.plot;
import static dev.muskox.Muskox.plotCorrelation;
import static dev.muskox.Muskox.plotDuration;
import static dev.muskox.Muskox.plotHeatMap;
import static dev.muskox.Muskox.plotHistogram;
import static dev.muskox.Muskox.plotMap;
import static dev.muskox.Muskox.plotOverview;
import static dev.muskox.Muskox.plotResidualLoad;
import static dev.muskox.Muskox.plotScatter;
import static dev.muskox.Muskox.sample;
import static dev.muskox.Muskox.variable;
import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.core.Python;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import dev.muskox.weather.LatentGrid;
import dev.muskox.weather.Latents;
import dev.muskox.weather.internal.latents.LatentField;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.api.BoxPlot;
import tech.tablesaw.plotly.api.Heatmap;
import tech.tablesaw.plotly.api.Histogram;
import tech.tablesaw.plotly.api.Histogram2D;
import tech.tablesaw.plotly.api.HorizontalBarPlot;
import tech.tablesaw.plotly.api.LinePlot;
import tech.tablesaw.plotly.api.PiePlot;
import tech.tablesaw.plotly.api.QuantilePlot;
import tech.tablesaw.plotly.api.Scatter3DPlot;
import tech.tablesaw.plotly.api.ScatterPlot;
import tech.tablesaw.plotly.api.TimeSeriesPlot;
import tech.tablesaw.plotly.api.VerticalBarPlot;
import tech.tablesaw.plotly.components.Figure;

class PlotsTest {
    private static final TimeTable MARKET = market(sample().marketFile());
    private static final Latents STATES = latents(sample().latentStore());
    private static final String WIND = "gen_actual_wind_onshore_actual_aggregated_mw";

    /** The numbers that a chart hands to its script under this name. */
    private static double[] numbers(Chart chart, String name) {
        Matcher found =
                Pattern.compile("," + name + ":(\\[[-\\[\\]\\d.,Enul+]*])").matcher(chart.toHtml());
        assertThat(found.find()).isTrue();
        return Stream.of(found.group(1)
                        .replaceAll("[\\[\\]]", "")
                        .replace("null", "NaN")
                        .split(","))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Test
    void everyOneLinerHasAnExampleInTheHelp() {
        assertThat(Stream.of(Muskox.class.getMethods())
                        .filter(method -> method.getDeclaringClass() != Object.class)
                        .map(method -> method.getName() + "("))
                .allSatisfy(call -> assertThat(help().toString()).contains(call));
        assertRefused(() -> help("zebra"), "no help on");
    }

    @Test
    void everyChartCarriesTheLabelAndItsUnit() {
        Map<Chart, String> charts = Map.of(
                plot(MARKET, "price", WIND),
                "MW",
                plotOverview(MARKET),
                "daily mean",
                plotHeatMap(MARKET, "price"),
                "EUR/MWh",
                plotDuration(MARKET, "price"),
                "EUR/MWh",
                plotResidualLoad(MARKET),
                "residual_load_actual_mw (MW)",
                plotHistogram(MARKET, "price"),
                "(EUR/MWh)",
                plotCorrelation(MARKET),
                "Pearson",
                plotMap(STATES, "2023-06-01T12:00"),
                "60°N",
                plotScatter(MARKET.toTable(), WIND, "load_actual_mw"),
                "(MW)");
        charts.forEach((chart, text) ->
                assertThat(chart.toSvg()).contains("Generated sample", text).doesNotContain("NaN ", "Infinity"));
    }

    @Test
    void theHeatMapKeepsTheWallClockThroughBothChanges() {
        Series price = MARKET.series("price");
        TimeTable clock = MARKET.with(
                "clock",
                price.map(i -> Instant.ofEpochSecond(price.start(i))
                        .atZone(MARKET.timeZone())
                        .getHour()));
        double[] autumn = IntStream.range(0, 24).asDoubleStream().toArray();
        assertThat(numbers(plotHeatMap(clock.between("2023-10-29", "2023-10-29"), "clock"), "cells"))
                .isEqualTo(autumn);
        autumn[2] = Double.NaN;
        assertThat(numbers(plotHeatMap(clock.between("2023-03-26", "2023-03-26"), "clock"), "cells"))
                .isEqualTo(autumn);
    }

    @Test
    void statisticsAreRight() {
        Table table = Table.create(
                "",
                DoubleColumn.create("a", 1, 2, 3, 4, Double.NaN),
                DoubleColumn.create("b", 1, 3, 2, 4, 9),
                DoubleColumn.create("flat", 5, 5, 5, 5, 5));
        assertThat(numbers(plotCorrelation(table), "cells")).startsWith(1, 0.8, Double.NaN, 0.8, 1);
        assertThat(plotHistogram(table, "flat").toHtml()).contains("[5.0,6.0,0.0,5.0,");
        TimeTable day = MARKET.between("2023-06-01", "2023-06-01");
        assertThat(numbers(plotDuration(day, "price"), "y"))
                .isEqualTo(DoubleStream.of(day.select("price").values("price"))
                        .filter(Double::isFinite)
                        .map(value -> -value)
                        .sorted()
                        .map(value -> -value)
                        .toArray());
    }

    @Test
    void theCorrelationMapPeaksOverGermanyOnlyOnTheRightGrid() {
        Function<Latents, double[]> peak = states -> {
            LatentField field = SelectedStates.of(states).correlation(MARKET, WIND);
            int width = field.values()[0].length;
            int cell = IntStream.range(0, width * field.values().length)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> Math.abs(field.values()[i / width][i % width])))
                    .orElseThrow();
            return new double[] {field.latitudes()[cell / width] + 5, field.longitudes()[cell % width] + 5};
        };
        Latents month = STATES.between("2023-01-01", "2023-01-10");
        assertThat(peak.apply(month))
                .containsExactly(new double[] {50, 10}, within(5.0))
                .isEqualTo(peak.apply(month.region(EUROPE)));
        assertThat(peak.apply(month.grid(new LatentGrid(false, -180))))
                .containsExactly(new double[] {-50, -170}, within(5.0));
        assertRefused(() -> plotMap(STATES, "2023-06-01T12:10"), "The nearest is at 2023-06-01T12:00");
    }

    @Test
    void aFieldAcrossTheMeridianIsInOnePieceWithNorthUp(@TempDir Path folder) {
        Python.run(folder, """
                import xarray as xr
                values = [[[1, 2], [3, 4], [5, 6]]] * 2
                xr.DataArray(values, {'time': [0, 1], 'longitude': [0, 10, 350], 'latitude': [60, 50]}, name='t').to_zarr('a.zarr')
                """);
        LabelledArray array = variable(folder.resolve("a.zarr").toString(), "t");
        Chart map = plotMap(array.index("time", 0));
        assertThat(numbers(map, "x")).containsExactly(-15, -5, 5, 15);
        assertThat(numbers(map, "cells")).containsExactly(6, 2, 4, 5, 1, 3);
        assertRefused(() -> plotMap(array), "also runs along time");
    }

    static List<Figure> figures() {
        Table table = MARKET.between("2023-06-01", "2023-06-03").resample("1h").toTable();
        table.addColumns(StringColumn.create(
                "part", IntStream.range(0, table.rowCount()).mapToObj(row -> row % 24 < 12 ? "early" : "late")));
        table.addColumns(
                StringColumn.create("day", IntStream.range(0, table.rowCount()).mapToObj(row -> "day " + row / 24)));
        String price = "price_eur_mwh";
        return List.of(
                LinePlot.create("T", table, WIND, price),
                ScatterPlot.create("T", table, WIND, price, "part"),
                TimeSeriesPlot.create("T", table, "timestamp", price),
                VerticalBarPlot.create("T", table, "part", price),
                HorizontalBarPlot.create("T", table, "part", price),
                PiePlot.create("T", table, "part", price),
                Histogram.create("T", table, price),
                Histogram2D.create("T", table, WIND, price),
                BoxPlot.create("T", table, "part", price),
                Heatmap.create("T", table, "part", "day"),
                Scatter3DPlot.create("T", table, WIND, price, price),
                QuantilePlot.create("T", table, price));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("figures")
    void jsplotFiguresAreDrawn(Figure figure) {
        assertThat(plot(figure).toSvg())
                .contains("<title>T</title>", "data-mark")
                .doesNotContain("No values", "NaN ");
    }
}
