package dev.muskox.internal.daily;

import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.availability.Screening;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/**
 * A moment in a market's day.
 *
 * @param now seconds since 1970
 * @param replay whether the moment is past, so that the data may hold what was not out yet
 */
public record Timetable(MarketRules market, long now, boolean replay) {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT);

    public MarketDays days() {
        return market.days();
    }

    public LocalDate today() {
        return days().dayOf(now);
    }

    public LocalDate tomorrow() {
        return today().plusDays(1);
    }

    /** On the market's clock. */
    public String text(long time) {
        return TIME.format(days().local(time));
    }

    /** The plausible prices that are out. Live, those are all that are at hand, since results can come early. */
    public Series published(TimeTable table, String price) {
        Vintages all =
                new Screening(price, Timings.of(table).vintages(price, table.series(price)), true, days()).plausible();
        long cutOff = replay ? now : Math.max(now, market.at(today(), market.results()));
        return all.map((_, version) -> all.availableAt(version) <= cutOff ? all.value(version) : Double.NaN)
                .newest();
    }

    public boolean covers(Series published, LocalDate day) {
        return !Double.isNaN(published.mean(days().start(day), days().end(day)));
    }

    /** The time of day whose usual knowledge matches what is known now. While results are late, that is gate closure. */
    public LocalTime issueTime(boolean resultsAreOut) {
        LocalTime time = days().local(now).toLocalTime().withSecond(0);
        if (resultsAreOut == time.isBefore(market.results())) {
            return resultsAreOut ? market.results() : market.gateClosure();
        }
        return time;
    }
}
