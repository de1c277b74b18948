package dev.muskox.internal.sample;

import dev.muskox.arrays.internal.steps.GroupWriter;
import dev.muskox.core.internal.text.TimeText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** An invented latent store. Cells over Germany mix the sample's weather; all others hold a pattern that drifts east. */
public final class SampleLatents {
    private static final int CHANNELS = 4;
    private static final int LEVELS = 3;
    private static final int ROWS = 18;
    private static final int COLUMNS = 36;
    private static final int[] GERMAN_CELLS = {3 * COLUMNS, 3 * COLUMNS + 1, 4 * COLUMNS, 4 * COLUMNS + 1};
    /** As in the real store, some times come twice. Here the second state is issued a day and a half earlier. */
    private static final int REPEAT_EVERY = 6;

    private static final int STATES = SampleWeather.HOURS + SampleWeather.HOURS / REPEAT_EVERY;

    private SampleLatents() {}

    public static void write(Path folder, SampleWeather weather, String label) {
        var random = new SplittableRandom(11);
        double[] mix = IntStream.range(0, CHANNELS * LEVELS * 3)
                .mapToDouble(_ -> random.nextGaussian(0, 0.6))
                .toArray();
        double[] pattern = IntStream.range(0, CHANNELS * LEVELS * ROWS * COLUMNS)
                .mapToDouble(_ -> random.nextGaussian())
                .toArray();
        List<String> time = List.of("time_idx");
        var group = new GroupWriter(folder, Map.of("title", label));
        group.add(
                "latent_states_input",
                "<f2",
                List.of("time_idx", "channel", "level", "y", "x"),
                new int[] {STATES, CHANNELS, LEVELS, ROWS, COLUMNS},
                48,
                index -> state(index, weather, mix, pattern));
        group.add("timestamps", "<M8[ns]", time, new int[] {STATES}, STATES, index ->
                new double[] {1e9 * (double) (SampleWeather.START + hour(index) * TimeText.HOUR)});
        group.add(
                "leadtimes", "<f4", time, new int[] {STATES}, STATES, index -> new double[] {leadHours(index) / 12.0});
        group.add("running_mean", "<f4", List.of("channel"), new int[] {CHANNELS}, CHANNELS, _ -> new double[] {0});
        group.add("running_variance", "<f4", List.of("channel"), new int[] {CHANNELS}, CHANNELS, _ -> new double[] {1});
        group.finish();
    }

    private static int hour(int index) {
        return index < SampleWeather.HOURS ? index : (index - SampleWeather.HOURS) * REPEAT_EVERY;
    }

    private static int leadHours(int index) {
        return hour(index) % 12 + (index < SampleWeather.HOURS ? 1 : 37);
    }

    private static double[] state(int index, SampleWeather weather, double[] mix, double[] pattern) {
        int hour = hour(index);
        double[] state = new double[pattern.length];
        Arrays.setAll(state, cell -> pattern[cell - cell % COLUMNS + Math.floorMod(cell - hour / 12, COLUMNS)]);
        var random = new SplittableRandom(index);
        double[] signals = {
            (weather.wind[hour] - 0.3) / 0.2, (weather.sun[hour] - 0.12) / 0.18, (weather.celsius[hour] - 10) / 7
        };
        for (int field = 0; field < CHANNELS * LEVELS; field++) {
            double value =
                    mix[3 * field] * signals[0] + mix[3 * field + 1] * signals[1] + mix[3 * field + 2] * signals[2];
            for (int cell : GERMAN_CELLS) {
                state[field * ROWS * COLUMNS + cell] = value + random.nextGaussian(0, 0.2 + leadHours(index) / 40.0);
            }
        }
        return state;
    }
}
