package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.internal.text.TimeText;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The features that come from the {@link MeritOrder}. */
public final class ImpliedFeatures {
    /** Follows the target's name in the name of the feature that models start from. */
    public static final String SUFFIX = "_implied";

    static final String KIND = "implied";
    /** The regression has a thousand hours to learn from. */
    private static final int MOST_DRIVERS = 48;

    private ImpliedFeatures() {}

    /** From each of these forecasts, and from the other zones'. */
    static List<Feature> of(Sources sources, List<ColumnAsOf> columns, boolean withNeighbours) {
        var neighbours = new Neighbours(sources);
        List<List<String>> drivers = Stream.concat(
                        columns.stream()
                                .filter(column -> column.is(ColumnAsOf.Trait.FORECAST)
                                        && !column.is(ColumnAsOf.Trait.DAILY)
                                        && column.parts().equals(List.of(column.name()))
                                        && !column.name().equals(sources.target())
                                        && !(withNeighbours && neighbours.summarises(column.name())))
                                .map(ColumnAsOf::parts),
                        withNeighbours ? neighbours.drivers() : Stream.empty())
                .limit(MOST_DRIVERS)
                .toList();
        if (drivers.isEmpty()
                || sources.mode() != Sources.Mode.FORECAST
                || sources.get(sources.target()).is(ColumnAsOf.Trait.DAILY)) {
            return List.of();
        }
        return Stream.of(MeritOrder.Output.values())
                .map(output -> feature(sources, drivers, output))
                .toList();
    }

    /** The recipe's detail has the output, and then how many of the columns each driver takes. */
    static Feature replay(Sources sources, FeatureList.Entry entry) {
        String[] words = entry.recipe().detail().split(" ", -1);
        Iterator<String> columns = entry.columns().iterator();
        return feature(
                sources,
                Stream.of(words)
                        .skip(1)
                        .map(size -> Stream.generate(columns::next)
                                .limit(Integer.parseInt(size))
                                .toList())
                        .toList(),
                MeritOrder.Output.valueOf(words[0]));
    }

    private static Feature feature(Sources sources, List<List<String>> parts, MeritOrder.Output output) {
        String group = sources.target() + SUFFIX;
        return new Feature(
                group + output.suffix,
                Neighbours.sum(
                        sources, group, parts.stream().flatMap(List::stream).toList()),
                output == MeritOrder.Output.VALUE || output == MeritOrder.Output.CURVE
                        ? Feature.Scale.TARGET_LEVEL
                        : Feature.Scale.TARGET_UNIT,
                new Feature.Recipe(
                        KIND,
                        0,
                        parts.stream()
                                .map(each -> " " + each.size())
                                .collect(Collectors.joining("", output.name(), ""))),
                periods -> {
                    if (periods.step > TimeText.HOUR) {
                        return periods.missing();
                    }
                    List<ColumnAsOf> drivers = parts.stream()
                            .map(each -> Neighbours.sum(sources, group, each))
                            .toList();
                    return sources.meritOrder(parts, drivers).values(output, drivers, periods);
                });
    }
}
