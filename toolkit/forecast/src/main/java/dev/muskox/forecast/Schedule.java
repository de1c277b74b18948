package dev.muskox.forecast;

import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a backtest walks forward: how many days each fit learns from, and how many days it then serves. What is not set
 * is left to each model, and most take a window of 730 days, refitted every 14.
 */
public final class Schedule implements Serializable {
    /** Sets nothing. */
    public static final Schedule DEFAULT = new Schedule(0, 0, null);

    private static final int USUAL_WINDOW = 730;
    private static final int USUAL_REFIT = 14;

    // 0 is not set.
    private final int windowDays;
    private final int refitDays;
    private final transient @Nullable Backend backend;

    private Schedule(int windowDays, int refitDays, @Nullable Backend backend) {
        this.backend = backend;
        this.windowDays = windowDays;
        this.refitDays = refitDays;
    }

    /** For example "365d". A shorter history is used whole. */
    public Schedule window(String length) {
        return new Schedule(TimeText.days(length), refitDays, backend);
    }

    /** For example "1d". Between fits the inputs still move on every day. */
    public Schedule refitEvery(String interval) {
        return new Schedule(windowDays, TimeText.days(interval), backend);
    }

    /** Runs a backtest's fits on this back end, such as Spark. It changes no forecast. */
    public Schedule on(Backend chosen) {
        return new Schedule(windowDays, refitDays, chosen);
    }

    Optional<Backend> backend() {
        return Optional.ofNullable(backend);
    }

    Schedule or(Schedule fallback) {
        return new Schedule(
                windowDays > 0 ? windowDays : fallback.windowDays,
                refitDays > 0 ? refitDays : fallback.refitDays,
                backend != null ? backend : fallback.backend);
    }

    boolean setsWindow() {
        return windowDays > 0;
    }

    int windowDays() {
        return windowDays > 0 ? windowDays : USUAL_WINDOW;
    }

    int refitDays() {
        return refitDays > 0 ? refitDays : USUAL_REFIT;
    }

    @Override
    public String toString() {
        return "a window of up to " + Text.count(windowDays(), "day") + ", refitted every "
                + (refitDays() == 1 ? "day" : refitDays() + " days");
    }
}
