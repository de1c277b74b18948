package dev.muskox.internal.display;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.plot.Chart;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lines and scatter plots of labelled arrays. */
public final class ArrayCharts {
    private ArrayCharts() {}

    /** Each array runs along one dimension. Times in a model's calendar are shown as years. */
    public static Chart lines(List<LabelledArray> given) {
        List<LabelledArray> arrays = given.stream().map(LabelledArray::squeeze).toList();
        for (LabelledArray array : arrays) {
            if (array.dimensions().size() != 1
                    || !array.dimensions().equals(arrays.getFirst().dimensions())) {
                throw new MuskoxException("Lines need the same one dimension, but " + array.name() + " has "
                        + array.dimensions() + ". Select or reduce first, or use plotMap.");
            }
        }
        String dimension = arrays.getFirst().dimensions().getFirst();
        boolean real = arrays.stream()
                .allMatch(array -> calendar(array).filter(CfCalendar::isReal).isPresent());
        String title =
                Text.list(arrays.stream().map(LabelledArray::name).distinct().toList(), 4);
        Chart chart = real
                ? Chart.overTime(title, ZoneOffset.UTC)
                : Chart.overNumbers(
                        title,
                        calendar(arrays.getFirst())
                                .map(each -> "year (" + each + " calendar)")
                                .orElse(dimension));
        Map<String, Integer> seen = new HashMap<>();
        for (LabelledArray array : arrays) {
            String name = seen.merge(array.name(), 1, Integer::sum) == 1
                    ? array.name()
                    : array.name() + " " + seen.get(array.name());
            double[] values = array.values().toDoubles();
            chart = real
                    ? chart.line(name, array.coordinate(dimension).instants(), values)
                    : chart.line(name, positions(array), values);
        }
        return chart.axisLabel(caption(arrays.getFirst())).labelled(labels(arrays));
    }

    private static Optional<Coordinate> axis(LabelledArray array) {
        return array.coordinates().stream()
                .filter(labels -> labels.name().equals(array.dimensions().getFirst()))
                .findFirst();
    }

    private static Optional<CfCalendar> calendar(LabelledArray array) {
        return axis(array).flatMap(Coordinate::calendar).map(CfCalendar::named);
    }

    private static double[] positions(LabelledArray array) {
        Optional<CfCalendar> calendar = calendar(array);
        if (calendar.isEmpty()) {
            return axis(array)
                    .filter(Coordinate::hasNumbers)
                    .map(Coordinate::numbers)
                    .orElseGet(() -> IntStream.range(0, array.shape()[0])
                            .asDoubleStream()
                            .toArray());
        }
        double year = (double) calendar.get().number(new CfCalendar.Day(2370, 1, 1)) / 400 * TimeText.DAY;
        return DoubleStream.of(axis(array).orElseThrow().seconds())
                .map(seconds -> 1970 + seconds / year)
                .toArray();
    }

    /** A point for each element. Dimensions are matched by name. */
    public static Chart scatter(LabelledArray x, LabelledArray y) {
        return Chart.overNumbers(y.name() + " against " + x.name(), caption(x))
                .points(
                        "",
                        x.combine(y, (first, _) -> first).values().toDoubles(),
                        x.combine(y, (_, second) -> second).values().toDoubles())
                .axisLabel(caption(y))
                .labelled(labels(List.of(x, y)));
    }

    private static String caption(LabelledArray array) {
        return array.name() + (array.attributes().get("units") instanceof String units ? " (" + units + ")" : "");
    }

    static List<String> labels(List<LabelledArray> arrays) {
        return arrays.stream()
                .flatMap(array -> Stream.ofNullable(array.attributes().get("title")))
                .map(title -> Text.shorten(title.toString(), 120))
                .distinct()
                .toList();
    }
}
