package dev.muskox.forecast.internal.run;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.internal.InOrder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.forecast.internal.combine.Calibration;
import dev.muskox.forecast.internal.combine.QuantileRule;
import dev.muskox.forecast.internal.combine.Weights;
import dev.muskox.forecast.internal.inputs.FeatureSet;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Shuffle;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.notes.Notes;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.TrainingWindow;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes forecasters through a run of days: models fold by fold, and whatever builds on them day by day. */
public final class Run {
    /** What a run is for. */
    public enum Purpose {
        /** Each day from the first to the last, at every horizon. */
        SCORES,
        /** The one forecast that starts with the first day, and the fits that made it. */
        ONE_FORECAST
    }

    public final FeatureSet features;
    public final Periods periods;
    public final LocalDate from;
    public final Set<String> remarks = new LinkedHashSet<>();
    public final FitCache checkpoints = new FitCache();

    private final IntFunction<Target> targets;
    private final Folds folds;
    private final Purpose purpose;
    private final List<Frame> frames;
    private final List<Shuffle> shuffles;
    private final Set<LocalDate> daysWithoutLateInputs = new TreeSet<>();

    public Run(FeatureSet features, IntFunction<Target> targets, LocalDate from, Folds folds, Purpose purpose) {
        this(features, targets, from, folds, purpose, new ArrayList<>(), List.of(Shuffle.NONE));
    }

    private Run(
            FeatureSet features,
            IntFunction<Target> targets,
            LocalDate from,
            Folds folds,
            Purpose purpose,
            List<Frame> frames,
            List<Shuffle> shuffles) {
        this.features = features;
        this.targets = targets;
        this.from = from;
        this.folds = folds;
        this.purpose = purpose;
        this.frames = frames;
        this.shuffles = shuffles;
        periods = targets.apply(1).periods;
    }

    /** Finds whatever is wrong with any model before the first is fitted. */
    public Run prepare(List<Plan> plans) {
        for (Horizons range : ranges()) {
            frame(features, range);
            plans.stream().flatMap(Plan::singles).forEach(model -> {
                Frame frame = frame(model.features(), range);
                List<TrainingWindow> windows = folds.of(model, frame, from).stream()
                        .map(Fold::training)
                        .toList();
                if (!windows.isEmpty()) {
                    Notes.leftOut(frame, windows).ifPresent(remarks::add);
                }
            });
        }
        return this;
    }

    /** A second run over the same days, in which each fit also forecasts under these shuffles. */
    public Run shuffled(List<Shuffle> more) {
        return new Run(
                features,
                targets,
                from,
                folds,
                purpose,
                frames,
                Stream.concat(Stream.of(Shuffle.NONE), more.stream()).toList());
    }

    public Target target(int horizon) {
        return targets.apply(horizon);
    }

    /** A backtest leaves out the days that are published already. */
    private List<Horizons> ranges() {
        Sources sources = features.sources();
        return sources.horizonRanges().stream()
                .filter(range ->
                        purpose != Purpose.SCORES || sources.sameTime() || range.first() >= sources.firstOpenHorizon())
                .toList();
    }

    private LocalDate lastDay(int horizon) {
        return purpose == Purpose.SCORES ? periods.lastDay : from.plusDays(horizon - 1L);
    }

    /** The periods to report, by horizon. */
    public SortedMap<Integer, int[]> rows() {
        SortedMap<Integer, int[]> rows = new TreeMap<>();
        ranges().stream()
                .flatMapToInt(Horizons::stream)
                .forEach(horizon -> rows.put(
                        horizon, periods.rows(purpose == Purpose.SCORES ? from : lastDay(horizon), lastDay(horizon))));
        return rows;
    }

    /** Ask once the forecasts are made. */
    public Notes notes(Map<Integer, int[]> reported) {
        return new Notes(List.copyOf(frames), reported, daysWithoutLateInputs);
    }

    private Frame frame(FeatureSet wanted, Horizons range) {
        return frames.stream()
                .filter(frame -> frame.range.equals(range)
                        && (frame.features.equals(wanted) || frame.features.sameAs(wanted, range)))
                .findFirst()
                .orElseGet(() -> {
                    frames.add(new Frame(wanted, range, targets));
                    return frames.getLast();
                });
    }

