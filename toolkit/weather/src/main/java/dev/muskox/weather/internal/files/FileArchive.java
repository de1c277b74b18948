package dev.muskox.weather.internal.files;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.time.SortedTimes;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.archives.ShortNames;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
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
public final class FileArchive implements Archive {
    private static final int SPAN = 96;
    private static final long SPAN_CELLS = 8_000_000;

    private final String name;
    private final List<String> labels;
    private final Map<String, List<Layer.StoredField>> sources;
    private final SumPeriods.@Nullable Period sums;
    private final long delay;
    private final Map<String, VariableRuns> runsByVariable;

    /** The variable whose periods are the rows; empty before one is chosen. */
    private final String leader;

    /** {@code delay} is how long after its start a run is out. */
    FileArchive(
            String name,
            Map<String, List<Layer.StoredField>> sources,
            List<String> labels,
            SumPeriods.@Nullable Period sums,
            long delay) {
        this(name, sources, labels, sums, delay, new ConcurrentHashMap<>(), "");
    }

    private FileArchive(
            String name,
            Map<String, List<Layer.StoredField>> sources,
            List<String> labels,
            SumPeriods.@Nullable Period sums,
            long delay,
            Map<String, VariableRuns> runsByVariable,
            String leader) {
        this.name = name;
        this.sources = sources;
        this.labels = labels;
        this.sums = sums;
        this.delay = delay;
        this.runsByVariable = runsByVariable;
        this.leader = leader;
    }

