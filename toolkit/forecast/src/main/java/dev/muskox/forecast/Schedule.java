package dev.muskox.forecast;

import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.plan.ScheduleSettings;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a backtest walks forward: how many days each fit learns from, and how many days it then serves. What is not set
 * is left to each model, and most take a window of 730 days, refitted every 14.
 */
public final class Schedule extends Wrapper<ScheduleSettings> implements Serializable {
    /** Sets nothing. */
    public static final Schedule DEFAULT = new Schedule(0, 0, null);

    // 0 is not set.
    private final int windowDays;
    private final int refitDays;
    private final transient @Nullable Backend backend;

    /** For the toolkit. Users start with {@link #DEFAULT}. */
    public Schedule(ScheduleSettings settings) {
        this(settings.chosenWindow(), settings.chosenRefit(), settings.backend().orElse(null));
    }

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

    @Override
    public String toString() {
        return "a window of up to " + Text.count(unwrap().windowDays(), "day") + ", refitted every "
                + (unwrap().refitDays() == 1 ? "day" : unwrap().refitDays() + " days");
    }

    @Override
    protected ScheduleSettings unwrap() {
        return new ScheduleSettings(windowDays, refitDays, Optional.ofNullable(backend));
    }
}
