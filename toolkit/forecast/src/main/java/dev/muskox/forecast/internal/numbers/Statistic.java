package dev.muskox.forecast.internal.numbers;

import dev.muskox.market.internal.numbers.Scaler;
import java.util.stream.DoubleStream;
import smile.math.MathEx;

/** What a rolling window is reduced to. */
public enum Statistic {
    MEAN,
    STD,
    MIN,
    MAX;

    public double of(double[] values) {
        return switch (this) {
            case MEAN -> MathEx.mean(values);
            case STD -> Scaler.fit(values).deviation(0);
            case MIN -> DoubleStream.of(values).min().orElseThrow();
            case MAX -> DoubleStream.of(values).max().orElseThrow();
        };
    }
}
