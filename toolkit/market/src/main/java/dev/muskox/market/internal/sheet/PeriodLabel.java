package dev.muskox.market.internal.sheet;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.names.Names;
import java.util.BitSet;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A period's number within its day, as in "7", "HE07", "Hour 3B" or "H2Q4".
 *
 * @param pass what tells autumn's two hours apart: a, b, or 0
 * @param quarter from 1, or 0
 */
public record PeriodLabel(int number, char pass, int quarter) {
    private static final Pattern LABEL = Pattern.compile(
            "(?:h|he|hr|hour|hour ending|hora|ora|stunde|period|p|qh?|sp)?[ _.]?(\\d{1,3})(?:[.,]0+)? ?([abx*]|bis|h)?(?: ?q([1-4]))?");
    private static final Pattern HOUR_HEADING = Pattern.compile(
            "(\\w+_)?(hours?|hr|he|stunde|hora|ora|heure|uur|godzina|hodina|saat|timme|tunti)(_?(ending|end|beginning|of_day|number))?");
    private static final Pattern PERIOD_HEADING = Pattern.compile(
            "(\\w+_)?(\\w*period[eo]?|interval|sp|pte|ptu|isp|slot|block|mtu|position|viertelstunde|quarter_hour)(_?(index|id|number|no|nr))?");
    private static final int MOST_IN_A_DAY = 300;

    public static Optional<PeriodLabel> of(String cell) {
        Matcher label = LABEL.matcher(Text.lower(cell));
        if (!label.matches() || Integer.parseInt(label.group(1)) > MOST_IN_A_DAY) {
            return Optional.empty();
        }
        String pass = Objects.requireNonNullElse(label.group(2), "h");
        return Optional.of(new PeriodLabel(
                Integer.parseInt(label.group(1)),
                pass.equals("h") ? 0 : pass.equals("a") ? 'a' : 'b',
                label.group(3) == null ? 0 : Integer.parseInt(label.group(3))));
    }

    static boolean headsHours(String heading) {
        return HOUR_HEADING.matcher(Names.words(heading)).matches();
    }

    public static boolean headsPeriods(String heading) {
        return headsHours(heading)
                || PERIOD_HEADING.matcher(Names.words(heading)).matches();
    }

    /** The seconds in each of this many periods, if they make a whole day of 23 to 25 hours; else 0. */
    static int lengthInWholeDay(int count) {
        int length = longestFor(count);
        return (long) count * length >= 23 * TimeText.HOUR ? length : 0;
    }

    static int longestFor(int count) {
        return count <= 25 ? 3600 : count <= 50 ? 1800 : count <= 100 ? 900 : 300;
    }

    /** Whether the cells number all of a day's periods, in any order and any number of times. */
    public static boolean coverADay(Collection<String> cells) {
        var numbers = new BitSet();
        for (String cell : cells) {
            Optional<PeriodLabel> label = of(cell);
            if (label.isEmpty()) {
                return false;
            }
            numbers.set(label.get().number());
        }
        int first = numbers.get(0) ? 0 : 1;
        return lengthInWholeDay(numbers.length() - first) > 0
                && numbers.cardinality() >= (numbers.length() - first) * 23 / 24;
    }
}
