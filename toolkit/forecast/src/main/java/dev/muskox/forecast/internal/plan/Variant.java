package dev.muskox.forecast.internal.plan;

import dev.muskox.forecast.Features;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.Schedule;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A model with another name, schedule, features or scale. */
public record Variant(Model base, String name, Schedule schedule, UnaryOperator<Features> change, boolean isStabilised)
        implements Model {
    public static Variant of(Model model) {
        return model instanceof Variant variant
                ? variant
                : new Variant(model, model.name(), Schedule.DEFAULT, UnaryOperator.identity(), false);
    }

    @Override
    public Model named(String newName) {
        return new Variant(base, newName, schedule, change, isStabilised);
    }

    @Override
    public Model scheduled(Schedule newSchedule) {
        return new Variant(
                base, name, new Schedule(ScheduleSettings.of(newSchedule).or(schedule)), change, isStabilised);
    }

    @Override
    public Model using(UnaryOperator<Features> next) {
        return new Variant(base, name, schedule, features -> next.apply(change.apply(features)), isStabilised);
    }

    @Override
    public Model stabilised() {
        return new Variant(base, name, schedule, change, true);
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return isStabilised ? Stabilised.fit(base, inputs, targets) : base.fit(inputs, targets);
    }

    @Override
    public Predictor restore(byte[] state) {
        return isStabilised ? new Stabilised(base.restore(state)) : base.restore(state);
    }

    @Override
    public int minimumDays() {
        return base.minimumDays();
    }

    @Override
    public Schedule preferredSchedule() {
        return new Schedule(ScheduleSettings.of(schedule).or(base.preferredSchedule()));
    }

    @Override
    public Features adapt(Features given) {
        return base.adapt(change.apply(given));
    }

    /** The schedule and the features are left out, since a checkpoint is keyed by the rows that they give. */
    @Override
    public Optional<String> fingerprint() {
        return base.fingerprint().map(text -> text + (isStabilised ? ", stabilised" : ""));
    }

    List<Model> ownQuantiles() {
        return (base instanceof NativeModel own ? own.ownQuantiles() : List.<Model>of())
                .stream()
                        .<Model>map(level -> new Variant(level, name + " " + level, schedule, change, isStabilised))
                        .toList();
    }

    @Override
    public List<String> notes() {
        return base.notes();
    }

    @Override
    public String toString() {
        return name + " (" + base + (isStabilised ? ", stabilised" : "") + ")";
    }
}
