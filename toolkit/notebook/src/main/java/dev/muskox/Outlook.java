package dev.muskox;

import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.forecast.internal.score.Printing;
import dev.muskox.internal.daily.DailyInputs;
import dev.muskox.internal.daily.Timetable;
import dev.muskox.internal.display.OutlookViews;
import dev.muskox.internal.display.SeriesCharts;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Overlaps;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.time.TableData;
import dev.muskox.plot.Chart;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** The coming days' prices: those that are published, then forecasts with bands. In a notebook it shows as a chart and tables. */
public final class Outlook {
    final String fingerprint;

    private final Forecast forecast;
    private final TimeTable coming;
    private final TimeTable fromToday;
    private final Instant issuedAt;
    private final String price;
    private final Table record;
    private final List<String> notes;
    private final String title;

    Outlook(
            Forecast forecast,
            Optional<Forecast> today,
            DailyInputs inputs,
            Table record,
            List<String> said,
            String model,
            String fingerprint) {
        this.forecast = forecast;
        this.record = record;
        this.fingerprint = fingerprint;
        Timetable timetable = inputs.timetable;
        price = inputs.price;
        issuedAt = Instant.ofEpochSecond(timetable.now());
        coming = marked(forecast.toTimeTable());
        Optional<BiddingZone> zone =
                inputs.table.biddingZone().flatMap(BiddingZone::find).filter(BiddingZone::isListed);
        Series out = inputs.published.between(
                timetable.days().start(timetable.today()), timetable.days().end(timetable.today()));
        TimeTable all = TableData.assembled(
                        new long[0],
                        Map.of(),
                        zone.map(BiddingZone::timeZone).orElse(coming.timeZone()),
                        inputs.table.biddingZone())
                .labelled(coming.labels());
        for (String name : coming.columns()) {
            Series known = name.equals(DayForecast.PUBLISHED) ? marks(out, 1) : out;
            Series first = today.map(made -> joined(marked(made.toTimeTable()).series(name), known))
                    .orElse(known);
            all = all.with(name, joined(first, coming.series(name)));
        }
        fromToday = all;
        title = "Prices" + zone.map(known -> " in " + known.plainCode()).orElse("") + ", as of "
                + timetable.text(timetable.now()) + " " + timetable.market().clock()
                + (timetable.replay() ? " (replayed)" : "");
        notes = Stream.of(
                        List.of(whichIsWhich(timetable, model)),
                        today.stream()
                                .map(_ -> "Today's prices are not all at hand, so they are forecast too.")
                                .toList(),
                        said,
                        price.endsWith("_mwh")
                                ? List.<String>of()
                                : List.of(price + " does not say its unit. Prices per kWh take it to be per MWh."),
                        forecast.notes())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    private static Series joined(Series first, Series last) {
        return Overlaps.merge(first, last, Conflicts.KEEP_LAST, text -> text);
    }

    static TimeTable marked(TimeTable table) {
        return table.has(DayForecast.PUBLISHED)
                ? table
                : table.with(DayForecast.PUBLISHED, marks(table.series("forecast"), 0));
    }

    /** Unlike a mapped series, it brings no rule of availability, which would be printed as a column. */
    private static Series marks(Series periods, double mark) {
        return Series.of(
                SeriesData.of(periods).intervals().starts(),
                SeriesData.of(periods).intervals().ends(),
                DoubleStream.generate(() -> mark).limit(periods.size()).toArray());
    }

    private String whichIsWhich(Timetable timetable, String model) {
        Series open = coming.series(DayForecast.PUBLISHED).where(mark -> mark == 0);
        LocalDate first = open.isEmpty() ? LocalDate.MAX : timetable.days().dayOf(open.start(0));
        return (first.isAfter(timetable.tomorrow()) ? "The prices of " + timetable.tomorrow() + " are published. " : "")
                + (open.isEmpty()
                        ? "Nothing is left to forecast."
                        : "Those from " + first + " to " + timetable.days().dayOf(open.start(open.size() - 1))
                                + " are forecast by " + model + ".");
    }

    /** From tomorrow on: {@code forecast}, its quantiles, and {@code published}, which is 1 where the row is the auction's own price. */
    public TimeTable toTimeTable() {
        return coming;
    }

    /** The same with today before it, in the zone's local time. */
    public TimeTable fromToday() {
        return fromToday;
    }

    /** For its {@code explain()} and {@code write(file)}. */
    public Forecast forecast() {
        return forecast;
    }

    public Instant issuedAt() {
        return issuedAt;
    }

    /** Such as "EUR/MWh"; empty if the table does not say. */
    public String unit() {
        return Names.unit("price_" + price);
    }

    /** How your earlier forecasts did, beside the naive one, by days ahead. */
    public Table record() {
        return Printing.rounded(record.copy());
    }

    /** What is published and what is forecast, how fresh each input was, what failed, and the data's licences. */
    public List<String> notes() {
        return notes;
    }

    public Chart plot() {
        return SeriesCharts.forecastAfterPublished(fromToday, price).title(title);
    }

    public String toHtml() {
        return plot().toHtml() + OutlookViews.html(this);
    }

    @Override
    public String toString() {
        return Stream.of(coming.labels(), List.of(title, OutlookViews.text(this)), notes)
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }
}