    public static FileArchive of(String name, List<LabelledArray> arrays, List<String> notes) {
        if (arrays.isEmpty()) {
            throw new MuskoxException("Give at least one variable.");
        }
        Map<String, List<Layer.StoredField>> sources = new LinkedHashMap<>();
        List<ArrayLayers> all = arrays.stream()
                .map(array -> new ArrayLayers(array.name(), array, false, 0))
                .toList();
        for (ArrayLayers layers : all) {
            layers.ordered();
            VariableRuns.requireSameGrid(all.getFirst(), layers);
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

    public FileArchive summedOver(SumPeriods.Period period) {
        return new FileArchive(name, sources, labels, period, delay);
    }

    public FileArchive arrivingAfter(long seconds) {
        return new FileArchive(name, sources, labels, sums, seconds);
    }

    private VariableRuns runsOf(String variable) {
        return runsByVariable.computeIfAbsent(variable, _ -> new VariableRuns(variable, layers(variable)));
    }

    /** A file too short to show the period of its sums takes that of the other files, or else of the other variables. */
    private List<Layer> layers(String variable) {
        List<Layer.StoredField> own = Objects.requireNonNull(sources.get(variable));
        List<Optional<SumPeriods.Verdict>> verdicts = own.stream()
                .map(source -> sums == null ? source.verdict() : Optional.<SumPeriods.Verdict>empty())
                .toList();
        Set<String> guesses = new LinkedHashSet<>();
        List<Layer> layers = new ArrayList<>();
        for (int i = 0; i < own.size(); i++) {
            Optional<SumPeriods.Verdict> verdict = sums != null || !own.get(i).needsPeriod()
                    ? Optional.empty()
                    : verdicts.get(i)
                            .or(() -> agreed(verdicts.stream()))
                            .or(() -> agreed(sources.values().stream()
                                    .flatMap(List::stream)
                                    .filter(other -> !own.contains(other))
                                    .map(Layer.StoredField::verdict)));
            verdict.map(SumPeriods.Verdict::guess)
                    .filter(guess -> !guess.isEmpty())
                    .ifPresent(guesses::add);
            layers.addAll(own.get(i)
                    .layers(
                            sums != null
                                    ? sums
                                    : verdict.map(SumPeriods.Verdict::period).orElse(null)));
        }
        guesses.forEach(guess -> Warnings.warn(variable + " is read as " + guess
                + ". If it is not, give its period with --sums (in Java, sumsOver(...))."));
        return layers;
    }

    private static Optional<SumPeriods.Verdict> agreed(Stream<Optional<SumPeriods.Verdict>> verdicts) {
        List<SumPeriods.Verdict> found =
                verdicts.flatMap(Optional::stream).distinct().toList();
        return found.size() == 1 ? Optional.of(found.getFirst()) : Optional.empty();
    }

    private VariableRuns leading() {
        return runsOf(leader.isEmpty() ? sources.keySet().iterator().next() : leader);
    }

    /** A feature has the periods of its flux, if it has one. */
    @Override
    public String periodsOf(List<String> inputs) {
        inputs.forEach(input -> VariableRuns.requireSameGrid(runsOf(inputs.getFirst()).first, runsOf(input).first));
        if (inputs.size() > 1
                && inputs.getFirst().matches("u\\d+m")
                && runsOf(inputs.getFirst()).step >= TimeText.DAY) {
            Warnings.warn(
                    "The speed of a day's or a month's mean wind is less than its mean speed. For wind power, use hourly values.");
        }
        return inputs.stream()
                .filter(input -> !runsOf(input).instants)
                .findFirst()
                .orElse(inputs.getFirst());
    }

    @Override
    public Archive viewFor(String periods) {
        return new FileArchive(name, sources, labels, sums, delay, runsByVariable, periods);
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
        VariableRuns runs = leading();
        int length = Math.clamp(SPAN_CELLS / points().size(), 8, SPAN);
        List<Span> spans = new ArrayList<>();
        runs.runs.forEach((run, layers) -> {
            List<Layer> chosen = layers.values().stream()
                    .filter(layer -> layer.from() < until && runs.end(layer) > from)
                    .toList();
            for (int first = 0; first < chosen.size(); first += length) {
                List<Layer> own = chosen.subList(first, Math.min(chosen.size(), first + length));
                long[] ends = own.stream().mapToLong(runs::end).toArray();
                spans.add(new Span(
                        LongStream.concat(own.stream().mapToLong(Layer::from), LongStream.of(ends[ends.length - 1]))
                                .toArray(),
                        run,
                        null,
                        ends));
            }
            if (run == Layer.NO_RUN) {
                warnOfGaps(chosen, runs);
            }
        });
        if (spans.isEmpty()) {
            throw new MuskoxException(name + " has " + leader + " from "
                    + Instant.ofEpochSecond(runs.runs.firstEntry().getValue().firstKey()) + " to "
                    + Instant.ofEpochSecond(runs.end(
                            runs.runs.lastEntry().getValue().lastEntry().getValue()))
                    + ", so it has none of these days.");
        }
        return spans;
    }

    /** One hour in every three is no gap, but a missing file is. */
    private void warnOfGaps(List<Layer> layers, VariableRuns runs) {
        long usual =
                SortedTimes.shortestGap(layers.stream().mapToLong(Layer::from).toArray());
        List<Instant> gaps = IntStream.range(1, layers.size())
                .filter(i -> layers.get(i).from()
                        > Math.max(
                                runs.end(layers.get(i - 1)), layers.get(i - 1).from() + usual))
                .mapToObj(i -> Instant.ofEpochSecond(runs.end(layers.get(i - 1))))
                .toList();
        if (!gaps.isEmpty()) {
            Warnings.warn(name + " has gaps, which stay missing, in the periods from " + Text.list(gaps, 3) + " ("
                    + leader + ").");
        }
    }

    @Override
    public float[] read(Span span, String variable, Cells cells) {
        VariableRuns runs = runsOf(variable);
        List<Optional<Layer>> layers = IntStream.range(0, span.size())
                // The hour before a day's first temperature still has its sunshine.
                .mapToObj(period -> runs.at(span.run(), span.edges()[period])
                        .or(() -> runs.instants && !leading().instants
                                ? runs.at(span.run(), span.end(period))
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
