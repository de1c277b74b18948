package dev.muskox.forecast.internal.explain;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** For each row, a baseline and each feature's part. Together they are the forecast. */
@SuppressWarnings("ArrayRecordComponent")
public record Contributions(double[] baseline, Map<String, double[]> byFeature, Method method) {
    /** How they were found. */
    public enum Method {
        EXACT("Exact Shapley values"),
        RESCALED("Exact on the asinh scale that it is fitted on, and converted in proportion"),
        ADDED("Approximate, by adding the series one after another"),
        SAMPLED("Approximate Shapley values, from " + SampledShapley.ORDERS + " random orders of the inputs");

        public final String description;

        Method(String description) {
            this.description = description;
        }
    }

    /** Takes a row's value on a model's own scale to the target's. */
    public interface Link {
        double apply(int row, double value);
    }

    public double total(int row) {
        double sum = baseline[row];
        for (double[] values : byFeature.values()) {
            sum += values[row];
        }
        return sum;
    }

    public Contributions plus(double[] level) {
        return new Contributions(
                IntStream.range(0, baseline.length)
                        .mapToDouble(row -> baseline[row] + level[row])
                        .toArray(),
                byFeature,
                method);
    }

    public Contributions plus(String feature, double[] more) {
        Map<String, double[]> all = new LinkedHashMap<>(byFeature);
        all.merge(
                feature,
                more,
                (own, _) -> IntStream.range(0, own.length)
                        .mapToDouble(row -> own[row] + more[row])
                        .toArray());
        return new Contributions(baseline, all, method);
    }

    /** A curved link has no additive split, so each part grows by the link's mean slope from the baseline to the forecast. */
    public Contributions through(Link link) {
        double[] slopes = new double[baseline.length];
        Arrays.setAll(slopes, row -> {
            double step = Math.abs(total(row) - baseline[row]) < 1e-9 ? 1e-9 : total(row) - baseline[row];
            return (link.apply(row, baseline[row] + step) - link.apply(row, baseline[row])) / step;
        });
        Map<String, double[]> scaled = new LinkedHashMap<>();
        byFeature.forEach((name, values) -> scaled.put(
                name,
                IntStream.range(0, values.length)
                        .mapToDouble(row -> values[row] * slopes[row])
                        .toArray()));
        return new Contributions(
                IntStream.range(0, baseline.length)
                        .mapToDouble(row -> link.apply(row, baseline[row]))
                        .toArray(),
                scaled,
                method == Method.EXACT ? Method.RESCALED : method);
    }
}
