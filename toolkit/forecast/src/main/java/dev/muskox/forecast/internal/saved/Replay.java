package dev.muskox.forecast.internal.saved;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.forecast.internal.combine.Weights;
import dev.muskox.forecast.internal.inputs.FeatureList;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.inputs.Shuffle;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.models.PointerPredictor;
import dev.muskox.forecast.internal.notes.Notes;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.run.Fitted;
import dev.muskox.forecast.internal.run.Forecasts;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One forecast by fitted stages, from newer data. */
public final class Replay {
    public final SortedMap<Integer, Forecasts> forecasts = new TreeMap<>();
    public final IntFunction<Target> targets;
    public final Notes notes;
    public final List<String> labels;

    private final FittedStages stages;
    private final TimeTable market;
    private final List<IssuedTable> weather;
    private final LocalDate day;
    private final UnaryOperator<FeatureList> lambdas;
    private final Map<List<?>, Sources> sources = new HashMap<>();
    private final Map<List<?>, Frame> frames = new LinkedHashMap<>();

    /** {@code lambdas} gives a model's derived features their code. */
    public Replay(
            FittedStages stages,
            TimeTable given,
            LocalDate day,
            List<IssuedTable> weather,
            UnaryOperator<FeatureList> lambdas) {
        this.lambdas = lambdas;
        this.stages = stages;
        this.weather = weather;
        this.day = day;
        FittedStages.Origin origin = stages.origin();
        if (day.isBefore(origin.firstDay())) {
            throw new MuskoxException(stages.name() + " learnt from the days before " + origin.firstDay()
                    + ", so it cannot forecast " + day + " without peeking.");
        }
        market = withAllColumns(given).labelled(origin.labels());
        Sources first = sources(stages.singles().findFirst().orElseThrow())
                .reaching(stages.byHorizon().size());
        labels = first.labels();
        targets = Target.byHorizon(
                first, Target.periods(first, day, day.plusDays(first.horizon() - 1L), origin.stepSeconds()));
        Periods periods = targets.apply(1).periods;
        if (!targets.apply(1).askable.get(periods.firstRow(day))) {
            throw new MuskoxException("A forecast for " + day + " needs " + origin.target()
                    + " in the week before, but there is none. It has " + market.series(origin.target()) + ".");
        }
        boolean lacking = stages.withoutLateInputs().isPresent()
                && stages.byHorizon()
                        .getFirst()
                        .fitted()
                        .singles()
                        .anyMatch(single -> frame(single).features.lacksLateColumns(day));
        Map<Integer, int[]> rows = new TreeMap<>();
        for (int horizon = 1; horizon <= first.horizon(); horizon++) {
            rows.put(horizon, periods.of(day.plusDays(horizon - 1L)));
            forecasts.put(
                    horizon,
                    forecast(
                            horizon == 1 && lacking
                                    ? stages.withoutLateInputs().orElseThrow()
                                    : stages.byHorizon().get(horizon - 1),
                            horizon));
        }
        notes = new Notes(List.copyOf(frames.values()), rows, lacking ? Set.of(day) : Set.of());
    }

    /** Late inputs may be left out altogether. */
    private TimeTable withAllColumns(TimeTable given) {
        FittedStages.Origin origin = stages.origin();
        // Portals give Germany's prices for DE-LU, but its load for DE.
        UnaryOperator<String> plain = code -> code.replace("DE-LU", "DE");
        if (origin.biddingZone().isPresent()
                && given.biddingZone().isPresent()
                && !origin.biddingZone().map(plain).equals(given.biddingZone().map(plain))) {
            Warnings.warn(stages.name() + " learnt from "
                    + Text.printable(origin.biddingZone().get()) + ", but this table is of "
                    + Text.printable(given.biddingZone().get()) + ".");
        }
        TimeTable table = given;
        Set<String> absent = new LinkedHashSet<>(given.has(origin.target()) ? Set.of() : Set.of(origin.target()));
        for (Fitted.Single single : stages.singles().toList()) {
            for (String column :
                    single.features().columns().filter(name -> !given.has(name)).toList()) {
                if (stages.withoutLateInputs().isPresent() && single.features().isForecast(column)) {
                    table = table.with(column, Series.of(new long[0], new long[0], new double[0]));
                } else {
                    absent.add(column);
                }
            }
        }
        if (!absent.isEmpty()) {
            throw new MuskoxException(
                    stages.name() + " needs columns that the table lacks: " + String.join(", ", absent) + ".");
        }
        return table;
    }

    private Sources sources(Fitted.Single single) {
        FeatureList list = single.features();
        return sources.computeIfAbsent(
                List.of(list.terms(), list.weather(), list.knownAhead()),
                _ -> list.sources(
                        market,
                        stages.origin().target(),
                        Stream.concat(
                                        weather.stream(),
                                        PointerPredictor.of(single.predictor().predictor()).stream())
                                .toList()));
    }

    private Frame frame(Fitted.Single single) {
        return frames.computeIfAbsent(
                List.of(single.features(), single.range()),
                _ -> new Frame(lambdas.apply(single.features()).on(sources(single)), single.range(), targets));
    }

    private Forecasts forecast(FittedStages.Stage stage, int horizon) {
        Target target = targets.apply(horizon);
        int[] rows = target.periods.of(day.plusDays(horizon - 1L));
        List<Rows> inputs = stage.fitted()
                .singles()
                .map(single -> frame(single).view(single.axes()).toForecast(rows, horizon, single.used(), Shuffle.NONE))
                .toList();
        Iterator<Rows> next = inputs.iterator();
        List<double[]> members = members(stage.fitted(), next);
        double[] point = point(stage.fitted(), members, next);
        Map<Double, double[]> quantiles = new TreeMap<>();
        stage.rule().ifPresent(rule -> {
            for (int row : rows) {
                double[] values = rule.apply(target, point, members, row);
                for (int k = 0; k < values.length; k++) {
                    quantiles.computeIfAbsent(rule.levels()[k], _ -> target.periods.missing())[row] = values[k];
                }
            }
        });
        return new Forecasts(
                List.of(point), members, Map.of(), quantiles, Optional.of(stage.fitted()), inputs, stage.rule());
    }

    private List<double[]> members(Fitted fitted, Iterator<Rows> inputs) {
        return fitted instanceof Fitted.Blend blend
                ? blend.parts().stream()
                        .map(part -> point(part, members(part, inputs), inputs))
                        .toList()
                : List.of();
    }

    private double[] point(Fitted fitted, List<double[]> members, Iterator<Rows> inputs) {
        Periods periods = targets.apply(1).periods;
        return switch (fitted) {
            case Fitted.Blend blend -> periods.column(_ -> row -> Weights.blend(blend.weights(), members, row));
            case Fitted.Single single -> {
                Rows rows = inputs.next();
                double[] values = periods.missing();
                System.arraycopy(
                        single.predictor().predict(single.name(), rows),
                        0,
                        values,
                        rows.indices()[0],
                        rows.indices().length);
                yield values;
            }
        };
    }
}
