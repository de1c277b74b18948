package dev.muskox.forecast.internal.plan;

import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.forecast.Schedule;
import java.util.Optional;

/** What a {@link Schedule} holds. The lengths are in days, and 0 is not set. */
public record ScheduleSettings(int chosenWindow, int chosenRefit, Optional<Backend> backend) {
    private static final int USUAL_WINDOW = 730;
    private static final int USUAL_REFIT = 14;

    public static ScheduleSettings of(Schedule schedule) {
        return Wrappers.unwrap(schedule);
    }

    /** With the fallback's settings where these have none. */
    public ScheduleSettings or(Schedule fallback) {
        ScheduleSettings other = of(fallback);
        return new ScheduleSettings(
                setsWindow() ? chosenWindow : other.chosenWindow,
                chosenRefit > 0 ? chosenRefit : other.chosenRefit,
                backend.or(other::backend));
    }

    public boolean setsWindow() {
        return chosenWindow > 0;
    }

    public int windowDays() {
        return setsWindow() ? chosenWindow : USUAL_WINDOW;
    }

    public int refitDays() {
        return chosenRefit > 0 ? chosenRefit : USUAL_REFIT;
    }
}
