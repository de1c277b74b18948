package dev.muskox.weather.internal.training;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.weather.TrainingSet;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.archives.ShortNames;
import dev.muskox.weather.internal.archives.Spans;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A training set as gridded weather. A span is one date, as a chunk is. */
public final class TrainingArchive implements Archive {
    private final TrainingData set;
    private final Map<String, TrainingColumn> columns = new LinkedHashMap<>();

    public TrainingArchive(TrainingSet set) {
        this.set = TrainingData.of(set);
        this.set.columns().forEach(column -> columns.put(ShortNames.of(column.name()), column));
    }

    @Override
    public String name() {
        return "ecmwf";
    }

    @Override
    public List<String> labels() {
        return Stream.concat(
                        set.stores().flatMap(store -> store.labels.stream()),
                        Stream.of("A training set holds analyses: they were not known at gate closure"))
                .distinct()
                .toList();
    }

    @Override
    public Points points() {
        return set.first().points;
    }

    @Override
    public List<String> variables() {
        return List.copyOf(columns.keySet());
    }

    @Override
    public List<Span> spans(long from, long until, ZoneId zone) {
        long[] dates = LongStream.of(set.dates())
                .filter(date -> date + set.step() > from && date < until)
                .toArray();
        if (dates.length == 0) {
            throw new MuskoxException(this + ", so it has none of these days.");
        }
        return Spans.of(dates, date -> date + set.step(), 1);
    }

    /** A flux is the mean of the stored sums within the period. Missing dates are NaN. */
    @Override
    public float[] read(Span span, String variable, Cells cells) {
        TrainingColumn column = Objects.requireNonNull(columns.get(variable));
        long start = span.edges()[0];
        long stored = column.at(start).store().frequency;
        OptionalDouble flux = ShortNames.fluxScale(variable, set.step());
        float[] sum = new float[cells.size()];
        float[] one = new float[cells.size()];
        for (long date = flux.isPresent() ? start + stored : start;
                date <= (flux.isPresent() ? start + set.step() : start);
                date += stored) {
            TrainingColumn.Piece piece = column.at(date);
            Arrays.fill(one, Float.NaN);
            if (piece.store().rowOf(date) >= 0) {
                piece.store()
                        .data
                        .readInto(
                                one,
                                Slice.at(piece.store().rowOf(date)),
                                Slice.at(piece.variable()),
                                Slice.at(0),
                                Slice.at(cells.columns()));
            }
            IntStream.range(0, sum.length).forEach(i -> sum[i] += one[i]);
        }
        return Cells.convert(sum, flux.orElse(1), 0);
    }

    @Override
    public long issuedAt(Span span, int period) {
        return span.edges()[period + 1];
    }

    @Override
    public int concurrency(String variable, Cells cells) {
        return OpenArray.of(set.first().data).concurrency();
    }

    @Override
    public String toString() {
        return "The training set " + set.names() + " runs " + set.span();
    }
}
