package dev.muskox;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.forecast.internal.submissions.SubmissionCsv;
import dev.muskox.internal.display.SeriesCharts;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.table.ZoneColumns;
import dev.muskox.plot.Chart;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The forecast of one delivery day, or of several from one issue time. In a notebook it shows as a chart. */
public final class Forecast {
    /** One for each zone. */
    private final List<DayForecast> zones;

    Forecast(List<DayForecast> zones) {
        this.zones = zones;
    }

    /** The bidding zones, if the features asked for any. */
    public List<String> zones() {
        return zones.stream().flatMap(each -> each.zone().stream()).toList();
    }

    /** One of several zones, with its own column names, bands and explanation. */
    public Forecast forZone(String zone) {
        return new Forecast(List.of(zones.get(ZoneColumns.indexOf(zone, zones()))));
    }

    private DayForecast only() {
        if (zones.size() > 1) {
            throw new MuskoxException("This takes one zone, but the forecast has " + zones.size()
                    + ". Choose one, as in forZone(\"" + zones().getFirst() + "\").");
        }
        return zones.getFirst();
    }

    private String title() {
        DayForecast first = zones.getFirst();
        return zones.size() == 1
                ? first.title()
                : first.title().replace(" of " + first.target() + " ", " of " + zones.size() + " zones ");
    }

    /** The column {@code forecast} and any quantiles, with a row for each period; and {@code published}, if any value was out already. */
    public TimeTable toTimeTable() {
        if (zones.size() == 1) {
            return only().toTimeTable();
        }
        TimeTable all = zones.getFirst().toTimeTable().select();
        for (DayForecast zone : zones) {
            for (String name : zone.toTimeTable().columns()) {
                all = all.with(
                        ZoneColumns.abroad(
                                name, BiddingZone.findOrMake(zone.zone().orElseThrow())),
                        zone.toTimeTable().series(name));
            }
        }
        return all;
    }

    /** The inputs that were used before they were available. {@code strict()} on the features drops them. */
    public List<String> onTrust() {
        return zones.stream()
                .flatMap(each -> each.onTrust().stream())
                .distinct()
                .toList();
    }

    /** Sentences on the rules that applied, and on late, missing or implausible inputs. */
    public List<String> notes() {
        return zones.size() == 1
                ? only().notes()
                : zones.stream()
                        .flatMap(each ->
                                each.notes().stream().map(note -> each.zone().orElseThrow() + ": " + note))
                        .toList();
    }

    /**
     * Each input's contribution to each period. With a baseline they add up to the forecast.
     *
     * {@snippet :
     * forecast(data, "2023-12-01", boosted()).explain();
     * }
     */
    public Explanation explain() {
        return new Explanation(only(), only().explain(), true);
    }

    /** Writes the forecast, without any published values, as a .csv submission for {@code score}, and returns its path. */
    public Path write(String file) {
        return SubmissionCsv.writeForecasts(zones, file);
    }

    public Chart plot() {
        if (zones.size() > 1) {
            return zones().stream()
                    .map(zone -> forZone(zone).plot().axisLabel(zone))
                    .reduce(Chart::above)
                    .orElseThrow()
                    .title(title());
        }
        return SeriesCharts.forecastAfterPublished(toTimeTable(), only().target())
                .title(title());
    }

    @Override
    public String toString() {
        List<double[]> columns =
                toTimeTable().columns().stream().map(toTimeTable()::values).toList();
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of(toTimeTable().timeZone().getId()), toTimeTable().columns().stream())
                .toList());
        List<Instant> times = toTimeTable().timestamps();
        boolean severalDays =
                Duration.between(times.getFirst(), times.getLast()).toHours() > 24;
        for (Instant time : times) {
            OffsetDateTime local = time.atZone(toTimeTable().timeZone()).toOffsetDateTime();
            int row = rows.size() - 1;
            rows.add(Stream.concat(
                            Stream.of(
                                    severalDays
                                            ? local.toString()
                                            : local.toOffsetTime().toString()),
                            columns.stream().map(column -> Text.format("%,.2f", column[row])))
                    .toList());
        }
        return Stream.of(toTimeTable().labels(), List.of(title(), Text.table(rows)), notes())
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }
}
