package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.models.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One draw of settings in a {@link Search}. A setting's value depends only on the seed, the trial and its name.
 *
 * {@snippet :
 * search(data, "2023-03", "2023-04").run(trial -> boosted().leaves(trial.integer("leaves", 8, 128)).learningRate(trial.logarithmic("rate", 0.01, 0.2)));
 * }
 */
public final class Trial {
    final Map<String, Object> settings = new LinkedHashMap<>();
    private final long seed;
    private final int index;
    private final int trials;

    Trial(long seed, int index, int trials) {
        this.seed = seed;
        this.index = index;
        this.trials = trials;
    }

    /** Both ends are included. */
    public int integer(String name, int least, int most) {
        requireRange(name, least, most);
        return record(name, (int) (least + (long) (share(name) * ((double) most - least + 1))));
    }

    public double uniform(String name, double least, double most) {
        requireRange(name, least, most);
        return record(name, least + share(name) * (most - least));
    }

    /** Uniform in the logarithm, for rates and penalties. */
    public double logarithmic(String name, double least, double most) {
        requireRange(name, Settings.positive(least, "least " + name), most);
        return record(name, least * Math.pow(most / least, share(name)));
    }

    public <T> T choice(String name, List<T> options) {
        requireRange(name, 1, options.size());
        return record(name, options.get((int) (share(name) * options.size())));
    }

    /** A Latin hypercube: over all trials, each setting visits each equal part of its range once. */
    private double share(String name) {
        var random = new SplittableRandom(new SplittableRandom(seed).nextLong() + name.hashCode());
        List<Integer> parts = new ArrayList<>(IntStream.range(0, trials).boxed().toList());
        Collections.shuffle(parts, random);
        return (parts.get(index) + random.doubles(trials).toArray()[index]) / trials;
    }

    private <T> T record(String name, T value) {
        settings.put(name, Objects.requireNonNull(value));
        return value;
    }

    private static void requireRange(String name, double least, double most) {
        if (!(least <= most && Double.isFinite(most - least))) {
            throw new MuskoxException("The setting " + Text.quote(name) + " has no values to choose from.");
        }
    }
}
