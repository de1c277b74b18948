package dev.muskox.weather.internal.grid;

import dev.muskox.arrays.ZarrGroup;
import dev.muskox.core.internal.work.Parallel;

/** Reads a store's coordinates side by side, since each costs a round trip. */
public final class Axes {
    private Axes() {}

    /** {@code others} are read meanwhile. */
    public static Points points(ZarrGroup group, Runnable... others) {
        double[][] degrees = new double[2][];
        Parallel.forEach(2 + others.length, 2 + others.length, task -> {
            if (task < 2) {
                degrees[task] =
                        group.array(task == 0 ? "latitude" : "longitude").read().toDoubles();
            } else {
                others[task - 2].run();
            }
        });
        return new Points(degrees[0], degrees[1], false);
    }
}
