package dev.muskox.weather.internal.extract;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.internal.availability.Vintages;
import dev.muskox.weather.WeatherFeature;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.energy.Formula;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the cells that some features need, span by span, and reduces each feature to a weighted mean. */
public final class Extraction {
    private static final long BYTES_IN_FLIGHT = 128 << 20;
    private static final long LARGE_DOWNLOAD = 100_000_000;

    @SuppressWarnings("ArrayRecordComponent")
    private record Column(String name, Formula formula, int[] points, double[] weights) {}

    private record Read(Archive.Span span, Map<String, float[]> values, boolean complete) {}

    private final Archive archive;
    private final List<Archive.Span> spans;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> variables;
    private final Cells cells;
    private final String cellsKey;
    private final DoubleAccumulator fewestPoints = new DoubleAccumulator(Math::min, 1);
    private final PoolCache cache = new PoolCache(CacheFolder.resolve("crops"));

    /** {@code weightsOf} gives a feature's points. */
    public Extraction(
            Archive archive,
            List<Archive.Span> spans,
            List<WeatherFeature> features,
            Function<WeatherFeature, SortedMap<Integer, Double>> weightsOf) {
        this.archive = archive;
        this.spans = spans;
        for (WeatherFeature feature : features) {
            SortedMap<Integer, Double> weights = weightsOf.apply(feature);
            columns.add(new Column(
                    archive.name() + "_" + feature.name(),
                    Wrappers.unwrap(feature).apply(archive),
                    weights.keySet().stream().mapToInt(point -> point).toArray(),
                    weights.values().stream().mapToDouble(weight -> weight).toArray()));
        }
        variables = columns.stream()
                .flatMap(column -> column.formula().inputs().stream())
                .distinct()
                .toList();
        cells = Cells.covering(
                archive.points(),
                columns.stream()
                        .flatMapToInt(column -> IntStream.of(column.points()))
                        .toArray());
        cellsKey = cells.key();
    }

    /** Reads a few spans that are not cached, which caches them, and takes the others to be like them. */
    public long downloadBytes() {
        return downloadBytes(1);
    }

    private long downloadBytes(int samples) {
        List<Archive.Span> left = spans.stream()
                .filter(span -> archive.cacheKey(span).isPresent()
                        && variables.stream()
                                .anyMatch(variable ->
                                        !cache.has(key(span, variable).orElseThrow())))
                .toList();
        if (left.isEmpty()) {
            return 0;
        }
        int count = Math.min(samples, left.size());
        List<Archive.Span> sample = IntStream.range(0, count)
                .mapToObj(i -> left.get((int) ((i + 0.5) * left.size() / count)))
                .toList();
        long before = archive.downloaded();
        readAll(sample, (_, _) -> {});
        return (archive.downloaded() - before) * periods(left) / periods(sample);
    }

    private static long periods(List<Archive.Span> some) {
        return some.stream().mapToLong(Archive.Span::size).sum();
    }

    private int threads() {
        int longest = spans.stream().mapToInt(Archive.Span::size).max().orElse(1);
        return Math.clamp(
                BYTES_IN_FLIGHT / (8L * (longest + 1) * cells.size()),
                1,
                variables.stream()
                        .mapToInt(variable -> archive.concurrency(variable, cells))
                        .min()
                        .orElse(1));
    }

    /** Each variable of each span is a task, and whichever completes a span hands it over. */
    private void readAll(List<Archive.Span> chosen, BiConsumer<Archive.Span, Map<String, float[]>> done) {
        Map<Integer, Map<String, float[]>> partial = new ConcurrentHashMap<>();
        Parallel.forEach(chosen.size() * variables.size(), threads(), task -> {
            int number = task / variables.size();
            String variable = variables.get(task % variables.size());
            float[] field = read(chosen.get(number), variable);
            Map<String, float[]> fields = partial.computeIfAbsent(number, _ -> new ConcurrentHashMap<>());
            fields.put(variable, field);
            if (fields.size() == variables.size() && partial.remove(number) != null) {
                done.accept(chosen.get(number), fields);
            }
        });
    }

    static Optional<String> notice(String source, long bytes) {
        return bytes < LARGE_DOWNLOAD
                ? Optional.empty()
                : Optional.of(Text.format(
                        "This downloads about %,.1f GB of %s. It can be interrupted, and then resumes.",
                        (double) bytes / 1e9, source));
    }

