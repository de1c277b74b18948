package dev.muskox.internal.daily;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.forecast.Features;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one moment's forecast is made from, and what there is to say about it. */
public final class DailyInputs {
    public final TimeTable table;
    public final String price;
    public final Timetable timetable;
    public final Series published;
    public final List<String> notes = new ArrayList<>();

    private final List<IssuedTable> weather = new ArrayList<>();
    private final boolean resultsAreOut;

    public DailyInputs(
            TimeTable table, List<IssuedTable> offered, Timetable timetable, int horizon, List<String> said) {
        this.table = table;
        this.timetable = timetable;
        price = table.columnName("price");
        published = timetable.published(table, price);
        resultsAreOut = timetable.covers(published, timetable.tomorrow());
        long weekAgo = timetable.days().start(timetable.tomorrow().minusDays(7));
        if (published.between(weekAgo, Long.MAX_VALUE).isEmpty()) {
            Series all = table.series(price);
            throw new MuskoxException("A forecast for " + timetable.tomorrow() + " needs " + price
                    + " in the week before, but there is none."
                    + (all.isEmpty()
                            ? ""
                            : " It runs from " + timetable.text(all.start(0)) + " to "
                                    + timetable.text(all.end(all.size() - 1)) + ". --now replays a moment within that.")
                    + said.stream().map(" "::concat).collect(Collectors.joining()));
        }
        if (!resultsAreOut
                && timetable.now()
                        >= timetable
                                .market()
                                .at(timetable.today(), timetable.market().results())) {
            notes.add("The auction's results for " + timetable.tomorrow()
                    + " are due but not at hand, so that day is forecast, as of gate closure.");
        }
        notes.addAll(Freshness.of(table, timetable));
        for (IssuedTable runs : offered) {
            notes.add(Freshness.of(runs, timetable));
            LocalDate firstOpen = timetable.tomorrow().plusDays(resultsAreOut && horizon > 1 ? 1 : 0);
            if (Freshness.isUsable(runs, timetable, firstOpen)) {
                weather.add(runs);
            } else {
                notes.add(runs.name() + " is left out: it needs earlier runs to learn from, and one that reaches "
                        + firstOpen + ".");
            }
        }
        if (weather.isEmpty()) {
            notes.add("This forecast has no weather, so it cannot foresee wind or sunshine.");
        }
        notes.addAll(said);
    }

    /** As of gate closure, for one day. */
    public Features features() {
        Features features = Features.of(table, price).standard().strict();
        for (IssuedTable runs : weather) {
            features = features.with(runs);
        }
        return features;
    }

    public String issueTime() {
        return timetable.issueTime(resultsAreOut).toString();
    }

    /** The same for as long as a new forecast would know nothing more. */
    public String fingerprint() {
        return CacheFolder.key(Stream.of(
                        Stream.of(timetable.today() + " " + resultsAreOut),
                        notes.stream(),
                        table.columns().stream().map(name -> CacheFolder.key(table.values(name))),
                        weather.stream()
                                .map(IssuedTable::shortestLead)
                                .flatMap(runs ->
                                        runs.columns().stream().map(name -> CacheFolder.key(runs.values(name)))))
                .flatMap(parts -> parts)
                .toArray(String[]::new));
    }
}
