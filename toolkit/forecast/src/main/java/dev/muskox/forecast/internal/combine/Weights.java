package dev.muskox.forecast.internal.combine;

import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import dev.muskox.forecast.internal.numbers.Linear;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An ensemble's weights: those that would have had the least absolute error lately, held near equal ones. */
public final class Weights {
    private static final int ITERATIONS = 40;
    private static final double FIRST_STEP = 16;

    /** The absolute error is smoothed near 0, over this share of its mean, so that it is differentiable. */
    private static final double ROUNDING = 0.1;

    /** Strength of the KL penalty that pulls the weights towards equal, for one day of errors. */
    private static final double CAUTION = 2;

    private final double[][] errors;
    private final double caution;
    private final double usualError;

    private Weights(double[][] errors, double days) {
        this.errors = errors;
        caution = CAUTION / Math.max(days, 1);
        usualError = DoubleStream.of(blended(equal(errors.length)))
                .map(Math::abs)
                .average()
                .orElse(0);
    }

    /** From the members' errors that were known when the day's forecast was made. The weights sum to 1. With a negative memory, the first has all. */
    public static double[] forDay(Target target, List<double[]> members, LocalDate day, int memoryDays) {
        if (memoryDays < 0) {
            return IntStream.range(0, members.size())
                    .mapToDouble(member -> member == 0 ? 1 : 0)
                    .toArray();
        }
        long issuedAt = target.issuedAt(day);
        int[] past = IntStream.range(
                        target.periods.firstRow(
                                day.minusDays(memoryDays == 0 ? 0 : memoryDays + target.periods.horizon - 1L)),
                        target.firstUnknown(day))
                .filter(row -> target.isKnown(row, issuedAt)
                        && members.stream().noneMatch(member -> Double.isNaN(member[row])))
                .toArray();
        double[][] errors = members.stream()
                .map(member -> IntStream.of(past)
                        .mapToDouble(row -> member[row] - target.firstPublished[row])
                        .toArray())
                .toArray(double[][]::new);
        return new Weights(errors, (double) past.length / target.periods.perDay).descend();
    }

    /** Mirror descent, which stays on the simplex. A step that does not help is halved. */
    private double[] descend() {
        double[] weights = equal(errors.length);
        double least = cost(weights);
        double step = FIRST_STEP;
        for (int iteration = 0; iteration < ITERATIONS && usualError > 0; iteration++) {
            double[] next = moved(weights, step);
            double cost = cost(next);
            if (cost < least) {
                weights = next;
                least = cost;
            } else {
                step /= 2;
            }
        }
        return weights;
    }

    private double[] moved(double[] weights, double step) {
        double[] signs = blended(weights);
        Arrays.setAll(signs, row -> signs[row] / rounded(signs[row]));
        double[] next = new double[weights.length];
        for (int m = 0; m < next.length; m++) {
            double slope = ArrayMath.dot(signs, errors[m], 0, signs.length) / (usualError * signs.length);
            next[m] = Math.exp(Math.clamp((Math.log(weights[m]) - step * slope) / (1 + step * caution), -100, 100));
        }
        double sum = DoubleStream.of(next).sum();
        return DoubleStream.of(next).map(weight -> weight / sum).toArray();
    }

    private double cost(double[] weights) {
        double sum = 0;
        for (double error : blended(weights)) {
            sum += rounded(error);
        }
        return sum / (usualError * errors[0].length)
                + caution
                        * DoubleStream.of(weights)
                                .map(weight -> weight * Math.log(weight))
                                .sum();
    }

    private double rounded(double error) {
        return Math.sqrt(error * error + ROUNDING * ROUNDING * usualError * usualError);
    }

    private double[] blended(double[] weights) {
        return new Linear(0, weights).predict(errors);
    }

    static double[] equal(int members) {
        double[] weights = new double[members];
        Arrays.fill(weights, 1.0 / members);
        return weights;
    }

    /** The weighted mean of the members that have a forecast for the row. */
    public static double blend(double[] weights, List<double[]> members, int row) {
        double sum = 0;
        double total = 0;
        for (int m = 0; m < weights.length; m++) {
            if (!Double.isNaN(members.get(m)[row])) {
                sum += weights[m] * members.get(m)[row];
                total += weights[m];
            }
        }
        return sum / total;
    }
}
