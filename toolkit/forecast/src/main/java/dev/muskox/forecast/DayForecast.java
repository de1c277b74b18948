package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Internal;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One delivery day's forecast, without pictures. */
@Internal
public final class DayForecast {
    private final String target;
    private final LocalDate day;
    private final String model;
    private final TimeTable table;
    private final List<String> onTrust;
    private final List<String> notes;

    private DayForecast(
            String target, LocalDate day, String model, TimeTable table, List<String> onTrust, List<String> notes) {
        this.target = target;
        this.day = day;
        this.model = model;
        this.table = table;
        this.onTrust = List.copyOf(onTrust);
        this.notes = List.copyOf(notes);
    }

    /** The last day of the frame, from columns with a value for each slot. */
    static DayForecast of(
            String model,
            Frame frame,
            double[] point,
            Map<Double, double[]> quantiles,
            Notes notes,
            Collection<String> remarks) {
        LocalDate day = frame.slots.lastDay;
        int[] rows = frame.slots.of(day);
        if (IntStream.of(rows).allMatch(slot -> Double.isNaN(point[slot]))) {
            throw new MuskoxException(String.join(
                    " ",
                    Stream.concat(
                                    Stream.of("The model " + model + " gives no forecast for " + day
                                            + ", because the values that it needs are missing."),
                                    notes.with(List.of()).stream())
                            .toList()));
        }
        Map<String, double[]> columns = new LinkedHashMap<>(Map.of("forecast", point));
        columns.putAll(named(quantiles));
        return new DayForecast(
                frame.target.name,
                day,
                model,
                frame.slots.table(rows, columns).labelled(frame.features.labels()),
                notes.onTrust(),
                notes.with(remarks));
    }

    static Map<String, double[]> named(Map<Double, double[]> quantiles) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        quantiles.forEach((level, values) -> columns.put(Quantiles.column(level), values));
        return columns;
    }

    public String title() {
        return "Forecast of " + target + " for " + day + " by " + model;
    }

    public String target() {
        return target;
    }

    /** The column {@code forecast} and any quantiles, with a row for each period of the day. */
    public TimeTable toTimeTable() {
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
