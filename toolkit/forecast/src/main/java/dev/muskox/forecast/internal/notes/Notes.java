package dev.muskox.forecast.internal.notes;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.inputs.ColumnAsOf;
import dev.muskox.forecast.internal.inputs.Feature;
import dev.muskox.forecast.internal.inputs.Frame;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.StoredColumn;
import dev.muskox.forecast.internal.inputs.Trust;
import dev.muskox.forecast.internal.inputs.WeatherBlock;
import dev.muskox.forecast.internal.inputs.WeatherUse;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.periods.TrainingWindow;
import dev.muskox.market.Series;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.SeriesData;
import dev.muskox.market.internal.table.ZoneColumns;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a reader must know to trust a result: when it was made, by which rules, and from which late inputs. */
public final class Notes {
    private final List<Frame> frames;
    public final Sources sources;
    private final Periods periods;
    private final Map<Integer, int[]> rows;
    private final Set<LocalDate> withoutLateInputs;

    /**
     * The first frame's terms are the user's own.
     *
     * @param rows the reported periods, by horizon
     * @param withoutLateInputs the first delivery days that were forecast by the fit that does without them
     */
    public Notes(List<Frame> frames, Map<Integer, int[]> rows, Set<LocalDate> withoutLateInputs) {
        this.frames = frames;
        this.rows = rows;
        this.withoutLateInputs = withoutLateInputs;
        sources = frames.getFirst().features.sources();
        periods = frames.getFirst().periods;
    }

    /** Refuses weather that cannot matter, since the result would pass for one that used it. */
    public static void requireOverlap(Sources sources, long from, long to, String description) {
        for (WeatherUse use : sources.weather()) {
            Series all = use.table().leadHours();
            int next = all.countEndedBy(from);
            if (next == all.size() || all.start(next) >= to) {
                throw new MuskoxException("The weather does not overlap " + description + ". It has " + all
                        + ". Choose other days, or leave the weather out.");
            }
        }
    }

    private int[] rows(int horizon) {
        return rows.getOrDefault(horizon, new int[0]);
    }

    /** The inputs that were used before they were available. */
    public List<String> onTrust() {
        return Stream.concat(lateColumnsUsed().stream(), lateWeatherUsed())
                .distinct()
                .toList();
    }

    private Set<String> lateColumnsUsed() {
        Set<String> used = new TreeSet<>();
        for (Frame frame : sources.sameTime() ? List.<Frame>of() : frames) {
            Sources own = frame.features.sources();
            frame.kept.stream()
                    .flatMap(feature -> feature.parts().stream())
                    .distinct()
                    .filter(name -> !used.contains(name)
                            && frame.range.stream()
                                    .anyMatch(horizon -> IntStream.of(rows(horizon))
                                            .filter(row -> horizon > 1 || !withoutLateInputs.contains(periods.day(row)))
                                            .anyMatch(isLate(own.stored(name), horizon, own.lateness(name, horizon)))))
                    .forEach(used::add);
        }
        return used;
    }

    private IntPredicate isLate(StoredColumn column, int horizon, StoredColumn.Lateness allowed) {
        return row -> allowed != StoredColumn.Lateness.NONE
                && column.isLate(periods.start(row), periods.day(row), horizon, allowed);
    }

    private Stream<String> lateWeatherUsed() {
        return frames.stream()
                .filter(frame -> frame.range.first() == 1 && !sources.sameTime())
                .flatMap(frame -> frame.weather.stream().flatMap(block -> {
                    IntPredicate late = isLate(
                            block.stored(block.names.getFirst()),
                            1,
                            frame.features.sources().weatherLateness(1));
                    return IntStream.of(rows(1)).anyMatch(late)
                            ? Stream.of(weatherName(block) + " issued after "
                                    + (sources.isAtGateClosure() ? "gate closure" : "the issue time")
                                    + " (" + share(rows(1), late) + " of periods)")
                            : Stream.empty();
                }));
    }

    static String weatherName(WeatherBlock block) {
        return block.table.name().equals("weather") ? "weather" : block.table.name() + " weather";
    }

    /** All the notes, followed by the given remarks. */
    public List<String> with(Collection<String> remarks) {
        Set<String> notes = new LinkedHashSet<>();
        if (!sources.sameTime()) {
            notes.addAll(rules());
            notes.addAll(lateInputs());
        }
        notes.addAll(weatherCoverage());
        notes.addAll(new InputChecks(frames, rows).notes());
        notes.addAll(remarks);
        return List.copyOf(notes);
    }

