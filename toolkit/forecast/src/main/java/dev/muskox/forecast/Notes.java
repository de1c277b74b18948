package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.market.Availability;
import dev.muskox.market.Series;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a reader must know to trust a result: the inputs on trust, and the inputs that were missing. */
final class Notes {
    private final Frame frame;
    private final int[] rows;
    private final BitSet training = new BitSet();

    /** Refuses weather that cannot matter, since the result would pass for one that used it. */
    Notes(Frame frame, int[] rows, List<Fold> folds) {
        this.frame = frame;
        this.rows = rows;
        folds.forEach(fold -> IntStream.of(fold.training).forEach(training::set));
        for (WeatherBlock block : frame.weather) {
            Series all = block.table.leadHours();
            IntPredicate hasState =
                    slot -> !Double.isNaN(all.mean(frame.slots.start(slot), frame.slots.start(slot) + 1));
            if (IntStream.of(rows).noneMatch(hasState) || training.stream().noneMatch(hasState)) {
                throw new MuskoxException("The weather does not overlap "
                        + (IntStream.of(rows).noneMatch(hasState)
                                ? "the days to forecast"
                                : "the days to learn from, before")
                        + ", " + frame.slots.day(rows[0]) + " to " + frame.slots.day(rows[rows.length - 1])
                        + ". It has " + all + ". Choose other days, or leave the weather out.");
            }
        }
    }

    List<String> onTrust() {
        List<String> trusted = new ArrayList<>(frame.features.isStrict() ? List.of() : frame.features.trustedColumns());
        for (WeatherBlock block : frame.weather) {
            if (!block.late.isEmpty() && !frame.features.sources().sameTime()) {
                trusted.add(block.table.name() + " weather issued after gate closure (" + share(block.late)
                        + " of periods)");
            }
        }
        return trusted;
    }

    /** The notes on trust, followed by the given remarks. */
    List<String> with(List<String> remarks) {
        List<String> notes = new ArrayList<>();
        if (!onTrust().isEmpty()) {
            notes.add("Taken on trust, and dropped in strict mode: " + String.join(", ", onTrust()) + ".");
        }
        if (frame.features.isStrict() && !frame.features.trustedColumns().isEmpty()) {
            notes.add("Dropped in strict mode: " + String.join(", ", frame.features.trustedColumns()) + ".");
        }
        frame.weather.stream()
                .filter(block -> !IntStream.of(rows).allMatch(block.covered::get))
                .forEach(block -> notes.add(block.table.name() + " weather"
                        + (frame.features.isStrict() ? " issued before gate closure" : "") + " covers "
                        + share(block.covered) + " of the periods."));
        List<String> undeclared = frame.kept.stream()
                .map(Feature::source)
                .filter(source -> source != null
                        && source.availability == Availability.ACTUAL
                        && source.name.contains("forecast")
                        && !source.name.equals(frame.features.target()))
                .map(source -> Objects.requireNonNull(source).name)
                .distinct()
                .toList();
        if (!undeclared.isEmpty() && !frame.features.isStrict()) {
            notes.add("Treated as actuals, so not used for the delivery day: " + String.join(", ", undeclared)
                    + ". If they are published in advance, declare them with --known-ahead or knownAhead(...).");
        }
        notes.addAll(remarks);
        return notes;
    }

    /** Names the columns that some test day lacks although training had them. */
    List<String> missingInputs() {
        Map<LocalDate, List<Integer>> byDay =
                IntStream.of(rows).boxed().collect(Collectors.groupingBy(frame.slots::day));
        Set<String> columns = new LinkedHashSet<>();
        TreeSet<LocalDate> days = new TreeSet<>();
        for (int i = 0; i < frame.kept.size(); i++) {
            Known source = frame.kept.get(i).source();
            double[] values = frame.columns.get(i);
            if (source != null && training.stream().anyMatch(slot -> !Double.isNaN(values[slot]))) {
                byDay.forEach((day, slots) -> {
                    if (slots.stream().allMatch(slot -> Double.isNaN(values[slot]))) {
                        columns.add(source.name);
                        days.add(day);
                    }
                });
            }
        }
        return days.isEmpty()
                ? List.of()
                : List.of("Inputs are missing for "
                        + (days.size() == 1 ? days.first() : days.size() + " days from " + days.first()) + ": "
                        + Text.list(columns, 10) + ".");
    }

    Set<String> whollyMissingFeatures() {
        return IntStream.range(0, frame.kept.size())
                .filter(i -> IntStream.of(rows)
                        .allMatch(slot -> Double.isNaN(frame.columns.get(i)[slot])))
                .mapToObj(i -> frame.kept.get(i).name())
                .collect(Collectors.toSet());
    }

    private String share(BitSet slots) {
        long count = IntStream.of(rows).filter(slots::get).count();
        return (count == rows.length ? 100 : Math.min(99, Math.round(100.0 * count / rows.length))) + "%";
    }
}
