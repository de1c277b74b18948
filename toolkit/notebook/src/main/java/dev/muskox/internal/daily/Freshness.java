package dev.muskox.internal.daily;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.IssuedData;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.Timing;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.table.ZoneColumns;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Says how new each input is, and which are late. */
public final class Freshness {
    /** Runs come daily, or more often. */
    private static final long OLDEST_RUN = 25 * TimeText.HOUR;

    private Freshness() {}

    /** Columns that reach equally far share a sentence. */
    public static List<String> of(TimeTable table, Timetable timetable) {
        Timings timings = Timings.of(table);
        long limit = timetable.days().end(timetable.tomorrow());
        Map<String, List<String>> byState = new LinkedHashMap<>();
        for (String name : table.columns()) {
            Series series = table.series(name);
            Timing timing = timings.of(name, series);
            long end = newestEnd(timings.vintages(name, series), timetable.now(), limit);
            long due = timing instanceof Rule rule ? rule.dueUntil(timetable.now(), timetable.market(), limit) : end;
            String state = end == Long.MIN_VALUE
                    ? "no values"
                    : "up to " + timetable.text(end)
                            + (due - end > TimeText.HOUR
                                    ? ", LATE: values up to " + timetable.text(due) + " are due"
                                    : ", on time");
            byState.computeIfAbsent(state, _ -> new ArrayList<>()).add(name);
        }
        return byState.entrySet().stream()
                .map(group -> Text.list(ZoneColumns.brief(group.getValue()), 6) + ": " + group.getKey() + ".")
                .toList();
    }

    public static String of(IssuedTable weather, Timetable timetable) {
        Vintages runs = IssuedData.of(weather).vintages(weather.columns().getFirst());
        long newest = IntStream.range(0, runs.firstVersion(runs.size()))
                .filter(version -> !Double.isNaN(runs.value(version)))
                .mapToLong(runs::availableAt)
                .filter(time -> time <= timetable.now())
                .max()
                .orElse(Long.MIN_VALUE);
        return weather.name() + ": "
                + (newest == Long.MIN_VALUE
                        ? "no run is out."
                        : "the newest run came out at " + timetable.text(newest) + " and reaches "
                                + timetable.text(newestEnd(runs, timetable.now(), Long.MAX_VALUE))
                                + (timetable.now() - newest >= OLDEST_RUN
                                        ? ", LATE: a newer one is due."
                                        : ", on time."));
    }

    /** Whether it has a past to learn from, and reaches the day. */
    public static boolean isUsable(IssuedTable weather, Timetable timetable, LocalDate day) {
        return weather.columns().stream()
                .limit(1)
                .map(IssuedData.of(weather)::vintages)
                .anyMatch(runs -> runs.size() > 0
                        && runs.start(0) < timetable.days().start(timetable.today())
                        && newestEnd(runs, timetable.now(), Long.MAX_VALUE)
                                > timetable.days().start(day) + TimeText.DAY / 2);
    }

    private static long newestEnd(Vintages values, long time, long limit) {
        int period = values.countEndedBy(limit) - 1;
        while (period >= 0 && values.versionAsOf(period, time) < 0) {
            period--;
        }
        return period < 0 ? Long.MIN_VALUE : values.end(period);
    }
}
