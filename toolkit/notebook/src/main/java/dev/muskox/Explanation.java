package dev.muskox;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.forecast.internal.results.Effects;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.page.Html;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Why a forecast is what it is: a baseline, and each input's effect on each period, in the target's unit. Features are grouped by
 * the column or the weather that they are made from. In a notebook it shows as a chart and a table.
 *
 * {@snippet :
 * forecast(data, "2023-12-01", boosted()).explain().byFeature().toTimeTable();
 * }
 */
public final class Explanation {
    private static final int CHARTED = 6;
    private static final int LISTED = 12;

    private final DayForecast forecast;
    private final Effects effects;
    private final TimeTable table;

    Explanation(DayForecast forecast, Effects effects, boolean grouped) {
        this.forecast = forecast;
        this.effects = effects;
        table = effects.toTimeTable(grouped);
    }

    /** The same for each single feature, such as one lag. */
    public Explanation byFeature() {
        return new Explanation(forecast, effects, false);
    }

    /** The {@code forecast}, and its parts: the {@code baseline} and a column like {@code calendar_effect} for each input, the strongest first. */
    public TimeTable toTimeTable() {
        return table;
    }

    /** What the baseline is, and for which models the effects are exact. */
    public List<String> notes() {
        return effects.notes();
    }

    /** The forecast and its baseline, above the strongest effects. */
    public Chart plot() {
        List<Instant> times = table.timestamps();
        Chart parts = Chart.overTime("", table.timeZone());
        for (var effect : strongest(CHARTED).entrySet()) {
            parts = parts.line(effect.getKey(), times, effect.getValue());
        }
        String unit = Names.unit(forecast.target());
        return Chart.overTime(forecast.title() + ", explained", table.timeZone())
                .reference("forecast", times, table.values("forecast"))
                .line(Effects.BASELINE, times, table.values(Effects.BASELINE))
                .colour("#999999")
                .axisLabel(unit)
                .labelled(table.labels())
                .above(parts.axisLabel(unit.isEmpty() ? "Effect" : "Effect, " + unit));
    }

    /** By input, with the weaker ones summed. */
    private Map<String, double[]> strongest(int count) {
        List<String> names = table.columns().stream()
                .filter(name -> name.endsWith(Effects.SUFFIX))
                .toList();
        Map<String, double[]> shown = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            shown.merge(
                    i < count || names.size() == count + 1
                            ? name.substring(0, name.length() - Effects.SUFFIX.length())
                            : names.size() - count + " others",
                    table.values(name),
                    (sum, more) -> IntStream.range(0, sum.length)
                            .mapToDouble(row -> sum[row] + more[row])
                            .toArray());
        }
        return shown;
    }

    /** The parts on average, and in the periods with the lowest and the highest forecast. */
    private List<List<String>> cells() {
        double[] point = table.values("forecast");
        List<Integer> rising = IntStream.range(0, point.length)
                .filter(row -> !Double.isNaN(point[row]))
                .boxed()
                .sorted(Comparator.comparingDouble(row -> point[row]))
                .toList();
        List<Integer> extremes = List.of(rising.getFirst(), rising.getLast());
        DateTimeFormatter local =
                DateTimeFormatter.ofPattern("EEE d MMM HH:mm", Locale.ENGLISH).withZone(table.timeZone());
        List<List<String>> cells = new ArrayList<>();
        cells.add(List.of(
                Names.unit(forecast.target()),
                "mean",
                "lowest, " + local.format(table.timestamps().get(extremes.getFirst())),
                "highest, " + local.format(table.timestamps().get(extremes.getLast()))));
        BiFunction<String, double[], Stream<String>> numbers = (pattern, values) -> Stream.concat(
                        Stream.of(rising.stream()
                                .mapToDouble(row -> values[row])
                                .average()
                                .orElseThrow()),
                        extremes.stream().map(row -> values[row]))
                .map(value -> Text.format(pattern, value));
        cells.add(Stream.concat(Stream.of(Effects.BASELINE), numbers.apply("%,.2f", table.values(Effects.BASELINE)))
                .toList());
        strongest(LISTED)
                .forEach((name, values) -> cells.add(Stream.concat(Stream.of(name), numbers.apply("%+,.2f", values))
                        .toList()));
        cells.add(Stream.concat(Stream.of("forecast"), numbers.apply("%,.2f", point))
                .toList());
        return cells;
    }

    public String toHtml() {
        return plot().toHtml() + Html.table(cells()) + Html.paragraphs(notes());
    }

    @Override
    public String toString() {
        return Stream.of(table.labels(), List.of(forecast.title() + ", explained", Text.table(cells())), notes())
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }
}