    private List<String> rules() {
        MarketRules market = sources.issue().market();
        Optional<String> zone = sources.table()
                .biddingZone()
                .filter(code -> MarketRules.ofZone(Optional.of(code)).equals(Optional.of(market)));
        List<String> notes = new ArrayList<>();
        notes.add("Issued at " + (sources.isAtGateClosure() ? sources.moment() : sources.issue())
                + zone.map(code -> ", by the rules of " + code).orElse("") + " ("
                + market.clock() + " time). The target " + sources.target() + " is available "
                + sources.stored(sources.target()).timing.describe(market) + ".");
        if (MarketRules.ofZone(sources.table().biddingZone()).isEmpty()) {
            notes.add("The bidding zone is not known, so delivery days and gate closure follow the clock of "
                    + market.clock()
                    + (sources.chosenHolidays().isPresent() ? "" : ", and so do holidays (" + sources.holidays() + ")")
                    + ". Name it with --zone, or marketReader().biddingZone(...).");
        }
        List<String> others = frames.stream()
                .flatMap(frame -> frame.kept.stream())
                .flatMap(feature -> feature.parts().stream())
                .flatMap(name -> sources.columns().zones.foreign(name).stream())
                .map(column -> column.zone().code())
                .distinct()
                .sorted()
                .toList();
        if (others.size() < sources.columns().zones.zones().size() - 1 && !others.isEmpty()) {
            notes.add("Of the table's other zones, it uses " + String.join(", ", others) + ".");
        }
        Map<String, List<String>> guessed = Stream.concat(
                        Stream.of(sources.target()),
                        frames.stream().flatMap(frame -> frame.features.columns().stream()))
                .distinct()
                .filter(name -> sources.table().has(name)
                        && NameRules.ours(name).isEmpty()
                        && SeriesData.of(sources.table().series(name)).timing().isEmpty()
                        && (!sources.declared().contains(name) || sources.trust() != Trust.ALL))
                .collect(Collectors.groupingBy(
                        name -> sources.stored(name).timing.describe(market), LinkedHashMap::new, Collectors.toList()));
        if (!guessed.isEmpty()) {
            notes.add(
                    "Guessed to be available: "
                            + guessed.entrySet().stream()
                                    .map(rule ->
                                            Text.list(ZoneColumns.brief(rule.getValue()), 40) + " " + rule.getKey())
                                    .collect(Collectors.joining("; "))
                            + ". Correct a guess with --available \"COLUMN=D-1 09:00\", or available(column, rule) on the table.");
        }
        return notes;
    }

    private List<String> lateInputs() {
        List<String> notes = new ArrayList<>();
        if (!onTrust().isEmpty()) {
            notes.add("This uses late inputs, which were not out at " + sources.issue() + ": "
                    + String.join(", ", ZoneColumns.brief(onTrust()))
                    + ". To drop them, pass --strict or call strict().");
        }
        List<String> late = frames.getFirst().features.lateColumns();
        if (sources.trust() != Trust.ALL && !late.isEmpty()) {
            notes.add("Strict mode does without the delivery day's " + String.join(", ", ZoneColumns.brief(late))
                    + ", not out at " + sources.issue() + ". Their earlier days are used.");
        }
        if (!withoutLateInputs.isEmpty()) {
            notes.add("The late inputs are missing for " + InputChecks.span(new TreeSet<>(withoutLateInputs))
                    + ", so a fit that does without them was used.");
        }
        List<String> estimated = frames.stream()
                .filter(frame -> frame.range.stream().anyMatch(horizon -> rows(horizon).length > 0))
                .flatMap(frame -> frame.kept.stream()
                        .flatMap(Feature::sources)
                        .filter(column -> column.is(ColumnAsOf.Trait.COMPLETED))
                        .flatMap(column -> column.parts().stream())
                        .filter(name -> !frame.features.sources().columns().isWeather(name)
                                && frame.features.sources().get(name).nearestLag(frame.range.last()) > 0))
                .distinct()
                .sorted()
                .toList();
        if (!estimated.isEmpty()) {
            notes.add("Where they were not out yet, these are estimated from "
                    + (sources.hasWeather()
                            ? "the weather that was, and from their history: "
                            : "their history alone: ")
                    + String.join(", ", ZoneColumns.brief(estimated)) + ".");
        }
        return notes;
    }

    private List<String> weatherCoverage() {
        Map<String, SortedMap<Integer, String>> shares = new LinkedHashMap<>();
        for (Frame frame : frames) {
            for (WeatherBlock block : frame.weather) {
                frame.range.stream()
                        .filter(horizon -> !IntStream.of(rows(horizon)).allMatch(row -> block.covers(row, horizon)))
                        .forEach(horizon -> shares.computeIfAbsent(
                                        weatherName(block)
                                                + (frame.features.sources().weatherLateness(horizon)
                                                                == StoredColumn.Lateness.NONE
                                                        ? " that was out in time"
                                                        : ""),
                                        _ -> new TreeMap<>())
                                .put(horizon, share(rows(horizon), row -> block.covers(row, horizon))));
            }
        }
        return shares.entrySet().stream()
                .map(entry -> "The " + entry.getKey() + " covers "
                        + entry.getValue().entrySet().stream()
                                .map(share -> share.getValue() + (rows.size() > 1 ? " on day " + share.getKey() : ""))
                                .collect(Collectors.joining(", "))
                        + (rows.size() > 1 ? "." : " of the periods."))
                .toList();
    }

    private static String share(int[] all, IntPredicate chosen) {
        long count = IntStream.of(all).filter(chosen).count();
        return (count == all.length ? 100 : Math.min(99, Math.round(100.0 * count / all.length))) + "%";
    }

    /** Names the inputs that fits on these windows leave out. */
    public static Optional<String> leftOut(Frame frame, List<TrainingWindow> windows) {
        Set<String> names = new LinkedHashSet<>();
        Stream.of(windows.getFirst(), windows.getLast())
                .forEach(window -> names.addAll(frame.tooShort(frame.trainingRows(window))));
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "Fitted without " + Text.list(names, 30) + " wherever the training days have too few values of "
                                + (names.size() == 1 ? "it." : "them."));
    }
}
