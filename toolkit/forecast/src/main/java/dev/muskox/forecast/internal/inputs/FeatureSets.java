package dev.muskox.forecast.internal.inputs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.Features;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** What {@link Features} holds: a set for each target or zone. */
public record FeatureSets(List<FeatureSet> all) {
    public static FeatureSets of(Features features) {
        return Wrappers.unwrap(features);
    }

    public static Features features(List<FeatureSet> all) {
        return new Features(new FeatureSets(all));
    }

    public static FeatureSet only(Features features) {
        return of(features).only();
    }

    public FeatureSet only() {
        if (all.size() > 1 && hasZones()) {
            throw new MuskoxException(
                    "This takes one zone, but the features have " + all.size() + ". Choose one, as in forZone(\""
                            + all.getFirst().sources().zone().orElseThrow().code() + "\").");
        }
        if (all.size() > 1) {
            List<String> targets = new Features(this).targets();
            throw new MuskoxException("This takes one target, but the features have " + String.join(", ", targets)
                    + ". Choose one, as in forTarget(\"" + targets.getFirst() + "\").");
        }
        return all.getFirst();
    }

    public boolean hasZones() {
        return all.getFirst().sources().zone().isPresent();
    }

    public List<Features> byTarget() {
        return all.stream().map(set -> features(List.of(set))).toList();
    }

    public Features changing(UnaryOperator<FeatureSet> change) {
        return features(all.stream().map(change).toList());
    }

    public Features on(UnaryOperator<Sources> change) {
        return changing(set -> set.on(change.apply(set.sources())));
    }

    public Features with(WeatherUse use) {
        List<WeatherUse> weather = all.getFirst().sources().weather();
        if (weather.stream()
                .anyMatch(other -> other.table().name().equals(use.table().name()))) {
            throw new MuskoxException("These features have weather named "
                    + use.table().name() + " already. Tell the two apart with prefixed(\"...\").");
        }
        return on(sources -> sources.withWeather(
                Stream.concat(weather.stream(), Stream.of(use)).toList()));
    }
}
