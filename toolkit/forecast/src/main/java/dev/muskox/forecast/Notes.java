package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.market.Availability;
import dev.muskox.market.Series;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a reader must know to trust a result: the inputs on trust, and the inputs that were missing. */
final class Notes {
    private final List<Frame> frames;
    private final int[] rows;
    private final Slots slots;

    /** The slots that were learnt from, or null if every feature of the frames is known to have been used. */
    private final @Nullable BitSet training;

    /** Refuses weather that cannot matter, since the result would pass for one that used it. */
    Notes(List<Frame> frames, int[] rows, BitSet training) {
        this.frames = frames;
        this.rows = rows;
        this.training = training;
        slots = frames.getFirst().slots;
        String span = slots.day(rows[0]) + " to " + slots.day(rows[rows.length - 1]);
        var test = new BitSet();
        IntStream.of(rows).forEach(test::set);
        requireOverlap(frames, test, "the days to forecast, " + span);
        requireOverlap(frames, training, "the days to learn from, before " + span);
    }

    /** For a model that was fitted earlier. */
    Notes(List<Frame> frames, int[] rows) {
        this.frames = frames;
        this.rows = rows;
        training = null;
        slots = frames.getFirst().slots;
    }

    static void requireOverlap(List<Frame> frames, BitSet wanted, String description) {
        Slots slots = frames.getFirst().slots;
        for (WeatherBlock block : weather(frames)) {
            Series all = block.table.leadHours();
            if (wanted.stream().allMatch(slot -> Double.isNaN(all.mean(slots.start(slot), slots.start(slot) + 1)))) {
                throw new MuskoxException("The weather does not overlap " + description + ". It has " + all
                        + ". Choose other days, or leave the weather out.");
            }
        }
    }

    private static List<WeatherBlock> weather(List<Frame> frames) {
        return frames.stream().flatMap(frame -> frame.weather.stream()).toList();
    }

    private List<String> trustedColumns(boolean strict) {
        return frames.stream()
                .filter(frame -> frame.features.isStrict() == strict)
                .flatMap(frame -> frame.features.trustedColumns().stream())
                .distinct()
                .sorted()
                .toList();
    }

    List<String> onTrust() {
        return Stream.concat(
                        trustedColumns(false).stream(),
                        weather(frames).stream()
                                .filter(block -> !block.late.isEmpty()
                                        && !frames.getFirst().features.sources().sameTime())
                                .map(block -> block.table.name() + " weather issued after gate closure ("
                                        + share(block.late) + " of periods)"))
                .distinct()
                .toList();
    }

    /** The notes on trust and on missing inputs, followed by the given remarks. */
    List<String> with(Collection<String> remarks) {
        Set<String> notes = new LinkedHashSet<>();
        if (!onTrust().isEmpty()) {
            notes.add("Taken on trust, and dropped in strict mode: " + String.join(", ", onTrust()) + ".");
        }
        if (frames.getFirst().features.isStrict() && !trustedColumns(true).isEmpty()) {
            notes.add("Dropped in strict mode: " + String.join(", ", trustedColumns(true)) + ".");
        }
        frames.forEach(frame -> frame.weather.stream()
                .filter(block -> !IntStream.of(rows).allMatch(block.covered::get))
                .forEach(block -> notes.add(block.table.name() + " weather"
                        + (frame.features.isStrict() ? " issued before gate closure" : "") + " covers "
                        + share(block.covered) + " of the periods.")));
        List<String> undeclared = sources()
                .filter(source -> source.availability == Availability.ACTUAL
                        && source.name.contains("forecast")
                        && !source.name.equals(frames.getFirst().features.target()))
                .map(source -> source.name)
                .distinct()
                .toList();
        if (!undeclared.isEmpty() && !frames.getFirst().features.isStrict()) {
            notes.add("Treated as actuals, so not used for the delivery day: " + String.join(", ", undeclared)
                    + ". If they are published in advance, declare them with --known-ahead or knownAhead(...).");
        }
        notes.addAll(missingInputs());
        notes.addAll(remarks);
        return List.copyOf(notes);
    }

    private Stream<Known> sources() {
        return frames.stream()
                .flatMap(frame -> frame.kept.stream())
                .flatMap(feature -> Stream.ofNullable(feature.source()));
    }

    /** Names the columns that some test day lacks although training had them. */
    private List<String> missingInputs() {
        Map<LocalDate, List<Integer>> byDay = IntStream.of(rows).boxed().collect(Collectors.groupingBy(slots::day));
        Set<String> columns = new LinkedHashSet<>();
        TreeSet<LocalDate> days = new TreeSet<>();
        for (Frame frame : frames) {
            for (int i = 0; i < frame.kept.size(); i++) {
                Known source = frame.kept.get(i).source();
                double[] values = frame.columns.get(i);
                if (source != null
                        && (training == null || training.stream().anyMatch(slot -> !Double.isNaN(values[slot])))) {
                    byDay.forEach((day, ofDay) -> {
                        if (ofDay.stream().allMatch(slot -> Double.isNaN(values[slot]))) {
                            columns.add(source.name);
                            days.add(day);
                        }
                    });
                }
            }
        }
        List<String> notes = new ArrayList<>();
        if (!days.isEmpty()) {
            notes.add("Inputs are missing for "
                    + (days.size() == 1 ? days.first() : days.size() + " days from " + days.first()) + ": "
                    + Text.list(columns, 30) + ".");
        }
        List<String> gaps = byDay.size() == 1 ? gaps(slots.day(rows[0]), columns) : List.of();
        if (!gaps.isEmpty()) {
            notes.add("The newest day of these inputs has gaps: " + Text.list(gaps, 30) + ".");
        }
        return notes;
    }

    /** The columns that lack a part of the last day that should be known. */
    private List<String> gaps(LocalDate day, Set<String> named) {
        return sources()
                .filter(source -> !named.contains(source.name) && !source.isDailyOrLonger())
                .flatMap(source -> {
                    int[] newest = slots.of(day.minusDays(Recipes.nearestLag(source) / TimeText.DAY));
                    long missing = IntStream.of(newest)
                            .filter(slot -> !source.has(slots.start(slot), slots.end(slot)))
                            .count();
                    return missing == 0 || missing == newest.length
                            ? Stream.empty()
                            : Stream.of(source.name + " (" + missing + " of " + newest.length + " periods)");
                })
                .distinct()
                .toList();
    }

    static Set<String> whollyMissing(Frame frame, int[] rows) {
        return IntStream.range(0, frame.kept.size())
                .filter(i -> IntStream.of(rows)
                        .allMatch(slot -> Double.isNaN(frame.columns.get(i)[slot])))
                .mapToObj(i -> frame.kept.get(i).name())
                .collect(Collectors.toSet());
    }

    private String share(BitSet chosen) {
        long count = IntStream.of(rows).filter(chosen::get).count();
        return (count == rows.length ? 100 : Math.min(99, Math.round(100.0 * count / rows.length))) + "%";
    }
}
