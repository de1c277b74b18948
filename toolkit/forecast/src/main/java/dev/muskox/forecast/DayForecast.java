package dev.muskox.forecast;

import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.List;

/** One delivery day's forecast, without pictures. */
public final class DayForecast {
    private final String target;
    private final LocalDate day;
    private final String model;
    private final TimeTable table;
    private final List<String> onTrust;
    private final List<String> notes;

    DayForecast(String target, LocalDate day, String model, TimeTable table, List<String> onTrust, List<String> notes) {
        this.target = target;
        this.day = day;
        this.model = model;
        this.table = table;
        this.onTrust = List.copyOf(onTrust);
        this.notes = List.copyOf(notes);
    }

    public String title() {
        return "Forecast of " + target + " for " + day + " by " + model;
    }

    public String target() {
        return target;
    }

    /** The column {@code forecast}, with a row for each period of the day. */
    public TimeTable table() {
        return table;
    }

    /** The inputs that may not have been known at gate closure. */
    public List<String> onTrust() {
        return onTrust;
    }

    /** Sentences on what was taken on trust, dropped or missing. */
    public List<String> notes() {
        return notes;
    }

    @Override
    public String toString() {
        return title() + "\n" + table;
    }
}
