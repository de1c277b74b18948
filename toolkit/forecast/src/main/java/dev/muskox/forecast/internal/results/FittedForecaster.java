package dev.muskox.forecast.internal.results;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.RowFormula;
import dev.muskox.forecast.internal.inputs.Derived;
import dev.muskox.forecast.internal.inputs.FeatureList;
import dev.muskox.forecast.internal.plan.ByTheHour;
import dev.muskox.forecast.internal.plan.ModelAdapter;
import dev.muskox.forecast.internal.plan.ModelTree;
import dev.muskox.forecast.internal.plan.Variant;
import dev.muskox.forecast.internal.saved.FittedStages;
import dev.muskox.forecast.internal.saved.ModelFile;
import dev.muskox.forecast.internal.saved.Replay;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A forecaster that has been fitted, and can be saved. */
public final class FittedForecaster {
    private final FittedStages stages;
    private final List<String> notes;
    /** Where it was loaded from. */
    private final @Nullable Path file;

    /** Gives derived features the lambdas that were passed again. */
    private final UnaryOperator<FeatureList> lambdas;

    FittedForecaster(FittedStages stages, List<String> notes, @Nullable Path file) {
        this(stages, notes, file, UnaryOperator.identity());
    }

    private FittedForecaster(
            FittedStages stages, List<String> notes, @Nullable Path file, UnaryOperator<FeatureList> lambdas) {
        this.lambdas = lambdas;
        this.stages = stages;
        this.notes = notes;
        this.file = file;
    }

    /** Each saved member is restored by the first of the models with its name. */
    public static FittedForecaster load(Path file, List<Forecaster> forecasters) {
        List<Model> models = ModelTree.models(ModelTree.of(forecasters));
        // Every window of LEAR is restored alike.
        UnaryOperator<String> family = name -> name.replaceFirst("^lear:\\d+$", "lear");
        FittedStages stages = ModelFile.read(file, (name, kind, stabilised, state) -> {
            Model model = Stream.concat(
                            models.stream().filter(given -> given.name().equals(name)), models.stream())
                    .map(given -> Variant.of(given).base())
                    .filter(given -> family.apply(given.name()).equals(family.apply(kind)))
                    .findFirst()
                    .orElseThrow(
                            () -> new MuskoxException(
                                    file + " holds a fit of " + Text.quote(kind)
                                            + ", which only that model can restore. Pass it too, as in load(file, model); cnn needs its latents."));
            return ModelAdapter.onRows(ByTheHour.restore(stabilised ? model.stabilised() : model, state));
        });
        return new FittedForecaster(stages, List.of(), file);
    }

    /** With the lambda of a derived feature, which must give the results that it gave for the fit. */
    public FittedForecaster derive(String name, RowFormula formula) {
        List<String> names = derived().toList();
        if (!names.contains(name)) {
            if (names.isEmpty()) {
                throw new MuskoxException(name() + " was fitted without derived features, so it has no use for "
                        + Text.quote(name) + ".");
            }
            throw Suggestions.unknown("derived feature in this model named", name, names);
        }
        if (stages.singles()
                .allMatch(single -> single.features().given(name, formula).isEmpty())) {
            throw new MuskoxException("This lambda gives other values for " + Text.quote(name) + " than the one that "
                    + name() + " learnt from. Pass that one, or fit the model again.");
        }
        return new FittedForecaster(
                stages,
                notes,
                file,
                list -> lambdas.apply(list.given(name, formula).orElse(list)));
    }

    private Stream<String> derived() {
        return stages.singles()
                .flatMap(single -> single.features().derived().stream())
                .map(Derived::name)
                .distinct();
    }

    /** Writes one file, atomically. */
    public void save(Path place) {
        ModelFile.write(place, stages);
    }

    public String name() {
        return stages.name();
    }

    /** Statements on the data that it learnt from, such as that it was generated. */
    public List<String> labels() {
        return stages.origin().labels();
    }

    /** The loss curve of each member that trains in epochs, for the first delivery day. */
    public Map<String, List<Loss>> losses() {
        Map<String, List<Loss>> curves = new LinkedHashMap<>();
        stages.singles()
                .forEach(single -> curves.putIfAbsent(
                        single.name(), single.predictor().predictor().losses()));
        curves.values().removeIf(List::isEmpty);
        return curves;
    }

    /** Forecasts from a day on, from newer data, with the weather tables that the fit had. Missing inputs are named. */
    public DayForecast forecast(TimeTable market, LocalDate day, List<IssuedTable> weather) {
        try {
            var replay = new Replay(stages, market, day, weather, lambdas);
            return new DayForecast(name(), day, replay.targets, replay.forecasts, replay.labels, replay.notes, notes);
        } catch (RuntimeException e) {
            if (file == null || e instanceof MuskoxException) {
                throw e;
            }
            throw ModelFile.inconsistent(file, e);
        }
    }

    @Override
    public String toString() {
        FittedStages.Stage first = stages.byHorizon().getFirst();
        long features = first.fitted()
                .singles()
                .flatMap(single -> single.used().stream())
                .distinct()
                .count();
        String summary = name() + ", fitted to " + stages.origin().target() + " before "
                + stages.origin().firstDay()
                + (stages.byHorizon().size() == 1
                        ? ""
                        : " for " + stages.byHorizon().size() + " days ahead") + ", with "
                + Text.count(features, "feature")
                + first.rule()
                        .map(rule -> " and " + Text.count(rule.levels().length, "quantile"))
                        .orElse("");
        return Stream.of(labels(), List.of(summary), notes)
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }
}
