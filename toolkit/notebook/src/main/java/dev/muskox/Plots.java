package dev.muskox;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.internal.display.ArrayCharts;
import dev.muskox.internal.display.Columns;
import dev.muskox.internal.display.Figures;
import dev.muskox.internal.display.MapCharts;
import dev.muskox.internal.display.MarketCharts;
import dev.muskox.internal.display.ResultCharts;
import dev.muskox.internal.display.SeriesCharts;
import dev.muskox.internal.display.StatisticCharts;
import dev.muskox.internal.display.TableCharts;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import dev.muskox.torch.TrainedCnn;
import dev.muskox.weather.Latents;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.components.Figure;

/**
 * The one-liners for charts, which {@link Muskox} inherits. Times are shown in the table's zone.
 *
 * {@snippet :
 * plotHeatMap(market("entsoe_data_2023.csv"), "price_eur_mwh").save("prices.png");
 * }
 */
public sealed class Plots permits RawWeather {
    Plots() {}

    /**
     * Lines over time for the named columns, or for the first that the table shows. Each unit gets a panel.
     *
     * {@snippet :
     * plot(market, "price_eur_mwh", "load_actual_mw");
     * }
     */
    public static Chart plot(TimeTable table, String... columns) {
        return SeriesCharts.columns(table, List.of(columns));
    }

    public static Chart plot(Series series) {
        return plot(series.toTimeTable());
    }

    /**
     * The named columns of a Tablesaw table against its first: lines along hours or dates, and bars for categories. A pivot
     * or correlations become a grid of colours, and {@code describe()} box plots.
     *
     * {@snippet :
     * plot(market.groupBy("hour").mean(), "price_eur_mwh");
     * }
     */
    public static Chart plot(Table table, String... columns) {
        return TableCharts.of(table, List.of(columns));
    }

    /** A network's loss curve. */
    public static Chart plot(TrainedCnn network) {
        return ResultCharts.losses(Map.of("cnn", network.losses()), network.labels());
    }

    /** A figure of Tablesaw's jsplot, drawn without a network. */
    public static Chart plot(Figure figure) {
        return Figures.chart(figure);
    }

    /**
     * A line over time, with the range between two other columns shaded.
     *
     * {@snippet :
     * plotBand(result.quantiles("ridge"), "q50", "q10", "q90");
     * }
     */
    public static Chart plotBand(TimeTable table, String line, String lower, String upper) {
        return SeriesCharts.band(table, line, lower, upper);
    }

    /**
     * Price, load, the stack of generation, and the busiest borders, as far as the table has them.
     *
     * {@snippet :
     * plotOverview(market.between("2023-06-01", "2023-06-07"));
     * }
     */
    public static Chart plotOverview(TimeTable market) {
        return MarketCharts.overview(market);
    }

    /**
     * Days against the local time of day.
     *
     * {@snippet :
     * plotHeatMap(market, "price_eur_mwh");
     * }
     */
    public static Chart plotHeatMap(TimeTable table, String column) {
        return SeriesCharts.heatMap(table, column);
    }

    /**
     * For what share of the time each value was reached.
     *
     * {@snippet :
     * plotDuration(market, "price_eur_mwh");
     * }
     */
    public static Chart plotDuration(TimeTable table, String... columns) {
        return StatisticCharts.duration(table, List.of(columns));
    }

    /**
     * The price against load less wind and solar power: the merit order as it showed.
     *
     * {@snippet :
     * plotResidualLoad(market).save("merit-order.png");
     * }
     */
    public static Chart plotResidualLoad(TimeTable market) {
        return MarketCharts.residualLoad(market);
    }

    /**
     * How often each range of values comes.
     *
     * {@snippet :
     * plotHistogram(market, "price_eur_mwh");
     * }
     */
    public static Chart plotHistogram(TimeTable table, String column) {
        return StatisticCharts.histogram(Columns.of(table, List.of(column)));
    }

    public static Chart plotHistogram(Series series) {
        return StatisticCharts.histogram(Columns.of(series.toTimeTable(), List.of()));
    }

    public static Chart plotHistogram(Table table, String column) {
        return StatisticCharts.histogram(Columns.of(table, List.of(column)));
    }

    /**
     * At the coarser of the two columns' resolutions.
     *
     * {@snippet :
     * plotScatter(market, "load_actual_mw", "price_eur_mwh");
     * }
     */
    public static Chart plotScatter(TimeTable table, String x, String y) {
        return StatisticCharts.scatter(Columns.of(table, List.of(x, y)));
    }

    public static Chart plotScatter(Table table, String x, String y) {
        return StatisticCharts.scatter(Columns.of(table, List.of(x, y)));
    }

    /**
     * The correlation of each two of the named columns, or of all, at the coarser of the two resolutions.
     *
     * {@snippet :
     * plotCorrelation(market);
     * }
     */
    public static Chart plotCorrelation(TimeTable table, String... columns) {
        return StatisticCharts.correlation(table, columns);
    }

    public static Chart plotCorrelation(Table table, String... columns) {
        return TableCharts.isCorrelations(table)
                ? plot(table, columns)
                : StatisticCharts.correlation(Columns.of(table, List.of(columns)));
    }

    /**
     * The first selected channel and level, at a UTC time such as "2023-06-01T12:00".
     *
     * {@snippet :
     * plotMap(states.region(EUROPE), "2023-06-01T12:00");
     * }
     */
    public static Chart plotMap(Latents states, String time) {
        return MapCharts.latent(SelectedStates.of(states).field(time), "Latent value");
    }

    /** Arrays along one dimension, such as a series and its rolling mean. {@code named(...)} sets a line's name. */
    public static Chart plot(LabelledArray array, LabelledArray... more) {
        return ArrayCharts.lines(
                Stream.concat(Stream.of(array), Stream.of(more)).toList());
    }

    /** A point for each element of two arrays with the same coordinates. */
    public static Chart plotScatter(LabelledArray x, LabelledArray y) {
        return ArrayCharts.scatter(x, y);
    }

    /** A field along latitude and longitude. */
    public static Chart plotMap(LabelledArray field) {
        return MapCharts.array(field);
    }

    /**
     * How each cell correlates with a column. If the assumed grid is right, German wind power lights up over Germany.
     *
     * {@snippet :
     * plotCorrelationMap(states, market, "price_eur_mwh");
     * }
     */
    public static Chart plotCorrelationMap(Latents states, TimeTable table, String column) {
        return MapCharts.latent(SelectedStates.of(states).correlation(table, column), "Pearson's r")
                .diverging(1);
    }
}
