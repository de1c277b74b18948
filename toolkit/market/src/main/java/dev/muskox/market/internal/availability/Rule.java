package dev.muskox.market.internal.availability;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.Series;
import dev.muskox.market.internal.time.MarketDays;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * When a publisher's values come out, from their period alone. Files and saved models hold its text, so a spelling never
 * changes its meaning.
 *
 * @param days for a time on the clock, its day less the delivery day
 * @param seconds the time of day, or the distance from whatever the kind counts from
 */
public record Rule(Kind kind, int days, long seconds) implements Timing {
    /** What a rule counts from. */
    public enum Kind {
        AUCTION("with the auction"),
        /** For a neighbour's prices, which an earlier auction at home does not bring forward. */
        COUPLED_AUCTION("with the coupled auction"),
        /** For what is made from a price and from something later. Like the price, it is never taken on trust. */
        AFTER_AUCTION("after the auction"),
        BEFORE_GATE_CLOSURE("before gate closure"),
        ON_THE_CLOCK(""),
        AFTER_PERIOD("after the period"),
        AFTER_DAY("after the day"),
        ALWAYS("always");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    public static final Rule AUCTION = new Rule(Kind.AUCTION, 0, 0);
    public static final Rule COUPLED_AUCTION = new Rule(Kind.COUPLED_AUCTION, 0, 0);
    public static final Rule LOAD_FORECAST = new Rule(Kind.BEFORE_GATE_CLOSURE, 0, 2 * TimeText.HOUR);
    public static final Rule EVENING_FORECAST = new Rule(Kind.ON_THE_CLOCK, -1, 18 * TimeText.HOUR);
    public static final Rule ACTUAL = new Rule(Kind.AFTER_PERIOD, 0, TimeText.HOUR);
    public static final Rule DAILY_CLOSE = new Rule(Kind.AFTER_DAY, 0, TimeText.HOUR);
    public static final Rule ALWAYS = new Rule(Kind.ALWAYS, 0, 0);

    private static final Pattern CLOCK = Pattern.compile("d ?([+-] ?\\d{1,3})? (?:at )?(\\d{1,2}:\\d\\d)");
    private static final Pattern DISTANCE = Pattern.compile(
            "(\\d{1,5} ?[a-z]+) (before gate closure|after the auction|after the period|after the day)");

    public static Rule parse(String text) {
        return find(text)
                .orElseThrow(
                        () -> new MuskoxException(
                                Text.quote(text)
                                        + " does not say when values are available. Write it like \"D-1 18:00\", \"2h before gate closure\", \"1h after the period\", \"1d after the day\", \"with the auction\" or \"always\"."));
    }

    public static Optional<Rule> find(String text) {
        String words = Text.lower(text.strip().replaceFirst("(?<=\\d) ?M\\b", "mo"))
                .replaceAll("\\s+", " ")
                .replaceFirst("^an hour", "1h")
                .replaceFirst("^(?:at )?(\\S+) on the day before$", "d-1 $1");
        Matcher clock = CLOCK.matcher(words);
        if (clock.matches()) {
            int days =
                    clock.group(1) == null ? 0 : Integer.parseInt(clock.group(1).replace(" ", ""));
            return Optional.of(new Rule(
                    Kind.ON_THE_CLOCK, days, TimeText.timeOfDay(clock.group(2)).toSecondOfDay()));
        }
        Matcher distance = DISTANCE.matcher(words);
        if (distance.matches()) {
            return Stream.of(Kind.values())
                    .filter(kind -> kind.words.equals(distance.group(2)))
                    .findFirst()
                    .map(kind -> new Rule(kind, 0, TimeText.delay(distance.group(1))));
        }
        return Stream.of(AUCTION, COUPLED_AUCTION, ALWAYS)
                .filter(rule -> rule.kind.words.equals(words))
                .findFirst();
    }

    public boolean isAuction() {
        return kind == Kind.AUCTION || kind == Kind.COUPLED_AUCTION || kind == Kind.AFTER_AUCTION;
    }

