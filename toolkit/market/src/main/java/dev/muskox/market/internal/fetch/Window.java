package dev.muskox.market.internal.fetch;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** The time from {@code start} up to but not including {@code end}, in seconds since 1970. */
public record Window(long start, long end) {
    private static final MarketDays DAYS = new MarketDays(TimeTable.DEFAULT_TIME_ZONE);
    private static final int MOST_YEARS = 30;

    public static Window ofDays(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        if (TimeText.firstDay(from).plusYears(MOST_YEARS).isBefore(TimeText.lastDay(to))) {
            throw new MuskoxException(
                    from + " to " + to + " is past the limit of " + MOST_YEARS + " years for one fetch.");
        }
        return new Window(DAYS.start(TimeText.firstDay(from)), DAYS.end(TimeText.lastDay(to)));
    }

    static Window weekFrom(long start) {
        return new Window(start, DAYS.start(DAYS.dayOf(start).plusWeeks(1)));
    }

    /** Cuts at fixed dates, so that a later fetch of other days asks for mostly the same pieces and finds them cached. */
    List<Window> pieces(int days) {
        List<Window> pieces = new ArrayList<>();
        for (long from = start; from < end; from = pieces.getLast().end) {
            long next = (Math.floorDiv(DAYS.dayOf(from).toEpochDay(), days) + 1) * days;
            pieces.add(new Window(from, Math.min(end, DAYS.start(LocalDate.ofEpochDay(next)))));
        }
        return pieces;
    }

    /** Two parts that meet at a midnight, or none if this is a single day. */
    List<Window> halves() {
        long days = Math.round((double) (end - start) / TimeText.DAY);
        long middle = DAYS.start(DAYS.dayOf(start).plusDays(days / 2));
        return days < 2 ? List.of() : List.of(new Window(start, middle), new Window(middle, end));
    }

    @Override
    public String toString() {
        return DAYS.dayOf(start) + " to " + DAYS.dayOf(end - 1);
    }
}
