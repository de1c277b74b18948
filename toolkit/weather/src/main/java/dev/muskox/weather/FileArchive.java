package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.Warnings;
import dev.muskox.market.internal.SortedTimes;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Weather from labelled arrays or GRIB messages. Each variable keeps its own times, so it is read through {@link #viewFor}. */
final class FileArchive implements Archive {
    private static final int SPAN = 96;
    private static final long SPAN_CELLS = 8_000_000;

    private final String name;
    private final List<String> labels;
    private final Map<String, List<Layer.Source>> sources;
    private final Sums.@Nullable Period sums;
    private final long delay;
    private final Map<String, Track> tracks;

    /** The variable whose periods are the rows; empty before one is chosen. */
    private final String leader;

    /** {@code delay} is how long after its start a run is out. */
    FileArchive(
            String name,
            Map<String, List<Layer.Source>> sources,
            List<String> labels,
            Sums.@Nullable Period sums,
            long delay) {
        this(name, sources, labels, sums, delay, new ConcurrentHashMap<>(), "");
    }

    private FileArchive(
            String name,
            Map<String, List<Layer.Source>> sources,
            List<String> labels,
            Sums.@Nullable Period sums,
            long delay,
            Map<String, Track> tracks,
            String leader) {
        this.name = name;
        this.sources = sources;
        this.labels = labels;
        this.sums = sums;
        this.delay = delay;
        this.tracks = tracks;
        this.leader = leader;
    }

    static FileArchive of(String name, List<LabelledArray> arrays, List<String> notes) {
        if (arrays.isEmpty()) {
            throw new MuskoxException("Give at least one variable.");
        }
        Map<String, List<Layer.Source>> sources = new LinkedHashMap<>();
        List<ArrayLayers> all = arrays.stream()
                .map(array -> new ArrayLayers(array.name(), array, false, 0))
                .toList();
        for (ArrayLayers layers : all) {
            layers.ordered();
            Track.requireSameGrid(all.getFirst(), layers);
            sources.computeIfAbsent(layers.variable(), _ -> new ArrayList<>()).add(layers);
        }
        return new FileArchive(
                name,
                sources,
                Stream.concat(titles(arrays), notes.stream()).distinct().toList(),
                null,
                0);
    }

    static Stream<String> titles(List<LabelledArray> arrays) {
        return arrays.stream()
                .flatMap(array -> Stream.ofNullable(array.attributes().get("title")))
                .map(title -> Text.printable(title.toString()));
    }

    FileArchive summedOver(Sums.Period period) {
        return new FileArchive(name, sources, labels, period, delay);
    }

    FileArchive arrivingAfter(long seconds) {
        return new FileArchive(name, sources, labels, sums, seconds);
    }

    private Track track(String variable) {
        return tracks.computeIfAbsent(variable, _ -> new Track(variable, layers(variable)));
    }

    /** A file too short to show the period of its sums takes that of the other files, or else of the other variables. */
    private List<Layer> layers(String variable) {
        List<Layer.Source> own = Objects.requireNonNull(sources.get(variable));
        List<Optional<Sums.Verdict>> verdicts = own.stream()
                .map(source -> sums == null ? source.verdict() : Optional.<Sums.Verdict>empty())
                .toList();
        Set<String> guesses = new LinkedHashSet<>();
        List<Layer> layers = new ArrayList<>();
        for (int i = 0; i < own.size(); i++) {
            Optional<Sums.Verdict> verdict = sums != null || !own.get(i).needsPeriod()
                    ? Optional.empty()
                    : verdicts.get(i)
                            .or(() -> agreed(verdicts.stream()))
                            .or(() -> agreed(sources.values().stream()
                                    .flatMap(List::stream)
                                    .filter(other -> !own.contains(other))
                                    .map(Layer.Source::verdict)));
            verdict.map(Sums.Verdict::guess).filter(guess -> !guess.isEmpty()).ifPresent(guesses::add);
            layers.addAll(own.get(i)
                    .layers(
                            sums != null
                                    ? sums
                                    : verdict.map(Sums.Verdict::period).orElse(null)));
        }
        guesses.forEach(guess -> Warnings.warn(variable + " is read as " + guess
                + ". If it is not, give its period with --sums (in Java, sumsOver(...))."));
        return layers;
    }

    private static Optional<Sums.Verdict> agreed(Stream<Optional<Sums.Verdict>> verdicts) {
        List<Sums.Verdict> found = verdicts.flatMap(Optional::stream).distinct().toList();
        return found.size() == 1 ? Optional.of(found.getFirst()) : Optional.empty();
    }

    private Track leading() {
        return track(leader.isEmpty() ? sources.keySet().iterator().next() : leader);
    }

    /** A feature has the periods of its flux, if it has one. */
    @Override
    public String periodsOf(List<String> inputs) {
        inputs.forEach(input -> Track.requireSameGrid(track(inputs.getFirst()).first, track(input).first));
        if (inputs.size() > 1 && inputs.getFirst().matches("u\\d+m") && track(inputs.getFirst()).step >= TimeText.DAY) {
            Warnings.warn(
                    "The speed of a day's or a month's mean wind is less than its mean speed. For wind power, use hourly values.");
        }
        return inputs.stream()
                .filter(input -> !track(input).instants)
                .findFirst()
                .orElse(inputs.getFirst());
    }

    @Override
    public Archive viewFor(String periods) {
        return new FileArchive(name, sources, labels, sums, delay, tracks, periods);
    }

    @Override
    public boolean hasRuns() {
        return leading().runs.lastKey() != Layer.NO_RUN;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> labels() {
        return labels;
    }

    @Override
    public Points points() {
        return leading().first.points();
    }

    @Override
    public List<String> variables() {
        return List.copyOf(sources.keySet());
    }

    @Override
    public List<Span> spans(long from, long until, ZoneId zone) {
        Track track = leading();
        int length = Math.clamp(SPAN_CELLS / points().size(), 8, SPAN);
        List<Span> spans = new ArrayList<>();
        track.runs.forEach((run, layers) -> {
            List<Layer> chosen = layers.values().stream()
                    .filter(layer -> layer.from() < until && track.end(layer) > from)
                    .toList();
            for (int first = 0; first < chosen.size(); first += length) {
                List<Layer> own = chosen.subList(first, Math.min(chosen.size(), first + length));
                long[] ends = own.stream().mapToLong(track::end).toArray();
                spans.add(new Span(
                        LongStream.concat(own.stream().mapToLong(Layer::from), LongStream.of(ends[ends.length - 1]))
                                .toArray(),
                        run,
                        null,
                        ends));
            }
            if (run == Layer.NO_RUN) {
                warnOfGaps(chosen, track);
            }
        });
        if (spans.isEmpty()) {
            throw new MuskoxException(name + " has " + leader + " from "
                    + Instant.ofEpochSecond(track.runs.firstEntry().getValue().firstKey()) + " to "
                    + Instant.ofEpochSecond(track.end(
                            track.runs.lastEntry().getValue().lastEntry().getValue()))
                    + ", so it has none of these days.");
        }
        return spans;
    }

    /** One hour in every three is no gap, but a missing file is. */
    private void warnOfGaps(List<Layer> layers, Track track) {
        long usual =
                SortedTimes.shortestGap(layers.stream().mapToLong(Layer::from).toArray());
        List<Instant> gaps = IntStream.range(1, layers.size())
                .filter(i -> layers.get(i).from()
                        > Math.max(
                                track.end(layers.get(i - 1)), layers.get(i - 1).from() + usual))
                .mapToObj(i -> Instant.ofEpochSecond(track.end(layers.get(i - 1))))
                .toList();
        if (!gaps.isEmpty()) {
            Warnings.warn(name + " has gaps, which stay missing, in the periods from " + Text.list(gaps, 3) + " ("
                    + leader + ").");
        }
    }

    @Override
    public float[] read(Span span, String variable, Cells cells) {
        Track track = track(variable);
        List<Optional<Layer>> layers = IntStream.range(0, span.size())
                // The hour before a day's first temperature still has its sunshine.
                .mapToObj(period -> track.at(span.run(), span.edges()[period])
                        .or(() -> track.instants && !leading().instants
                                ? track.at(span.run(), span.end(period))
                                : Optional.empty()))
                .toList();
        float[] values = Layer.read(layers, cells);
        for (int i = 0; i < values.length && ShortNames.isFlux(variable); i++) {
            // Packed totals can fall by a rounding step.
            values[i] = layers.get(i / cells.size())
                            .filter(layer -> layer.terms().size() > 1)
                            .isPresent()
                    ? Math.max(0, values[i])
                    : values[i];
        }
        return values;
    }

    @Override
    public long issuedAt(Span span, int period) {
        return span.run() == Layer.NO_RUN ? span.end(period) : span.run() + delay;
    }

    /** Each read is spread over the connections by itself. */
    @Override
    public int concurrency(String variable, Cells cells) {
        return 1;
    }

    @Override
    public String toString() {
        return name + " has " + Text.list(variables(), 20);
    }
}