    /** By horizon. A first delivery day that lacks its late inputs comes from fits that never had them. */
    public SortedMap<Integer, Forecasts> forecasts(Plan plan) {
        SortedMap<Integer, Forecasts> all = new TreeMap<>();
        for (Horizons range : ranges()) {
            List<LocalDate> days = from.datesUntil(lastDay(1).plusDays(1)).toList();
            NavigableSet<LocalDate> lacking = days.stream()
                    .filter(day -> range.first() == 1
                            && plan.singles().anyMatch(model -> model.features().lacksLateColumns(day)))
                    .collect(Collectors.toCollection(TreeSet::new));
            daysWithoutLateInputs.addAll(lacking);
            if (lacking.size() == days.size()) {
                all.putAll(forecasts(plan.withoutLateColumns(), range));
                continue;
            }
            all.putAll(forecasts(plan, range));
            if (!lacking.isEmpty()) {
                Forecasts without = forecasts(plan.withoutLateColumns(), new Pass(range, plan.warmUpDays(), lacking))
                        .get(1);
                Objects.requireNonNull(all.get(1))
                        .overwrite(
                                Objects.requireNonNull(without),
                                lacking.stream()
                                        .flatMapToInt(day -> IntStream.of(periods.of(day)))
                                        .toArray());
            }
        }
        return all;
    }

    /** The plan just as it is, whatever any day lacks. */
    public Map<Integer, Forecasts> forecasts(Plan plan, Horizons range) {
        return forecasts(plan, new Pass(range, plan.warmUpDays(), new TreeSet<>()));
    }

    /**
     * One range of horizons. Every part of a forecaster has the same warm-up, so that the errors which a later stage learns from
     * are all there.
     *
     * @param only the delivery days that are needed, or empty for all
     */
    private record Pass(Horizons range, int warmUpDays, NavigableSet<LocalDate> only) {
        boolean needs(Fold fold) {
            return only.isEmpty()
                    || !only.subSet(fold.firstDay(), fold.endDay().plusDays(warmUpDays))
                            .isEmpty();
        }
    }

    private Map<Integer, Forecasts> forecasts(Plan plan, Pass pass) {
        IntFunction<Forecasts> ofHorizon = switch (plan) {
            case Plan.Single model -> fit(model, pass);
            case Plan.Blend blend -> {
                List<Map<Integer, Forecasts>> members = blend.members().stream()
                        .map(member -> forecasts(member, pass))
                        .toList();
                yield horizon -> blend(
                        blend,
                        members.stream()
                                .map(member -> Objects.requireNonNull(member.get(horizon)))
                                .toList(),
                        horizon,
                        from.minusDays(pass.warmUpDays()));
            }
            case Plan.Calibrated settings -> {
                Map<Integer, Forecasts> points = forecasts(settings.point(), pass);
                yield horizon -> calibrate(settings, Objects.requireNonNull(points.get(horizon)), horizon, pass);
            }
        };
        return pass.range().stream().boxed().collect(Collectors.toMap(horizon -> horizon, ofHorizon::apply));
    }

    private IntFunction<Forecasts> fit(Plan.Single model, Pass pass) {
        Horizons range = pass.range();
        var fits = new Fits(model.model(), frame(model.features(), range));
        boolean alone = purpose == Purpose.ONE_FORECAST && pass.warmUpDays() == 0;
        List<Fold> all =
                folds
                        .of(model, fits.frame(), alone ? from : from.minusDays(pass.warmUpDays() + range.last() - 1L))
                        .stream()
                        .filter(pass::needs)
                        .toList();
        boolean plain = purpose == Purpose.SCORES && shuffles.size() == 1;
        FitCache.ModelFits store = checkpoints.store(fits, plain);
        List<List<double[]>> byHorizon = range.stream()
                .mapToObj(_ ->
                        Stream.generate(periods::missing).limit(shuffles.size()).toList())
                .toList();
        var last = new AtomicReference<Fits.Kept>();
        String days = features.sources().horizon() == 1
                ? ""
                : range.size() == 1 ? ", day " + range.first() : ", days " + range.first() + " to " + range.last();
        try (var progress = new Progress("Fitting " + model.name() + days, all.size())) {
            BiConsumer<Fold, double[][]> place = (fold, values) -> {
                for (int s = 0; s < values.length; s++) {
                    int next = 0;
                    for (int horizon = range.first(); horizon <= range.last(); horizon++) {
                        for (int row : fold.testRows(target(horizon))) {
                            byHorizon.get(horizon - range.first()).get(s)[row] = values[s][next++];
                        }
                    }
                }
                progress.advance(1);
            };
            List<Fold> left = new ArrayList<>();
            all.forEach(fold -> store.find(fold)
                    .ifPresentOrElse(values -> place.accept(fold, new double[][] {values}), () -> left.add(fold)));
            BiConsumer<Fold, Fits.Done> keep = (fold, done) -> {
                store.keep(fold, done);
                place.accept(fold, done.forecasts());
            };
            if (plain && model.refits().backend().isPresent()) {
                InOrder.run(model.refits().backend().get(), fits, left, keep);
            } else {
                Parallel.forEach(
                        left.size(),
                        index -> keep.accept(left.get(index), fits.run(left.get(index), shuffles, fitted -> {
                            if (purpose == Purpose.ONE_FORECAST && index == left.size() - 1) {
                                last.set(fitted.get());
                            }
                        })));
            }
        }
        return horizon -> new Forecasts(
                byHorizon.get(horizon - range.first()),
                List.of(),
                Map.of(),
                Map.of(),
                Optional.ofNullable(last.get()).map(Fits.Kept::fitted),
                Stream.ofNullable(last.get())
                        .map(kept -> Objects.requireNonNull(kept.inputs().get(horizon)))
                        .toList(),
                Optional.empty());
    }