    /** By column. {@code longest} is the most seconds for which a value holds. */
    public Map<String, Vintages> run(long longest) {
        // As many samples as can be read at once take no longer than one.
        notice(archive.name(), downloadBytes(Math.max(1, threads() / variables.size())))
                .ifPresent(System.err::println);
        Queue<Means.Row> rows = new ConcurrentLinkedQueue<>();
        Set<Long> gaps = new ConcurrentSkipListSet<>();
        Set<Long> older = new ConcurrentSkipListSet<>();
        try (var progress = new Progress("Reading " + archive.name(), spans.size())) {
            readAll(spans, (span, fields) -> {
                Read read = orEarlier(span, fields);
                rows.addAll(reduce(read));
                if (!read.complete() || read.span().run() != span.run()) {
                    (read.complete() ? older : gaps).add(span.edges()[0]);
                }
                progress.advance(1);
            });
        }
        if (rows.isEmpty()) {
            throw new MuskoxException(archive.name() + " has no values for these days and this place.");
        }
        warn(gaps, "has gaps, which stay missing, in the periods from");
        warn(older, "lacks the newest run, and gives an earlier one, for the days from");
        if (fewestPoints.get() < 1) {
            Warnings.warn(Text.format(
                    "%s lacks values at up to %.0f%% of the place's points in %s. Its means are over the others.",
                    archive.name(),
                    Math.ceil(100 * (1 - fewestPoints.get())),
                    Text.list(columns.stream().map(Column::name).toList(), 3)));
        }
        return Means.columns(columns.stream().map(Column::name).toList(), rows, archive.hasRuns(), longest);
    }

    private void warn(Set<Long> starts, String what) {
        if (!starts.isEmpty()) {
            Warnings.warn(archive.name() + " " + what + " "
                    + Text.list(starts.stream().map(Instant::ofEpochSecond).toList(), 3) + ".");
        }
    }

    private float[] read(Archive.Span span, String variable) {
        Optional<String> key = key(span, variable);
        return key.flatMap(name -> cache.get(name, span.size() * cells.size())).orElseGet(() -> {
            float[] fresh = archive.read(span, variable, cells);
            return key.isPresent() && isComplete(fresh) ? cache.put(key.get(), fresh) : fresh;
        });
    }

    /** All variables come from the same run. */
    private Read orEarlier(Archive.Span span, Map<String, float[]> fields) {
        boolean complete = fields.values().stream().allMatch(this::isComplete);
        Archive.Span fallback = span.fallback();
        Read earlier = complete || fallback == null
                ? null
                : orEarlier(
                        fallback,
                        variables.stream().collect(Collectors.toMap(name -> name, name -> read(fallback, name))));
        return earlier != null && earlier.complete() ? earlier : new Read(span, fields, complete);
    }

    private Optional<String> key(Archive.Span span, String variable) {
        return archive.cacheKey(span)
                .map(source -> CacheFolder.key(source, Arrays.toString(span.edges()) + span.run(), variable, cellsKey));
    }

    /** Whether every period has some value. */
    private boolean isComplete(float[] field) {
        return IntStream.range(0, field.length / cells.size())
                .allMatch(period -> IntStream.range(0, cells.size())
                        .anyMatch(cell -> !Float.isNaN(field[period * cells.size() + cell])));
    }

    private List<Means.Row> reduce(Read read) {
        long[] edges = read.span().edges();
        float[][] means = new float[read.span().size()][columns.size()];
        for (int c = 0; c < columns.size(); c++) {
            Column column = columns.get(c);
            float[][] fields =
                    column.formula().inputs().stream().map(read.values()::get).toArray(float[][]::new);
            int[] places = IntStream.of(column.points()).map(cells::placeOf).toArray();
            for (int period = 0; period < means.length; period++) {
                means[period][c] = mean(
                        column,
                        column.formula()
                                .during()
                                .apply(edges[period], read.span().end(period)),
                        fields,
                        places,
                        period * cells.size());
            }
        }
        return IntStream.range(0, means.length)
                .filter(period -> IntStream.range(0, columns.size()).anyMatch(c -> !Float.isNaN(means[period][c])))
                .mapToObj(period -> new Means.Row(
                        edges[period], read.span().end(period), archive.issuedAt(read.span(), period), means[period]))
                .toList();
    }

    private float mean(Column column, Formula.AtPoint formula, float[][] fields, int[] places, int offset) {
        Points points = archive.points();
        double[] inputs = new double[fields.length];
        double sum = 0;
        double weight = 0;
        int found = 0;
        for (int i = 0; i < places.length; i++) {
            for (int input = 0; input < inputs.length; input++) {
                inputs[input] = fields[input][offset + places[i]];
            }
            double value =
                    formula.apply(inputs, points.latitude(column.points()[i]), points.longitude(column.points()[i]));
            if (Double.isFinite(value)) {
                sum += column.weights()[i] * value;
                weight += column.weights()[i];
                found++;
            }
        }
        if (found > 0 && found < places.length) {
            fewestPoints.accumulate((double) found / places.length);
        }
        return (float) (sum / weight);
    }
}
