package dev.muskox.torch.internal.cnn;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Features;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tabular features at the times of a dataset's samples. */
public final class SampleFeatures {
    private static final int MOST_NAMED = 5;

    public final List<String> names;

    /** For each name, a value for each sample. */
    public final double[][] values;

    private final @Nullable Features features;
    private final TimeTable table;
    private final List<Instant> times;

    private SampleFeatures(@Nullable Features features, TimeTable table, List<String> names, List<Instant> times) {
        this.features = features;
        this.table = table;
        this.names = names;
        this.times = times;
        values = names.stream()
                .map(table::series)
                .map(series -> times.stream()
                        .mapToDouble(time -> series.mean(time.getEpochSecond(), time.getEpochSecond() + 1))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** All of them, but no column of {@code targets}: that would be the answer itself. */
    public static SampleFeatures toLearn(@Nullable Features features, TimeTable targets) {
        List<Instant> times = targets.timestamps();
        if (features == null) {
            return new SampleFeatures(null, TimeTable.empty(), List.of(), times);
        }
        TimeTable table = table(features, times);
        return new SampleFeatures(
                features,
                table,
                table.columns().stream()
                        .filter(name -> !name.equals(features.target())
                                && !targets.columns().contains(name))
                        .toList(),
                times);
    }

    /** Those that a network learnt from. */
    public static SampleFeatures named(List<String> names, @Nullable Features features, List<Instant> times) {
        if (names.isEmpty()) {
            return new SampleFeatures(null, TimeTable.empty(), names, times);
        }
        if (features == null) {
            throw new MuskoxException("This cnn also learnt from " + Text.count(names.size(), "feature") + " ("
                    + listed(names) + "), and its file holds no market data. "
                    + "Pass them too, as in predict(states, features) or score(dataset, features).");
        }
        TimeTable table = table(features, times);
        List<String> absent = names.stream()
                .filter(name -> !table.columns().contains(name) || name.equals(features.target()))
                .toList();
        if (!absent.isEmpty()) {
            throw new MuskoxException(
                    "The cnn learnt from features that these lack: " + listed(absent) + ". Make them as for the fit.");
        }
        return new SampleFeatures(features, table, names, times);
    }

    /** A day to spare at each end, since the features may keep another time zone's days. */
    private static TimeTable table(Features features, List<Instant> times) {
        return features.toTimeTable(
                LocalDate.ofInstant(times.getFirst(), ZoneOffset.UTC)
                        .minusDays(1)
                        .toString(),
                LocalDate.ofInstant(times.getLast(), ZoneOffset.UTC).plusDays(1).toString());
    }

    /** Sentences on features that are out of date, missing, or unlike those that were learnt from. */
    public List<String> faults(CnnFit.Scaled learnt) {
        return Stream.of(stale(), gaps(), unfamiliar(learnt))
                .flatMap(Optional::stream)
                .toList();
    }

    /** As the season is, for a network that has seen one month. */
    private Optional<String> unfamiliar(CnnFit.Scaled learnt) {
        List<String> far = IntStream.range(0, values.length)
                .filter(column -> DoubleStream.of(values[column]).anyMatch(value -> learnt.isFarOutside(column, value)))
                .mapToObj(names::get)
                .toList();
        return far.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "Some estimates may be far off, as these features are far outside their range in training: "
                                + listed(far));
    }

    /** Past the end of the market table, a lag at first repeats the newest known day. */
    private Optional<String> stale() {
        if (features == null
                || !table.has(features.target())
                || Set.of("calendar")
                        .containsAll(features.withoutWeather().groups().keySet())) {
            return Optional.empty();
        }
        Series target = table.series(features.target());
        LongFunction<LocalDate> day = time -> LocalDate.ofInstant(Instant.ofEpochSecond(time), table.timeZone());
        LocalDate reached = IntStream.range(0, target.size())
                .filter(row -> !Double.isNaN(target.value(row)))
                .mapToObj(row -> day.apply(target.start(row)).plusDays(1))
                .reduce(LocalDate.MIN, (_, later) -> later);
        List<Instant> late = times.stream()
                .filter(time -> day.apply(time.getEpochSecond()).isAfter(reached))
                .toList();
        return late.isEmpty()
                ? Optional.empty()
                : Optional.of(Text.format(
                        "%,d of %s, from %s on, lie over a day past the last %s, so their features are out of date. "
                                + "Pass features of a newer table, or train on the calendar alone",
                        late.size(),
                        Text.count(times.size(), "sample"),
                        day.apply(late.getFirst().getEpochSecond()),
                        features.target()));
    }

    private Optional<String> gaps() {
        int[] rows = IntStream.range(0, times.size())
                .filter(row -> Stream.of(values).anyMatch(column -> Double.isNaN(column[row])))
                .toArray();
        if (rows.length == 0) {
            return Optional.empty();
        }
        List<String> missing = IntStream.range(0, values.length)
                .filter(column -> DoubleStream.of(values[column]).anyMatch(Double::isNaN))
                .mapToObj(names::get)
                .toList();
        return Optional.of(Text.format(
                "%,d of %s, the first at %s, lack features, for which the training means stand in: %s",
                rows.length, Text.count(times.size(), "sample"), times.get(rows[0]), listed(missing)));
    }

    private static String listed(List<String> names) {
        return Text.printable(Text.list(names, MOST_NAMED));
    }
}
