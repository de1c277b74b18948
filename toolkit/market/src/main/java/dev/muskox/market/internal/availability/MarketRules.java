package dev.muskox.market.internal.availability;

import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.time.MarketDays;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;

/**
 * A day-ahead auction's timetable.
 *
 * @param clock the time zone of its delivery days, and of the two times, which are on the day before delivery
 */
public record MarketRules(ZoneId clock, LocalTime gateClosure, LocalTime results) implements Serializable {
    /** Europe's coupled auction. */
    public static final MarketRules COUPLED = onClock(TimeTable.DEFAULT_TIME_ZONE);

    /** For a market that is not in the list: the coupled auction's hours, on its own clock. */
    public static MarketRules onClock(ZoneId clock) {
        return new MarketRules(clock, LocalTime.NOON, LocalTime.of(13, 0));
    }

    /** The bidding zone's rules, if it is a known one. */
    public static Optional<MarketRules> ofZone(Optional<String> code) {
        return code.flatMap(BiddingZone::find)
                .map(zone -> zone.auction().split(" ", -1))
                .map(parts -> parts.length < 3
                        ? COUPLED
                        : new MarketRules(ZoneId.of(parts[0]), LocalTime.parse(parts[1]), LocalTime.parse(parts[2])));
    }

    public static MarketRules of(TimeTable table) {
        return ofZone(table.biddingZone()).orElseGet(() -> onClock(table.timeZone()));
    }

    public MarketDays days() {
        return new MarketDays(clock);
    }

    public long at(LocalDate day, LocalTime time) {
        return day.atTime(time).atZone(clock).toEpochSecond();
    }

    /** When bids for the delivery day close. */
    public long gateClosure(LocalDate day) {
        return at(day.minusDays(1), gateClosure);
    }
}
