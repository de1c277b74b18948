package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.core.internal.Text;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A forecaster that has been fitted, with its features, weights and calibration. None of them changes any more. */
@Internal
public final class FittedForecaster {
    /** {@code firstDay} is the first delivery day that it did not learn from, and {@code labels} are its data's. */
    record Origin(String target, String timeZone, long stepSeconds, String firstDay, List<String> labels) {}

    final Origin origin;
    final Part part;
    final @Nullable QuantileRule rule;
    private final List<String> notes;
    /** Where it was loaded from. */
    private @Nullable Path file;

    FittedForecaster(Origin origin, Part part, @Nullable QuantileRule rule, List<String> notes) {
        this.origin = origin;
        this.part = part;
        this.rule = rule;
        this.notes = notes;
    }

    /** Each saved member is restored by the first of the models with its name. */
    public static FittedForecaster load(Path file, List<Forecaster> models) {
        FittedForecaster loaded = ModelFile.read(file, Forecasters.models(models));
        loaded.file = file;
        return loaded;
    }

    /** Writes one file, atomically. */
    public void save(Path file) {
        ModelFile.write(file, this);
    }

    public String name() {
        return part.name();
    }

    /** Statements on the data that it learnt from, such as that it was generated. */
    public List<String> labels() {
        return origin.labels();
    }

    /** The loss curve of each member that trains in epochs. */
    public Map<String, List<Loss>> losses() {
        Map<String, List<Loss>> curves = new LinkedHashMap<>();
        part.singles()
                .forEach(single ->
                        curves.put(single.name(), single.fit().predictor().losses()));
        curves.values().removeIf(List::isEmpty);
        return curves;
    }

    /** Forecasts a day from newer data, with the weather tables that the fit had. Missing inputs are named. */
    public DayForecast forecast(TimeTable market, LocalDate day, List<IssuedTable> weather) {
        try {
            return predict(market, day, weather);
        } catch (RuntimeException e) {
            if (file == null || e instanceof MuskoxException) {
                throw e;
            }
            throw new MuskoxException(
                    file + " cannot forecast: its parts do not fit each other (" + Text.printable(e.toString())
                            + "). It may have been edited.",
                    e);
        }
    }

    private DayForecast predict(TimeTable market, LocalDate day, List<IssuedTable> weather) {
        if (day.isBefore(LocalDate.parse(origin.firstDay()))) {
            throw new MuskoxException(name() + " learnt from the days before " + origin.firstDay()
                    + ", so it cannot forecast " + day + " without peeking.");
        }
        List<String> absent = Stream.concat(
                        Stream.of(origin.target()),
                        part.singles()
                                .flatMap(single ->
                                        single.features().columns(single.fit().used())))
                .distinct()
                .filter(column -> !market.columns().contains(column))
                .toList();
        if (!absent.isEmpty()) {
            throw new MuskoxException(
                    name() + " needs columns that the table lacks: " + String.join(", ", absent) + ".");
        }
        TimeTable local = market.timeZone(ZoneId.of(origin.timeZone())).labelled(origin.labels());
        var target = new Target(
                new Sources(local, origin.target(), Set.of(), false),
                day.minusDays(Target.LEAD_IN_DAYS),
                day,
                origin.stepSeconds());
        int[] rows = target.slots.of(day);
        if (!target.askable.get(rows[0])) {
            throw new MuskoxException("A forecast for " + day + " needs " + target.name
                    + " in the week before, but there is none. It has " + local.series(target.name) + ".");
        }
        List<Frame> frames = new ArrayList<>();
        Function<Part.Single, double[]> predict = single -> {
            List<IssuedTable> tables = Stream.concat(weather.stream(), single.fit().predictor().pointers().stream())
                    .toList();
            frames.add(new Frame(
                    single.features()
                            .on(local, target.name, tables, single.fit().used()),
                    target));
            double[] values = target.slots.missing();
            System.arraycopy(
                    frames.getLast()
                            .view(single.fit().axes())
                            .predict(single.name(), single.fit(), rows, List.of(Shuffle.NONE))[0],
                    0,
                    values,
                    rows[0],
                    rows.length);
            return values;
        };
        List<double[]> members = members(part, target.slots, predict);
        double[] point = part instanceof Part.Blend blend
                ? blend(blend, members, target.slots)
                : predict.apply((Part.Single) part);
        return DayForecast.of(
                name(), frames.getFirst(), point, quantiles(target, point, members), new Notes(frames, rows), notes);
    }

    private static List<double[]> members(Part part, Slots slots, Function<Part.Single, double[]> predict) {
        return part instanceof Part.Blend whole
                ? whole.parts().stream()
                        .map(member -> switch (member) {
                            case Part.Single single -> predict.apply(single);
                            case Part.Blend blend -> blend(blend, members(blend, slots, predict), slots);
                        })
                        .toList()
                : List.of();
    }

    private static double[] blend(Part.Blend blend, List<double[]> members, Slots slots) {
        return slots.column(_ -> slot -> Weights.blend(blend.weights(), members, slot));
    }

    private Map<Double, double[]> quantiles(Target target, double[] point, List<double[]> members) {
        Map<Double, double[]> byLevel = new TreeMap<>();
        if (rule != null) {
            for (int slot : target.slots.of(target.slots.lastDay)) {
                double[] values = rule.apply(target, point, members, slot);
                for (int k = 0; k < values.length; k++) {
                    byLevel.computeIfAbsent(rule.levels()[k], _ -> target.slots.missing())[slot] = values[k];
                }
            }
        }
        return byLevel;
    }

    @Override
    public String toString() {
        long features = part.singles()
                .flatMap(single -> single.fit().used().stream())
                .distinct()
                .count();
        String summary = name() + ", fitted to " + origin.target() + " before " + origin.firstDay() + ", with "
                + Text.count(features, "feature")
                + (rule == null ? "" : " and " + Text.count(rule.levels().length, "quantile"));
        return Stream.of(labels(), List.of(summary), notes)
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }
}
