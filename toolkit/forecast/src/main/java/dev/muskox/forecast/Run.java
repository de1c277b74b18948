package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.backends.internal.InOrder;
import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Progress;
import dev.muskox.core.internal.Text;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes forecasters through a run of days: models fold by fold, and whatever builds on them day by day. */
final class Run {
    /** A model's folds from a day on. */
    interface Plan {
        List<Fold> folds(Model model, LocalDate start);

        /** Where its fits run, if not on this process's cores. */
        default Optional<Backend> backend(Model model) {
            return Optional.empty();
        }
    }

    /** What a run is for. */
    enum Purpose {
        SCORES,
        /** One day's forecast, by fits that do without the features which that day lacks. */
        ONE_DAY,
        /** The last fit itself. */
        FIT
    }

    final Target target;
    final Frame base;
    final LocalDate from;
    final Set<String> remarks = new LinkedHashSet<>();
    final Checkpoints checkpoints = new Checkpoints();

    /** The slots that any fit learnt from. */
    final BitSet trained = new BitSet();

    private final Slots slots;
    private final Plan plan;
    private final Purpose purpose;
    private final List<Frame> frames = new ArrayList<>();
    private final IdentityHashMap<Model, Frame> frameOfModel = new IdentityHashMap<>();
    private final List<Shuffle> shuffles;

    Run(Features features, Target target, LocalDate from, Plan plan, Purpose purpose) {
        this(List.of(new Frame(features, target)), from, plan, purpose, List.of(Shuffle.NONE));
    }

    /** The first frame has the user's own features. */
    private Run(List<Frame> computed, LocalDate from, Plan plan, Purpose purpose, List<Shuffle> shuffles) {
        this.from = from;
        this.plan = plan;
        this.purpose = purpose;
        this.shuffles = shuffles;
        frames.addAll(computed);
        base = computed.getFirst();
        target = base.target;
        slots = target.slots;
    }

    /** Finds whatever is wrong with any model before the first is fitted. */
    Run prepare(List<Forecaster> forecasters) {
        for (Model model : Forecasters.models(forecasters)) {
            frame(model);
            plan.folds(model, from).forEach(fold -> trained.set(fold.firstTraining(), fold.endTraining()));
            remarks.addAll(model.notes());
        }
        return this;
    }

    /** A second run over the same days, in which each fit also forecasts under these shuffles. */
    Run shuffled(List<Shuffle> more) {
        return new Run(
                frames,
                from,
                plan,
                purpose,
                Stream.concat(Stream.of(Shuffle.NONE), more.stream()).toList());
    }

    List<Frame> frames() {
        return frames;
    }

    /** The slots to report. */
    int[] rows() {
        return IntStream.range(slots.firstSlot(from), slots.size()).toArray();
    }

    Frame frame(Model model) {
        return frameOfModel.computeIfAbsent(model, _ -> {
            Features features = model.adapt(base.features);
            if (!features.target().equals(target.name)) {
                throw new MuskoxException("The model " + model.name() + " must keep the target " + target.name + ".");
            }
            return frames.stream()
                    .filter(frame -> frame.features.sameAs(features))
                    .findFirst()
                    .orElseGet(() -> {
                        frames.add(new Frame(features, target));
                        return frames.getLast();
                    });
        });
    }

    /** Every part of a forecaster starts equally early, so that the errors which a later stage learns from are all there. */
    Track track(Forecaster forecaster) {
        return track(forecaster, from.minusDays(Forecasters.warmUpDays(List.of(forecaster))));
    }

    private Track track(Forecaster forecaster, LocalDate start) {
        return switch (forecaster) {
            case Model model -> fit(model, start);
            case Ensemble ensemble -> blend(ensemble, start);
            case Quantiles quantiles -> calibrate(quantiles, start);
            case Tuned tuned -> {
                tuned.requireUnseen(from);
                yield track(tuned.chosen(), start);
            }
        };
    }