    @Override
    public boolean isForecast() {
        return kind == Kind.ALWAYS || kind == Kind.BEFORE_GATE_CLOSURE || (kind == Kind.ON_THE_CLOCK && days < 0);
    }

    /** When each value of the series became available. */
    public long[] times(Series series, MarketRules market) {
        MarketDays calendar = publisher(market).days();
        long[] times = new long[series.size()];
        long dayEnd = Long.MIN_VALUE;
        long ofDay = 0;
        for (int i = 0; i < times.length; i++) {
            // A forecast that runs on past midnight comes out with its first day; anything else waits for its last.
            long moment = isForecast() ? series.start(i) : series.end(i) - 1;
            if (kind != Kind.AFTER_PERIOD && moment >= dayEnd) {
                LocalDate day = calendar.dayOf(moment);
                dayEnd = calendar.end(day);
                ofDay = publication(day, market);
            }
            times[i] = kind == Kind.AFTER_PERIOD ? series.end(i) + seconds : ofDay;
        }
        return times;
    }

    /** Whether no period comes out sooner than under the other rule, by a margin that no clock change uses up. */
    boolean isPlainlyNoSoonerThan(Rule other, MarketRules market) {
        long day = market.days().start(LocalDate.of(2023, 6, 15));
        long last = day + TimeText.DAY - 1;
        Series probe = Series.of(new long[] {day, last}, new long[] {day + 1, last + 1}, new double[2]);
        long[] mine = times(probe, market);
        long[] theirs = other.times(probe, market);
        return equals(other)
                || ((!isForecast() || other.isForecast())
                        && Math.min(mine[0] - theirs[0], mine[1] - theirs[1]) >= 2 * TimeText.HOUR);
    }

    /** The end of the periods that are due by this time, or {@code limit} if that is earlier. */
    public long dueUntil(long time, MarketRules market, long limit) {
        if (kind == Kind.AFTER_PERIOD) {
            return Math.min(limit, time - seconds);
        }
        MarketDays calendar = publisher(market).days();
        LocalDate day = calendar.dayOf(limit - 1);
        while (publication(day, market) > time) {
            day = day.minusDays(1);
        }
        return Math.min(limit, calendar.end(day));
    }

    private MarketRules publisher(MarketRules market) {
        return kind == Kind.COUPLED_AUCTION ? MarketRules.COUPLED : market;
    }

    private long publication(LocalDate day, MarketRules market) {
        return switch (kind) {
            case AUCTION, COUPLED_AUCTION ->
                publisher(market).at(day.minusDays(1), publisher(market).results());
            case AFTER_AUCTION -> market.at(day.minusDays(1), market.results()) + seconds;
            case BEFORE_GATE_CLOSURE -> market.gateClosure(day) - seconds;
            case ON_THE_CLOCK -> market.at(day.plusDays(days), LocalTime.ofSecondOfDay(seconds));
            case AFTER_PERIOD, AFTER_DAY -> market.days().end(day) + seconds;
            case ALWAYS -> Vintages.ALWAYS;
        };
    }

    @Override
    public String describe(MarketRules market) {
        if (isAuction()) {
            return this + "'s results, " + (kind == Kind.AFTER_AUCTION ? "which come " : "") + "at "
                    + publisher(market).results() + " on the day before";
        }
        return kind == Kind.ON_THE_CLOCK && days == -1
                ? "at " + LocalTime.ofSecondOfDay(seconds) + " on the day before"
                : (kind == Kind.ON_THE_CLOCK ? "at " : "") + this;
    }

    @Override
    public String toString() {
        return switch (kind) {
            case AUCTION, COUPLED_AUCTION, ALWAYS -> kind.words;
            case ON_THE_CLOCK -> Text.format("D%+d %s", days, LocalTime.ofSecondOfDay(seconds));
            case AFTER_AUCTION, BEFORE_GATE_CLOSURE, AFTER_PERIOD, AFTER_DAY ->
                TimeText.length(seconds) + " " + kind.words;
        };
    }
}
