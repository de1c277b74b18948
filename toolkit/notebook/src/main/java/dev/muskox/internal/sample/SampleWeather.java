package dev.muskox.internal.sample;

import java.time.Instant;
import java.util.SplittableRandom;

/** Invented hourly weather for Germany in 2023: seasons, days, and spells that last a few days. */
public final class SampleWeather {
    /** Midnight in Berlin on 1 January. */
    static final long START = Instant.parse("2022-12-31T23:00:00Z").getEpochSecond();

    static final int HOURS = 365 * 24;

    /** Shares of capacity, from 0 to 1. */
    final double[] wind = new double[HOURS];

    final double[] sun = new double[HOURS];
    final double[] celsius = new double[HOURS];

    public SampleWeather() {
        var random = new SplittableRandom(2023);
        double[] storms = spells(random, 30);
        double[] clouds = spells(random, 20);
        double[] warmth = spells(random, 120);
        for (int hour = 0; hour < HOURS; hour++) {
            double winter = Math.cos(2 * Math.PI * (hour / 24.0 + 10) / 365);
            double daylight = -Math.cos(2 * Math.PI * (hour % 24 + 0.5) / 24);
            wind[hour] = 1 / (1 + Math.exp(1.1 - 0.5 * winter - 1.1 * storms[hour]));
            sun[hour] = Math.max(0, 0.6 * daylight - 0.3 * winter) / (1 + Math.exp(-0.6 - clouds[hour]));
            celsius[hour] = 10 - 9 * winter + 3 * daylight + 3.5 * warmth[hour];
        }
    }

    /** Noise with a variance of 1 that forgets its past over about this many hours. */
    static double[] spells(SplittableRandom random, double hours) {
        double memory = Math.exp(-1 / hours);
        double[] values = new double[HOURS];
        for (int hour = 1; hour < HOURS; hour++) {
            values[hour] = memory * values[hour - 1] + Math.sqrt(1 - memory * memory) * random.nextGaussian();
        }
        return values;
    }
}
