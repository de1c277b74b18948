package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Series;
import dev.muskox.market.internal.read.Steps;
import dev.muskox.market.internal.sheet.RawRows;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.market.internal.time.SortedTimes;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One team's file, read into series. What they forecast is for {@link Entries} to settle. */
final class Submission {
    private static final int MOST_SERIES = 5000;
    private static final int LONGEST_HORIZON = 14;
    /** Beyond this a value is a failed calculation, and its square would overflow the scores. */
    private static final double LARGEST = 1e15;

    final String team;
    final List<Column> columns = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    final List<String> labels;
    /** Whether the times name no zone. */
    final boolean zoneIsAssumed;

    private final RawRows rows;
    private final ZoneId market;
    private final ZoneId zone;
    private final OptionalLong length;
    private final Map<Integer, double[]> values = new LinkedHashMap<>();
    private final IntToDoubleFunction horizon;

    /** {@code given} is the user's answer for times that name no zone. */
    Submission(String team, Path file, ZoneId market, Optional<ZoneId> given) {
        this.team = team;
        this.market = market;
        rows = new RawRows(Sheets.read(file, given.orElse(market)));
        labels = rows.labels();
        length = rows.length();
        zoneIsAssumed = rows.zone().isEmpty();
        zone = rows.zone().or(() -> given).orElseGet(this::guessZone);

        Optional<Integer> model = named("model|model_name|modell|method|team");
        Optional<Integer> about = named("target").filter(column -> !rows.isNumeric(column));
        Optional<Integer> variable = named("variable|series|name").filter(column -> !rows.isNumeric(column));
        List<Integer> numeric = rows.columns().stream()
                .filter(column -> !model.equals(Optional.of(column)) && rows.isNumeric(column))
                .toList();
        List<double[]> numbers = rows.numbers(numeric);
        IntStream.range(0, numeric.size()).forEach(k -> values.put(numeric.get(k), numbers.get(k)));
        horizon = take("horizon", 1);
        IntToDoubleFunction published = take("published", 0);
        numeric.stream().filter(this::isIndex).toList().forEach(values::remove);
        if (values.isEmpty()) {
            throw new MuskoxException(file.getFileName() + " has times but no named column of numbers.");
        }

        Map<List<String>, IntStream.Builder> groups = new LinkedHashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            if (published.applyAsDouble(i) != 1) {
                groups.computeIfAbsent(
                                List.of(cell(i, model), cell(i, about), cell(i, variable)), _ -> IntStream.builder())
                        .add(i);
            }
        }
        if ((long) groups.size() * values.size() > MOST_SERIES) {
            throw new MuskoxException(Text.format(
                    "%s holds more than %,d series. Hand in the forecasts alone.", file.getFileName(), MOST_SERIES));
        }
        long marked = IntStream.range(0, rows.size())
                .filter(i -> published.applyAsDouble(i) == 1)
                .count();
        if (marked > 0) {
            notes.add("leaves " + Text.count(marked, "row") + " unscored, marked as published.");
        }
        groups.forEach((keys, indices) -> addGroup(keys, indices.build().toArray()));
    }

    private Optional<Integer> named(String pattern) {
        return rows.columns().stream()
                .filter(column -> rows.heading(column).slug().matches(pattern))
                .findFirst();
    }

    private String cell(int row, Optional<Integer> column) {
        return column.map(each -> Text.printable(rows.cell(row, each))).orElse("");
    }

    /** Takes a column out of the values. */
    private IntToDoubleFunction take(String name, double otherwise) {
        double[] column = named(name).map(values::remove).orElse(new double[0]);
        return row -> column.length == 0 || !Double.isFinite(column[row]) ? otherwise : column[row];
    }

    /** pandas and R write row numbers, under no name or one like X. */
    private boolean isIndex(int column) {
        double[] numbers = values.getOrDefault(column, new double[0]);
        return rows.heading(column).isRowNumber()
                || (rows.heading(column).slug().matches("|x|id|row|n[or]|1|unnamed_.*|level_0")
                        && Arrays.stream(numbers).allMatch(value -> value >= 0 && value == Math.rint(value))
                        && values.size() > 1);
    }

    /** Times that make whole delivery days only as UTC are UTC. The values have no say, so the guess favours nobody. */
    private ZoneId guessZone() {
        var days = new MarketDays(market);
        long[] times = LongStream.of(
                        rows.instants(IntStream.range(0, rows.size()).toArray(), ZoneOffset.UTC))
                .sorted()
                .distinct()
                .toArray();
        boolean utc = LongStream.of(times[0], times[times.length - 1] + SortedTimes.shortestGap(times))
                .allMatch(edge -> days.start(days.dayOf(edge)) == edge && edge % 86_400 != 0);
        notes.add("names no time zone, so its times are read as "
                + (utc ? "UTC, in which they make whole delivery days." : market + "."));
        return utc ? ZoneOffset.UTC : market;
    }

    /** The rows of one model and target. Of several horizons, each period gets its nearest. */
    private void addGroup(List<String> keys, int[] indices) {
        Map<Double, IntStream.Builder> byHorizon = new LinkedHashMap<>();
        IntStream.of(indices)
                .forEach(i -> byHorizon
                        .computeIfAbsent(horizon.applyAsDouble(i), _ -> IntStream.builder())
                        .add(i));
        long[] instants = new long[rows.size()];
        for (IntStream.Builder each : byHorizon.values()) {
            int[] own = each.build().toArray();
            long[] found = rows.instants(own, zone);
            IntStream.range(0, own.length).forEach(k -> instants[own[k]] = found[k]);
        }
        IntStream.of(indices)
                .filter(i -> instants[i] == RawRows.SKIPPED)
                .findFirst()
                .ifPresent(i -> notes.add("has a time that the clocks skip in " + zone + " (" + rows.place(i)
                        + "). Such rows are left out; if the times are UTC, end them with Z."));
        int[] real = IntStream.of(indices)
                .filter(i -> instants[i] != RawRows.SKIPPED)
                .toArray();
        long[] times = IntStream.of(real)
                .mapToLong(i -> instants[i])
                .sorted()
                .distinct()
                .toArray();
        int[] places = new int[rows.size()];
        double[] nearest = new double[times.length];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        for (int i : real) {
            places[i] = Arrays.binarySearch(times, instants[i]);
            nearest[places[i]] = Math.min(nearest[places[i]], horizon.applyAsDouble(i));
        }
        int[] kept = IntStream.of(real)
                .filter(i -> horizon.applyAsDouble(i) == nearest[places[i]])
                .toArray();
        double furthest = Arrays.stream(nearest).max().orElse(1);
        if (kept.length < real.length) {
            notes.add("has several horizons; each period is scored at its nearest.");
        } else if (byHorizon.size() == 1 && furthest != 1) {
            notes.add(Text.format("is a forecast at horizon %.0f.", furthest));
        }
        int days = furthest >= 1 && furthest <= LONGEST_HORIZON ? (int) furthest : 1;
        values.forEach((column, numbers) -> {
            List<String> faults = new ArrayList<>();
            Series held = Steps.series(
                    times,
                    SortedTimes.shortestGap(times),
                    arrange(column, numbers, kept, places, times, faults),
                    market);
            String heading = Text.printable(rows.heading(column).text());
            columns.add(new Column(
                    keys.get(0),
                    keys.get(1),
                    keys.get(2).isEmpty() ? heading : keys.get(2) + (values.size() == 1 ? "" : " " + heading),
                    stated(held),
                    held,
                    days,
                    faults));
        });
    }

    /** A value for each time. Rows that disagree give none, since taking either would let a team hand in two tries. */
    private double[] arrange(
            int column, double[] numbers, int[] kept, int[] places, long[] times, List<String> faults) {
        double[] arranged = new double[times.length];
        Arrays.fill(arranged, Double.NaN);
        var seen = new BitSet();
        var repeated = new BitSet();
        var disputed = new BitSet();
        for (int i : kept) {
            int place = places[i];
            repeated.set(place, seen.get(place));
            seen.set(place);
            if (Math.abs(numbers[i]) < LARGEST) {
                disputed.set(place, disputed.get(place) || Math.abs(arranged[place] - numbers[i]) > 0);
                arranged[place] = numbers[i];
            }
        }
        repeated.andNot(disputed);
        disputed.stream().forEach(place -> arranged[place] = Double.NaN);
        if (!repeated.isEmpty()) {
            faults.add("repeats " + Text.count(repeated.cardinality(), "period") + ", counted once: "
                    + Spans.of(repeated.stream().toArray(), place -> times[place], market) + ".");
        }
        if (!disputed.isEmpty()) {
            faults.add("repeats " + Text.count(disputed.cardinality(), "period")
                    + " with different values, counted as missing: "
                    + Spans.of(disputed.stream().toArray(), place -> times[place], market) + ".");
        }
        int[] bad =
                IntStream.of(kept).filter(i -> Math.abs(numbers[i]) >= LARGEST).toArray();
        if (bad.length > 0) {
            faults.add("has no usable number in " + Text.count(bad.length, "cell") + ", counted as missing, such as "
                    + Text.quote(rows.cell(bad[0], column)) + " (" + rows.place(bad[0]) + ").");
        }
        return arranged;
    }

    private Series stated(Series held) {
        if (length.isEmpty() || length.getAsLong() >= held.step()) {
            return held;
        }
        return Series.of(
                IntStream.range(0, held.size()).mapToLong(held::start).toArray(),
                IntStream.range(0, held.size())
                        .mapToLong(i -> Math.min(held.end(i), held.start(i) + length.getAsLong()))
                        .toArray(),
                IntStream.range(0, held.size()).mapToDouble(held::value).toArray());
    }
}
