package dev.muskox.internal.kernel;

import dev.muskox.FittedModel;
import dev.muskox.Forecast;
import dev.muskox.Result;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.core.internal.Progress;
import dev.muskox.forecast.Comparison;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.SameTime;
import dev.muskox.forecast.Tuning;
import dev.muskox.internal.display.Views;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.Html;
import dev.muskox.torch.TrainedCnn;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.Latents;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import tech.tablesaw.api.Table;

/** JJava finds this on the class path. It imports the toolkit, and makes its values and its progress show inline. */
public final class MuskoxExtension implements Extension {
    @Override
    public void install(BaseKernel kernel) {
        kernel.evalRaw(String.join("\n", Imports.LINES));
        show(kernel, Chart.class, Views::of);
        show(kernel, Forecast.class, forecast -> Views.of(forecast.plot()) + Html.paragraphs(forecast.notes()));
        show(kernel, Chart.class, MIMEType.IMAGE_SVG, Chart::toSvg);
        show(
                kernel,
                Forecast.class,
                MIMEType.IMAGE_SVG,
                forecast -> forecast.plot().toSvg());
        show(kernel, Result.class, Result::toHtml);
        show(kernel, Tuning.class, tuning -> Views.of(tuning.trials()));
        show(kernel, TimeTable.class, Views::of);
        show(kernel, Table.class, Views::of);
        Stream.of(
                        LabelledArray.class,
                        Latents.class,
                        LatentDataset.class,
                        IssuedTable.class,
                        Features.class,
                        SameTime.class,
                        FittedModel.class,
                        TrainedCnn.class,
                        Comparison.class)
                .forEach(type -> show(kernel, type, Views::ofText));
        Progress.showOn(() -> new CellProgress(kernel));
    }

    private static <T> void show(BaseKernel kernel, Class<T> type, Function<? super T, String> html) {
        show(kernel, type, MIMEType.TEXT_HTML, html);
    }

    private static <T> void show(
            BaseKernel kernel, Class<T> type, MIMEType format, Function<? super T, String> render) {
        kernel.getRenderer()
                .createRegistration(type)
                .preferring(format)
                .register((value, context) -> context.renderIfRequested(format, () -> render.apply(value)));
    }

    /** One line of the cell's output that updates in place, and is emptied at the end. */
    private static final class CellProgress implements Progress.Display {
        private final BaseKernel kernel;
        private final String id = UUID.randomUUID().toString();
        private boolean shown;

        CellProgress(BaseKernel kernel) {
            this.kernel = kernel;
        }

        @Override
        public void show(String line) {
            var data = new DisplayData(line);
            // setDisplayId returns another type in the kernel that runs than in the library that we compile against.
            data.putTransientData("display_id", id);
            if (shown) {
                kernel.getIO().display.updateDisplay(data);
            } else {
                kernel.display(data);
            }
            shown = true;
        }

        @Override
        public void clear() {
            if (shown) {
                show("");
            }
        }
    }
}
