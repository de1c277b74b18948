package dev.muskox.torch.internal.chronos;

import dev.muskox.forecast.internal.models.Asinh;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Chronos-2 sees each series as the asinh of its standard score, by the mean and the spread of its own past. */
record Scaling(double mean, double spread) {
    private static final double LEAST_SPREAD = 1e-5;

    static Scaling of(float[] series, int past) {
        double[] known = IntStream.range(0, past)
                .mapToDouble(i -> series[i])
                .filter(value -> !Double.isNaN(value))
                .toArray();
        double mean = DoubleStream.of(known).average().orElse(0);
        double spread = Math.sqrt(DoubleStream.of(known)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(1));
        return new Scaling(mean, spread == 0 ? LEAST_SPREAD : spread);
    }

    float scaled(float value) {
        return (float) Asinh.of((value - mean) / spread);
    }

    float unscaled(float value) {
        return (float) (Math.sinh(value) * spread + mean);
    }
}
