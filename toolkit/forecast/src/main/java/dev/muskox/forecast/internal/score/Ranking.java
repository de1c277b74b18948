package dev.muskox.forecast.internal.score;

import dev.muskox.forecast.Score;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Models in order over one or several targets. Errors in EUR/MWh and in MW cannot be added, so each target's MAE is divided by
 * a reference's, and the mean of those decides. With one target that is the order of the MAE.
 */
public record Ranking(List<Target> targets) {
    /** {@code spread} is the MAE of the target's own mean. */
    public record Target(String name, List<Score> scores, double spread) {
        public static Target of(String name, List<Score> scores, double[] actual) {
            double[] known = DoubleStream.of(actual).filter(Double::isFinite).toArray();
            double mean = DoubleStream.of(known).average().orElse(0);
            return new Target(
                    name,
                    scores,
                    DoubleStream.of(known)
                            .map(value -> Math.abs(value - mean))
                            .average()
                            .orElse(0));
        }

        public Optional<Score> score(String model) {
            return scores.stream().filter(score -> score.model().equals(model)).findFirst();
        }

        /** Whether the value a week earlier is known, and so can be the reference. */
        public boolean hasNaive() {
            return scores.stream().noneMatch(score -> Double.isNaN(score.rmae()));
        }

        /** The rMAE; failing that, the MAE over the spread. NaN for a model that lacks this target. */
        public double relative(String model) {
            return score(model)
                    .map(score -> hasNaive() ? score.rmae() : score.mae() / (spread > 0 ? spread : 1))
                    .orElse(Double.NaN);
        }
    }

    /** In the order in which they were given. */
    public List<String> models() {
        return targets.stream()
                .flatMap(target -> target.scores().stream())
                .map(Score::model)
                .distinct()
                .toList();
    }

    /** A model that lacks a target comes last. */
    public List<String> bestFirst() {
        return models().stream()
                .sorted(Comparator.comparingDouble(this::criterion))
                .toList();
    }

    /** What the order goes by. */
    public double criterion(String model) {
        return targets.size() == 1
                ? targets.getFirst().score(model).map(Score::mae).orElse(Double.NaN)
                : meanRelative(model);
    }

    public double meanRelative(String model) {
        return targets.stream()
                .mapToDouble(target -> target.relative(model))
                .average()
                .orElseThrow();
    }

    public double seconds(String model) {
        return targets.stream()
                .flatMap(target -> target.score(model).stream())
                .mapToDouble(Score::seconds)
                .sum();
    }

    /** What the order of several targets means, for the reader of a leaderboard. */
    public String explanation() {
        List<String> without = targets.stream()
                .filter(target -> !target.hasNaive())
                .map(Target::name)
                .toList();
        return "Ranked by the mean of the targets' rMAE, which is the MAE over that of the value a week earlier."
                + (without.isEmpty()
                        ? ""
                        : " For " + String.join(" and ", without)
                                + " that value is unknown or exact, so the target's own mean stands in for it.");
    }
}