    private Forecasts blend(Plan.Blend ensemble, List<Forecasts> each, int horizon, LocalDate start) {
        List<double[]> members = each.stream().map(Forecasts::point).toList();
        List<LocalDate> days = start.datesUntil(lastDay(horizon).plusDays(1)).toList();
        List<double[]> weights = Parallel.map(
                days.size(), index -> Weights.forDay(target(horizon), members, days.get(index), ensemble.memoryDays()));
        Function<LocalDate, double[]> weightsOf =
                day -> weights.get(Math.clamp(ChronoUnit.DAYS.between(start, day), 0, days.size() - 1));
        List<double[]> blended = IntStream.range(0, shuffles.size())
                .mapToObj(s ->
                        each.stream().map(member -> member.shuffled().get(s)).toList())
                .map(forecasts -> periods.column(day -> row -> Weights.blend(weightsOf.apply(day), forecasts, row)))
                .toList();
        Map<String, double[]> byMember = new LinkedHashMap<>();
        IntStream.range(0, ensemble.memoryDays() == Plan.Blend.FIRST_ALONE ? 0 : members.size())
                .forEach(m -> byMember.put(
                        ensemble.members().get(m).name(),
                        periods.daily(day -> weightsOf.apply(day)[m])));
        List<Fitted> parts =
                each.stream().flatMap(member -> member.fitted().stream()).toList();
        Optional<Fitted> fitted = parts.isEmpty()
                ? Optional.empty()
                : Optional.of(new Fitted.Blend(ensemble.name(), parts, weights.getLast()));
        return new Forecasts(
                blended,
                members,
                byMember,
                Map.of(),
                fitted,
                each.stream().flatMap(member -> member.inputs().stream()).toList(),
                Optional.empty());
    }

    private Forecasts calibrate(Plan.Calibrated settings, Forecasts point, int horizon, Pass pass) {
        var calibration = new Calibration(
                settings.levels(), settings.regression(), target(horizon), point.point(), point.members());
        Optional<QuantileRule> rule =
                calibration.run(settings.name(), from.minusDays(pass.warmUpDays()), lastDay(horizon));
        if (rule.isEmpty() && pass.only().isEmpty()) {
            throw new MuskoxException("Too little history: the quantiles of " + settings.name() + " need its errors on "
                    + (Calibration.LEAST_DAYS + 2 * (horizon - 1))
                    + " earlier days. Choose later days, or add earlier data.");
        }
        long bare = IntStream.of(Objects.requireNonNull(rows().get(horizon)))
                .filter(row -> Double.isNaN(calibration.quantiles[0][row]) && !Double.isNaN(point.point()[row]))
                .mapToObj(periods::day)
                .filter(day -> pass.only().isEmpty() || pass.only().contains(day))
                .distinct()
                .count();
        if (bare > 0) {
            remarks.add(settings.name() + " has no quantiles on " + Text.count(bare, "day")
                    + (features.sources().horizon() > 1 ? " at horizon " + horizon : "")
                    + ", for want of earlier errors.");
        }
        Map<Double, double[]> byLevel = new TreeMap<>();
        IntStream.range(0, settings.levels().length)
                .forEach(k -> byLevel.put(settings.levels()[k], calibration.quantiles[k]));
        return point.withQuantiles(byLevel, rule);
    }
}
