package dev.muskox.internal.display;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muskox.plot.internal.plotly.Plotly;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.api.AreaPlot;
import tech.tablesaw.plotly.api.BubblePlot;
import tech.tablesaw.plotly.api.CandlestickPlot;
import tech.tablesaw.plotly.api.OHLCPlot;
import tech.tablesaw.plotly.api.ParetoPlot;
import tech.tablesaw.plotly.api.QQPlot;
import tech.tablesaw.plotly.api.TukeyMeanDifferencePlot;
import tech.tablesaw.plotly.api.ViolinPlot;
import tech.tablesaw.plotly.components.Axis;
import tech.tablesaw.plotly.components.ColorBar;
import tech.tablesaw.plotly.components.Config;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.Font;
import tech.tablesaw.plotly.components.Grid;
import tech.tablesaw.plotly.components.HoverLabel;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.components.Margin;
import tech.tablesaw.plotly.components.Marker;
import tech.tablesaw.plotly.components.TickSettings;
import tech.tablesaw.plotly.traces.AbstractTrace;
import tech.tablesaw.plotly.traces.BarTrace;
import tech.tablesaw.plotly.traces.ContourTrace;
import tech.tablesaw.plotly.traces.ScatterTrace;

class FiguresTest {
    private static final double[] X = {1, 2, 3};
    private static final double[] Y = {4, Double.NaN, 6};

    private static JsonNode json(Figure figure) throws IOException {
        return new ObjectMapper().readTree(new FigureData(figure).toJson());
    }

    @Test
    void anyTextArrivesAsItWasWritten() throws IOException {
        List<String> pieces = List.of(
                "'",
                "\"",
                "\\",
                "\n",
                "&",
                "&amp;",
                "&#39;",
                "<b>",
                "</script>",
                "<!--",
                "{",
                "}",
                ": ,",
                "$1",
                "é€",
                "a");
        var random = new SplittableRandom(1);
        for (int round = 0; round < 40; round++) {
            String text = random.ints(6, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
            JsonNode figure = json(new Figure(
                    Layout.builder(text, text, text).build(),
                    BarTrace.builder(new Object[] {text}, new double[] {1})
                            .name(text)
                            .build()));
            assertThat(List.of("/layout/title", "/layout/xaxis/title", "/data/0/name", "/data/0/x/0"))
                    .extracting(path -> figure.at(path).asText())
                    .containsOnly(
                            text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
        }
    }

    @Test
    void stylingCarriesOverAlsoUnderAGermanLocale() throws IOException {
        Font font = Font.builder().size(20).color("red").build();
        var figure = new Figure(
                Layout.builder("T")
                        .titleFont(font)
                        .paperBgColor("#eeeeee")
                        .margin(Margin.builder().left(7).build())
                        .grid(Grid.builder().rows(2).columns(1).build())
                        .xAxis(Axis.builder()
                                .domain(0, 0.5f)
                                .range(0, 9)
                                .spikes(Axis.Spikes.builder().build())
                                .tickSettings(TickSettings.builder().font(font).build())
                                .build())
                        .yAxis4(Axis.builder().title("fourth").build())
                        .build(),
                Config.builder().displayModeBar(false).build(),
                ScatterTrace.builder(X, Y)
                        .hoverLabel(HoverLabel.builder().font(font).build())
                        .marker(Marker.builder()
                                .color(X)
                                .colorBar(ColorBar.builder().outlineWidth(3).build())
                                .build())
                        .build(),
                ScatterTrace.builder(X, X)
                        .name("hidden")
                        .visible(AbstractTrace.Visibility.FALSE)
                        .build());
        Locale before = Locale.getDefault(Locale.Category.FORMAT);
        Locale.setDefault(Locale.Category.FORMAT, Locale.GERMANY);
        JsonNode json;
        try {
            json = json(figure);
        } finally {
            Locale.setDefault(Locale.Category.FORMAT, before);
        }
        assertThat(List.of(
                        "/layout/titlefont/size",
                        "/layout/paper_bgcolor",
                        "/layout/margin/l",
                        "/layout/xaxis/domain/1",
                        "/layout/yaxis4/title",
                        "/config/displayModeBar",
                        "/data/0/y/1",
                        "/data/1/visible"))
                .extracting(path -> json.at(path).asText())
                .containsExactly("20", "#eeeeee", "7", "0.5", "fourth", "false", "null", "false");
        assertThat(Figures.chart(figure).toString()).doesNotContain("hidden");
    }

    static List<Figure> figures() {
        Table table = Table.create(
                DateColumn.create("day", IntStream.range(1, 9).mapToObj(day -> LocalDate.of(2024, 1, day))),
                StringColumn.create("zone", "DE", "FR", "DE", "FR", "DE", "FR", "DE", "FR"),
                DoubleColumn.create("a", 1, 5, 2, 8, 3, 9, 4, 1e-9),
                DoubleColumn.create("b", 2, 6, 3, 9, 4, 10, 5, 1e12));
        return List.of(
                AreaPlot.create("T", table, "a", "b", "zone"),
                BubblePlot.create("T", table, "a", "b", "a"),
                CandlestickPlot.create("T", table, "day", "a", "b", "a", "b"),
                OHLCPlot.create("T", table, "day", "a", "b", "a", "b"),
                ParetoPlot.createVertical("T", table, "zone", "a"),
                QQPlot.create("T", table, "a", "b"),
                TukeyMeanDifferencePlot.create("T", "MW", table, "a", "b"),
                ViolinPlot.create("T", table, "zone", "a", true, true),
                new Figure(
                        Layout.builder("T").build(),
                        ContourTrace.builder(new Object[] {1, 2, 3}, new Object[] {1, 2}, new double[][] {X, Y})
                                .build()));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("figures")
    void eachKindHasDataAndAnImage(Figure figure) throws IOException {
        assertThat(json(figure).get("data")).hasSize(figure.getTraces().length);
        assertThat(Figures.chart(figure).toSvg())
                .contains("<title>T</title>", "data-mark")
                .doesNotContain("No values", "NaN ");
    }

    @Test
    void theImageHasTheColoursAndAPanelForASecondAxis() {
        var figure = new Figure(
                Layout.builder("T", "x", "EUR")
                        .yAxis2(Axis.builder().title("MW").build())
                        .build(),
                ScatterTrace.builder(X, Y)
                        .marker(Marker.builder().color("#123456").build())
                        .build(),
                ScatterTrace.builder(X, X).yAxis(ScatterTrace.YAxis.Y2).build());
        assertThat(Figures.chart(figure).toSvg()).contains("#123456", ">EUR<", ">MW<");
    }

    @Test
    void aColourIsNeverRunAsCode() {
        Marker marker = Marker.builder().color("red', size: alert(1), x: '").build();
        assertRefused(
                () -> Figures.chart(
                        new Figure(ScatterTrace.builder(X, Y).marker(marker).build())),
                "cannot be read");
    }

    @Test
    void onlyThePagesFirstFigureCarriesPlotly() {
        var figure = new Figure(ScatterTrace.builder(X, Y).build());
        var page = new Plotly();
        String json = new FigureData(figure).toJson();
        assertThat(page.html(json, Figures.chart(figure)).length()).isBetween(2_000_000, 4_000_000);
        assertThat(page.html(json, Figures.chart(figure)).length()).isLessThan(20_000);
    }
}
