package dev.muskox.forecast;

import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;

/** How a backtest walks forward: how many days each fit learns from, and how many days it then serves. */
public final class Schedule {
    /** A window of 730 days, refitted every 14. */
    public static final Schedule DEFAULT = new Schedule(730, 14);

    private final int windowDays;
    private final int refitDays;

    private Schedule(int windowDays, int refitDays) {
        this.windowDays = windowDays;
        this.refitDays = refitDays;
    }

    /** For example "365d". A shorter history is used whole. */
    public Schedule window(String length) {
        return new Schedule(TimeText.days(length), refitDays);
    }

    /** For example "1d". Between fits the inputs still move on every day. */
    public Schedule refitEvery(String interval) {
        return new Schedule(windowDays, TimeText.days(interval));
    }

    public int windowDays() {
        return windowDays;
    }

    public int refitDays() {
        return refitDays;
    }

    @Override
    public String toString() {
        return "a window of up to " + Text.count(windowDays, "day") + ", refitted every "
                + (refitDays == 1 ? "day" : refitDays + " days");
    }
}
