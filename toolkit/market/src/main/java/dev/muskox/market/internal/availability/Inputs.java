package dev.muskox.market.internal.availability;

import dev.muskox.market.Series;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The columns that another is made from. It is available when the last of them is, and on trust only if all of them are. */
public final class Inputs {
    private record Input(Series series, Timing timing, boolean isPrice) {}

    private final Timings timings;
    private final MarketRules market;
    private final Map<String, Input> inputs = new LinkedHashMap<>();
    private final boolean hasPrice;
    private final boolean allAreForecasts;

    public Inputs(Timings timings, Stream<Map.Entry<String, Series>> columns) {
        this.timings = timings;
        market = timings.market();
        columns.forEachOrdered(column -> {
            Timing timing = timings.of(column.getKey(), column.getValue());
            inputs.put(column.getKey(), new Input(column.getValue(), timing, Timings.isPrice(column.getKey(), timing)));
        });
        hasPrice = inputs.values().stream().anyMatch(Input::isPrice);
        allAreForecasts = !hasPrice
                && inputs.values().stream().allMatch(input -> input.timing().isForecast());
    }

    /** Whether any has several values for a period. */
    public boolean haveVersions() {
        return stamped().anyMatch(own -> own.firstVersion(own.size()) > own.size());
    }

    private Stream<Vintages> stamped() {
        return inputs.values().stream()
                .flatMap(input -> input.timing() instanceof Vintages own ? Stream.of(own) : Stream.empty());
    }

    private List<Rule> rules() {
        return inputs.values().stream()
                .flatMap(input -> input.timing() instanceof Rule rule ? Stream.of(rule) : Stream.empty())
                .distinct()
                .sorted(Comparator.comparing(Rule::isForecast))
                .toList();
    }

    /** The derived values under the latest input's rule, or else with times of their own. */
    public Series timed(Series derived) {
        List<Rule> rules = rules();
        List<Rule> candidates = rules.stream()
                .filter(rule -> allAreForecasts || !rule.isForecast())
                .toList();
        if (inputs.values().stream()
                .allMatch(input -> input.timing() instanceof Rule
                        && SeriesData.of(input.series())
                                .intervals()
                                .hasPeriodsOf(SeriesData.of(derived).intervals()))) {
            Optional<Rule> last = candidates.stream()
                    .filter(rule -> rules.stream().allMatch(other -> rule.isPlainlyNoSoonerThan(other, market)))
                    .findFirst();
            if (last.isPresent()) {
                return new Series(derived, last.get());
            }
        }
        long[] times = firstComplete(derived);
        return candidates.stream()
                .filter(rule -> Arrays.equals(rule.times(derived, market), times))
                .findFirst()
                .map(rule -> new Series(derived, rule))
                .orElseGet(() -> guarded(Vintages.of(derived, times)));
    }

    /** For each derived period, when every input had a first value, or was known to have none. */
    public long[] firstComplete(Series derived) {
        long[] times = new long[derived.size()];
        Arrays.fill(times, Vintages.ALWAYS);
        for (Input input : inputs.values()) {
            int[] holding = SeriesData.of(input.series())
                    .intervals()
                    .holdingAt(SeriesData.of(derived).intervals().starts());
            if (input.timing() instanceof Rule rule) {
                long[] due = rule.times(derived, market);
                long[] own = rule.times(input.series(), market);
                for (int i = 0; i < times.length; i++) {
                    times[i] = Math.max(times[i], holding[i] < 0 ? due[i] : Math.max(due[i], own[holding[i]]));
                }
            } else if (input.timing() instanceof Vintages own) {
                boolean isForecast = own.isForecast();
                for (int i = 0; i < times.length; i++) {
                    long start = derived.start(i);
                    long givenUp = isForecast ? start : derived.end(i) + Rule.ACTUAL.seconds();
                    times[i] = Math.max(times[i], holding[i] < 0 ? givenUp : own.firstAvailable(start, start + 1));
                }
            }
        }
        return times;
    }

    /** The given moment, and each later one at which an input got a new value for the period. */
    public long[] changes(long start, long from) {
        LongStream later = stamped().flatMapToLong(own -> {
            int period = own.countEndedBy(start);
            return period == own.size() || own.start(period) > start
                    ? LongStream.empty()
                    : IntStream.range(own.firstVersion(period), own.firstVersion(period + 1))
                            .filter(version -> !Double.isNaN(own.value(version)))
                            .mapToLong(own::availableAt);
        });
        return LongStream.concat(LongStream.of(from), later.filter(time -> time > from))
                .sorted()
                .distinct()
                .toArray();
    }

    public double valueAsOf(String column, long start, long moment, double newest) {
        Input input = inputs.get(column);
        return input != null && input.timing() instanceof Vintages own
                ? own.meanAsOf(start, start + 1, moment)
                : newest;
    }

    public Series guarded(Vintages derived) {
        return allAreForecasts ? derived.toSeries() : timings.neverOnTrust(derived, hasPrice);
    }
}
