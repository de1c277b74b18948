package dev.muskox.internal.kernel;

import dev.muskox.Explanation;
import dev.muskox.FittedModel;
import dev.muskox.Forecast;
import dev.muskox.Outlook;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.Comparison;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.SameTime;
import dev.muskox.forecast.Tuning;
import dev.muskox.internal.display.Figures;
import dev.muskox.internal.display.PipelineViews;
import dev.muskox.internal.display.StoreViews;
import dev.muskox.internal.display.Views;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Quality;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.pipeline.PipelineResult;
import dev.muskox.pipeline.PipelineStore;
import dev.muskox.pipeline.Profile;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.page.Html;
import dev.muskox.torch.TrainedCnn;
import dev.muskox.weather.Cmip6;
import dev.muskox.weather.Era5;
import dev.muskox.weather.FieldWeather;
import dev.muskox.weather.Gfs;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.Latents;
import dev.muskox.weather.TrainingSet;
import java.lang.reflect.Modifier;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.components.Figure;

/** How a value shows in a cell, in any kernel. A type with a public {@code String toHtml()} needs no entry here. */
final class Displays {
    static final String HTML = "text/html";
    static final String TEXT = "text/plain";

    private Displays() {}

    /** By MIME type. Where plain text is missing, the kernel adds the value's {@code toString()}. */
    static Map<String, String> of(Object value) {
        return switch (value) {
            case Chart chart -> drawn(chart, chart.toHtml());
            case Forecast forecast -> forecast(forecast.plot(), forecast.notes());
            case Outlook outlook -> drawn(outlook.plot(), outlook.toHtml());
            case Explanation explanation -> drawn(explanation.plot(), explanation.toHtml());
            case Figure figure -> figure(figure);
            case Object array when array.getClass().isArray() -> Map.of(TEXT, ArrayText.of(array));
            case Object own when hasHtml(own) -> html((String) Reflection.ask(own, "toHtml"));
            case Tuning tuning -> html(Views.of(tuning.trials()));
            case TimeTable table -> html(Views.of(table));
            case Series series -> html(Views.of(series));
            case Table table -> html(Views.of(table));
            case Quality quality -> html(Views.of(quality.toTable()) + Html.paragraphs(quality.warnings()));
            case Features features -> html(Views.of(features));
            case ZarrGroup group -> html(StoreViews.of(group));
            case ZarrArray array -> html(StoreViews.of(array));
            case LabelledArray array -> html(StoreViews.of(array));
            case Cmip6 catalogue ->
                html(catalogue.size() > 10_000 ? Views.ofText(catalogue) : Views.of(catalogue.toTable()));
            case TrainingSet set -> html(Html.preformatted(set.toString()));
            case Profile profile -> html(PipelineViews.of(profile));
            case PipelineStore store -> html(PipelineViews.of(store));
            case Era5 _, Gfs _, FieldWeather _, PipelineResult _, Latents _, LatentDataset _ ->
                html(Views.ofText(value));
            case IssuedTable _, SameTime _, FittedModel _, TrainedCnn _, Comparison _ -> html(Views.ofText(value));
            default -> Map.of();
        };
    }

    private static boolean hasHtml(Object value) {
        return Stream.of(value.getClass().getMethods())
                .anyMatch(method -> method.getName().equals("toHtml")
                        && method.getParameterCount() == 0
                        && method.getReturnType() == String.class
                        && !Modifier.isStatic(method.getModifiers()));
    }

    private static Map<String, String> html(String html) {
        return Map.of(HTML, html);
    }

    private static Map<String, String> forecast(Chart chart, List<String> notes) {
        return drawn(chart, chart.toHtml() + Html.paragraphs(notes));
    }

    private static Map<String, String> figure(Figure figure) {
        Chart chart = Figures.chart(figure);
        Map<String, String> formats = drawn(chart, Figures.html(figure, chart));
        // Its own text is a page of JavaScript.
        formats.put(TEXT, chart.toString());
        return formats;
    }

    /** The image is for viewers that take no HTML. */
    private static Map<String, String> drawn(Chart chart, String html) {
        Map<String, String> formats = new LinkedHashMap<>();
        formats.put(HTML, html);
        try {
            formats.put("image/png", Base64.getEncoder().encodeToString(chart.toPng(1)));
        } catch (MuskoxException noFont) {
            formats.put("image/svg+xml", chart.toSvg());
        }
        return formats;
    }
}
