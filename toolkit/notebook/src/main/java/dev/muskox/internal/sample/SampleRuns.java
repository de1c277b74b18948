package dev.muskox.internal.sample;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.names.CsvText;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Invented forecasts of the sample's weather. Each run arrives six hours after it starts, and errs more with each hour. */
public final class SampleRuns {
    private static final int DELAY_HOURS = 6;
    private static final int LAST_LEAD = 8 * 24;

    private SampleRuns() {}

    public static String csv(SampleWeather weather, String label) {
        var random = new SplittableRandom(13);
        var csv = new StringBuilder(CsvText.comments(List.of(label)) + "timestamp,available_at,wind,sun,temperature\n");
        for (int run = 0; run < SampleWeather.HOURS; run += 24) {
            double[] errors = new double[3];
            for (int hour = run + DELAY_HOURS; hour < Math.min(SampleWeather.HOURS, run + LAST_LEAD); hour++) {
                double spread = (hour - run) / 1200.0;
                Arrays.setAll(errors, i -> 0.98 * errors[i] + random.nextGaussian(0, spread));
                csv.append(Text.format(
                        "%s,%s,%.3f,%.3f,%.1f\n",
                        time(hour),
                        time(run + DELAY_HOURS),
                        Math.clamp(weather.wind[hour] + 0.3 * errors[0], 0, 1),
                        Math.clamp(weather.sun[hour] * (1 + 0.4 * errors[1]), 0, 1),
                        weather.celsius[hour] + 4 * errors[2]));
            }
        }
        return csv.toString();
    }

    private static Instant time(int hour) {
        return Instant.ofEpochSecond(SampleWeather.START + hour * TimeText.HOUR);
    }
}
