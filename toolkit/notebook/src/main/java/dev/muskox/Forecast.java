package dev.muskox;

import dev.muskox.core.internal.Text;
import dev.muskox.forecast.DayForecast;
import dev.muskox.internal.display.SeriesCharts;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One delivery day's forecast. In a notebook it shows as a chart. */
public final class Forecast {
    private final DayForecast forecast;

    Forecast(DayForecast forecast) {
        this.forecast = forecast;
    }

    /** The column {@code forecast} and any quantiles, with a row for each period of the day. */
    public TimeTable toTimeTable() {
        return forecast.toTimeTable();
    }

    /** The inputs that may not have been known at gate closure. */
    public List<String> onTrust() {
        return forecast.onTrust();
    }

    /** Sentences on what was taken on trust, dropped or missing. */
    public List<String> notes() {
        return forecast.notes();
    }

    public Chart plot() {
        return SeriesCharts.withBands(
                        toTimeTable().select("forecast"), toTimeTable().drop("forecast"), forecast.target())
                .title(forecast.title());
    }

    @Override
    public String toString() {
        List<double[]> columns =
                toTimeTable().columns().stream().map(toTimeTable()::values).toList();
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of(toTimeTable().timeZone().getId()), toTimeTable().columns().stream())
                .toList());
        for (Instant time : toTimeTable().timestamps()) {
            int row = rows.size() - 1;
            rows.add(Stream.concat(
                            Stream.of(time.atZone(toTimeTable().timeZone())
                                    .toOffsetDateTime()
                                    .toOffsetTime()
                                    .toString()),
                            columns.stream().map(column -> Text.format("%,.2f", column[row])))
                    .toList());
        }
        return Stream.of(toTimeTable().labels(), List.of(forecast.title(), Text.table(rows)), notes())
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }
}
