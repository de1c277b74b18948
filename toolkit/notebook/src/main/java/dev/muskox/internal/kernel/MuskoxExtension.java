package dev.muskox.internal.kernel;

import dev.muskox.FittedModel;
import dev.muskox.Forecast;
import dev.muskox.Help;
import dev.muskox.Result;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Progress;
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
import dev.muskox.market.TimeTable;
import dev.muskox.pipeline.PipelineResult;
import dev.muskox.pipeline.PipelineStore;
import dev.muskox.pipeline.Profile;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.Html;
import dev.muskox.plot.internal.Screen;
import dev.muskox.torch.TrainedCnn;
import dev.muskox.weather.Cmip6;
import dev.muskox.weather.Era5;
import dev.muskox.weather.FieldWeather;
import dev.muskox.weather.Gfs;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.Latents;
import dev.muskox.weather.TrainingSet;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.RenderContext;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import tech.tablesaw.api.Table;
import tech.tablesaw.plotly.components.Figure;

/** JJava finds this on the class path. It imports the toolkit, and makes its values, progress and errors show inline. */
public final class MuskoxExtension implements Extension {
    @Override
    public void install(BaseKernel kernel) {
        kernel.evalRaw(String.join("\n", Imports.lines()));
        PlainErrors.install(kernel);
        CellClasses.install();
        Progress.showOn(() -> new CellProgress(kernel));
        Screen.use(chart -> kernel.display(kernel.getRenderer().render(chart)));
        draw(kernel, Chart.class, chart -> chart, _ -> List.of());
        draw(kernel, Forecast.class, Forecast::plot, Forecast::notes);
        draw(kernel, Figure.class, Figures::chart, _ -> List.of());
        show(kernel, Result.class, Result::toHtml);
        show(kernel, Help.class, Help::toHtml);
        show(kernel, Tuning.class, tuning -> Views.of(tuning.trials()));
        show(kernel, TimeTable.class, Views::of);
        show(kernel, Table.class, Views::of);
        show(kernel, Quality.class, quality -> Views.of(quality.toTable()) + Html.paragraphs(quality.warnings()));
        show(kernel, Features.class, Views::of);
        show(kernel, ZarrGroup.class, StoreViews::of);
        show(kernel, ZarrArray.class, StoreViews::of);
        show(kernel, LabelledArray.class, StoreViews::of);
        show(
                kernel,
                Cmip6.class,
                catalogue -> catalogue.size() > 10_000 ? Views.ofText(catalogue) : Views.of(catalogue.toTable()));
        show(kernel, TrainingSet.class, set -> Html.preformatted(set.toString()));
        show(kernel, Profile.class, PipelineViews::of);
        show(kernel, PipelineStore.class, PipelineViews::of);
        Stream.of(
                        Era5.class,
                        Gfs.class,
                        FieldWeather.class,
                        PipelineResult.class,
                        Latents.class,
                        LatentDataset.class,
                        IssuedTable.class,
                        SameTime.class,
                        FittedModel.class,
                        TrainedCnn.class,
                        Comparison.class)
                .forEach(type -> show(kernel, type, Views::ofText));
    }

    private static <T> void show(BaseKernel kernel, Class<T> type, Function<? super T, String> html) {
        kernel.getRenderer()
                .createRegistration(type)
                .preferring(MIMEType.TEXT_HTML)
                .register((value, context) -> context.renderIfRequested(MIMEType.TEXT_HTML, () -> html.apply(value)));
    }

    private static <T> void draw(
            BaseKernel kernel, Class<T> type, Function<T, Chart> toChart, Function<T, List<String>> notes) {
        kernel.getRenderer()
                .createRegistration(type)
                .preferring(MIMEType.TEXT_HTML)
                .register((value, context) -> {
                    Chart chart = toChart.apply(value);
                    context.renderIfRequested(
                            MIMEType.TEXT_HTML, () -> chart.toHtml() + Html.paragraphs(notes.apply(value)));
                    addImage(chart, context);
                    if (value instanceof Figure) {
                        // Its own text is a page of JavaScript.
                        context.getOutputContainer().putData("text/plain", chart.toString());
                    }
                });
    }

    /** For viewers that take no HTML. */
    private static void addImage(Chart chart, RenderContext context) {
        try {
            context.getOutputContainer()
                    .putData("image/png", Base64.getEncoder().encodeToString(chart.toPng(1)));
        } catch (MuskoxException noFont) {
            context.getOutputContainer().putData("image/svg+xml", chart.toSvg());
        }
    }
}