    private Track fit(Model model, LocalDate start) {
        Frame frame = frame(model);
        List<Fold> folds = plan.folds(model, start);
        Set<String> without = purpose == Purpose.ONE_DAY ? Notes.whollyMissing(frame, rows()) : Set.of();
        boolean plain = purpose == Purpose.SCORES && shuffles.size() == 1;
        Checkpoints.Shelf shelf = checkpoints.shelf(model, frame, plain);
        Optional<Backend> backend = plan.backend(model).filter(_ -> plain);
        List<double[]> forecasts =
                Stream.generate(slots::missing).limit(shuffles.size()).toList();
        var last = new AtomicReference<Part>();
        try (var progress = new Progress("Fitting " + model.name(), folds.size())) {
            BiConsumer<Fold, double[][]> place = (fold, values) -> {
                int[] rows = target.testRows(fold);
                for (int s = 0; s < values.length; s++) {
                    for (int i = 0; i < rows.length; i++) {
                        forecasts.get(s)[rows[i]] = values[s][i];
                    }
                }
                progress.advance(1);
            };
            List<Fold> left = new ArrayList<>();
            folds.forEach(fold -> shelf.find(fold)
                    .ifPresentOrElse(values -> place.accept(fold, new double[][] {values}), () -> left.add(fold)));
            BiConsumer<Fold, Fits.Done> keep = (fold, done) -> {
                shelf.keep(fold, done);
                place.accept(fold, done.forecasts());
            };
            if (backend.isPresent()) {
                InOrder.run(backend.get(), new Fits(model, frame), left, keep);
            } else {
                Parallel.forEach(
                        left.size(),
                        index -> keep.accept(
                                left.get(index), Fits.run(model, frame, left.get(index), without, shuffles, fit -> {
                                    if (purpose == Purpose.FIT && index == left.size() - 1) {
                                        Variant variant = Variant.of(model);
                                        last.set(new Part.Single(
                                                model.name(),
                                                variant.base().name(),
                                                variant.isStabilised(),
                                                FeatureList.of(frame.features),
                                                fit));
                                    }
                                })));
            }
        }
        return new Track(forecasts, List.of(), Map.of(), Map.of(), Optional.ofNullable(last.get()), Optional.empty());
    }

    private Track blend(Ensemble ensemble, LocalDate start) {
        List<Track> tracks =
                ensemble.members.stream().map(member -> track(member, start)).toList();
        List<double[]> members = tracks.stream().map(Track::point).toList();
        List<LocalDate> days = start.datesUntil(slots.lastDay.plusDays(1)).toList();
        List<double[]> weights = Parallel.map(days.size(), index -> weights(ensemble, members, days.get(index)));
        Function<LocalDate, double[]> weightsOf =
                day -> weights.get((int) Math.max(0, ChronoUnit.DAYS.between(start, day)));
        List<double[]> blended = IntStream.range(0, shuffles.size())
                .mapToObj(s ->
                        tracks.stream().map(track -> track.shuffled().get(s)).toList())
                .map(forecasts -> slots.column(day -> slot -> Weights.blend(weightsOf.apply(day), forecasts, slot)))
                .toList();
        Map<String, double[]> byMember = new LinkedHashMap<>();
        IntStream.range(0, members.size())
                .forEach(m -> byMember.put(
                        ensemble.members.get(m).name(),
                        slots.daily(day -> weightsOf.apply(day)[m])));
        List<Part> parts =
                tracks.stream().flatMap(track -> track.part().stream()).toList();
        Optional<Part> part = parts.isEmpty()
                ? Optional.empty()
                : Optional.of(new Part.Blend(ensemble.name(), parts, weights.getLast()));
        return new Track(blended, members, byMember, Map.of(), part, Optional.empty());
    }

    private double[] weights(Ensemble ensemble, List<double[]> members, LocalDate day) {
        int[] past = IntStream.range(slots.firstSlot(day.minusDays(ensemble.memoryDays)), target.firstUnknown(day))
                .filter(slot -> members.stream().noneMatch(member -> Double.isNaN(member[slot] - target.actual[slot])))
                .toArray();
        double[][] errors = members.stream()
                .map(member -> IntStream.of(past)
                        .mapToDouble(slot -> member[slot] - target.actual[slot])
                        .toArray())
                .toArray(double[][]::new);
        return Weights.learn(errors, (double) past.length / slots.periods);
    }

    private Track calibrate(Quantiles settings, LocalDate start) {
        Track point = track(settings.point, start);
        var calibration = new Calibration(settings, target, point.point(), point.members());
        Optional<QuantileRule> rule = calibration.run(start);
        if (rule.isEmpty()) {
            throw new MuskoxException("Too little history: the quantiles of " + settings.name() + " need its errors on "
                    + Calibration.LEAST_DAYS + " earlier days. Choose later days, or add earlier data.");
        }
        long bare = IntStream.of(rows())
                .filter(slot -> Double.isNaN(calibration.quantiles[0][slot]) && !Double.isNaN(point.point()[slot]))
                .mapToObj(slots::day)
                .distinct()
                .count();
        if (bare > 0) {
            remarks.add(settings.name() + " has no quantiles on " + Text.count(bare, "day")
                    + ", for want of earlier errors.");
        }
        Map<Double, double[]> byLevel = new TreeMap<>();
        IntStream.range(0, settings.levels.length)
                .forEach(k -> byLevel.put(settings.levels[k], calibration.quantiles[k]));
        return point.withQuantiles(byLevel, rule);
    }
}
