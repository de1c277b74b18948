package dev.muskox.weather.internal.files;

import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One variable at one time, or over one period, as a sum of stored fields. Times are seconds since 1970.
 *
 * @param run the start of its forecast, or {@link #NO_RUN}
 * @param to equal to {@code from} for the value at an instant
 * @param offset added to the sum
 */
record Layer(long run, long from, long to, List<Term> terms, double offset) {
    static final long NO_RUN = Long.MIN_VALUE;

    /** Stored fields on one grid, such as a NetCDF variable's times. */
    interface Stack {
        /** A value for each position and cell, in that order. */
        float[] read(int[] positions, Cells cells);

        Points points();

        /** For messages. */
        String name();
    }

    /** The layers of one variable in one file, which are worked out only if it is used. */
    interface StoredField {
        /** {@code sums} is the period of its sums, if the file does not state it and one was found. */
        List<Layer> layers(SumPeriods.@Nullable Period sums);

        /** What its own values show of that period. */
        default Optional<SumPeriods.Verdict> verdict() {
            return Optional.empty();
        }

        /** Whether it has sums whose period it does not state. */
        default boolean needsPeriod() {
            return false;
        }
    }

    record Term(Stack stack, int position, double weight) {}

    static Layer of(long run, long from, long to, Term term, double offset) {
        return new Layer(run, from, to, List.of(term), offset);
    }

    long length() {
        return to - from;
    }

    Layer during(long start, long end) {
        return new Layer(run, start, end, terms, offset);
    }

    /** This times {@code own}, plus the other times {@code its}. */
    Layer plus(double own, Layer other, double its) {
        return new Layer(
                run,
                from,
                to,
                Stream.concat(
                                terms.stream().map(term -> scaled(term, own)),
                                other.terms.stream().map(term -> scaled(term, its)))
                        .toList(),
                own * offset + its * other.offset);
    }

    private static Term scaled(Term term, double factor) {
        return new Term(term.stack(), term.position(), factor * term.weight());
    }

    /** Of two means from the same start, the mean over what this one has more. */
    Layer since(Layer earlier) {
        double span = (double) (to - earlier.to);
        return plus((double) length() / span, earlier, (double) -earlier.length() / span)
                .during(earlier.to, to);
    }

    /** A value for each layer and cell, in that order. Each stored field is read once. */
    static float[] read(List<Optional<Layer>> layers, Cells cells) {
        int size = cells.size();
        Map<Stack, TreeSet<Integer>> wanted = new LinkedHashMap<>();
        layers.stream()
                .flatMap(Optional::stream)
                .flatMap(layer -> layer.terms.stream())
                .forEach(term -> wanted.computeIfAbsent(term.stack(), _ -> new TreeSet<>())
                        .add(term.position()));
        double[] sums = new double[Math.multiplyExact(layers.size(), size)];
        for (int i = 0; i < layers.size(); i++) {
            Arrays.fill(
                    sums,
                    i * size,
                    (i + 1) * size,
                    layers.get(i).map(Layer::offset).orElse(Double.NaN));
        }
        wanted.forEach((stack, places) -> {
            int[] positions = places.stream().mapToInt(Integer::intValue).toArray();
            float[] stored = stack.read(positions, cells);
            for (int i = 0; i < layers.size(); i++) {
                for (Term term : layers.get(i).map(Layer::terms).orElse(List.of())) {
                    int from = term.stack().equals(stack) ? Arrays.binarySearch(positions, term.position()) * size : -1;
                    for (int cell = 0; from >= 0 && cell < size; cell++) {
                        sums[i * size + cell] += term.weight() * stored[from + cell];
                    }
                }
            }
        });
        float[] values = new float[sums.length];
        for (int i = 0; i < sums.length; i++) {
            values[i] = (float) sums[i];
        }
        return values;
    }
}
