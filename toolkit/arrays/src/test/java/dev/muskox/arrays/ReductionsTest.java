package dev.muskox.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.types.DataType;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The tiled, streaming reductions against a loop over all values. */
class ReductionsTest {
    private static final List<String> NAMES = List.of("a", "b", "c");

    private static double[] line(double[] values, int[] shape, int[] at, int axis) {
        int[] place = at.clone();
        return IntStream.range(0, shape[axis])
                .mapToDouble(i -> {
                    place[axis] = i;
                    return values[(place[0] * shape[1] + place[1]) * shape[2] + place[2]];
                })
                .toArray();
    }

    private static Stream<int[]> cells(int[] shape) {
        return IntStream.range(0, shape[0] * shape[1] * shape[2])
                .mapToObj(i -> new int[] {i / shape[2] / shape[1], i / shape[2] % shape[1], i % shape[2]});
    }

    private static double statistic(int which, double[] line) {
        double[] there =
                DoubleStream.of(line).filter(value -> !Double.isNaN(value)).toArray();
        double mean = DoubleStream.of(there).sum() / there.length;
        return switch (which) {
            case 0 -> mean;
            case 1 -> DoubleStream.of(there).sum();
            case 2 -> DoubleStream.of(there).min().orElse(Double.NaN);
            case 3 -> DoubleStream.of(there).max().orElse(Double.NaN);
            default ->
                Math.sqrt(DoubleStream.of(there)
                                .map(value -> (value - mean) * (value - mean))
                                .sum()
                        / there.length);
        };
    }

    private static void assertReductions(LabelledArray array, double[] values) {
        int[] shape = array.shape();
        assertThat(array.values().toDoubles()).containsExactly(values, within(1e-9));
        for (int axis = 0; axis < 3; axis++) {
            int over = axis;
            String name = NAMES.get(axis);
            List<LabelledArray> ours =
                    List.of(array.mean(name), array.sum(name), array.min(name), array.max(name), array.std(name));
            for (int which = 0; which < ours.size(); which++) {
                int chosen = which;
                assertThat(ours.get(which).values().toDoubles())
                        .containsExactly(
                                cells(shape)
                                        .filter(at -> at[over] == 0)
                                        .mapToDouble(at -> statistic(chosen, line(values, shape, at, over)))
                                        .toArray(),
                                within(1e-9));
            }
        }
        assertThat(array.std().values().toDoubles()).containsExactly(new double[] {statistic(4, values)}, within(1e-9));
    }

    private LabelledArray stored(int[] shape, int[] chunks, DoubleSupplier values) {
        ZarrGroup group = ZarrStore.inMemory().createGroup();
        group.createArray(
                        "x",
                        ArraySpec.of(DataType.FLOAT32, shape[0], shape[1], shape[2])
                                .chunks(chunks)
                                .dimensions("a", "b", "c"))
                .write(NdArray.of(
                        DoubleStream.generate(values)
                                .limit((long) shape[0] * shape[1] * shape[2])
                                .toArray(),
                        shape));
        return group.variable("x");
    }

    @Test
    void anyShapeChunksWindowAndSelectionEqualALoop() {
        var random = new Random(3);
        for (int trial = 0; trial < 60; trial++) {
            int[] shape =
                    trial == 0 ? new int[] {40, 50, 60} : random.ints(3, 1, 14).toArray();
            LabelledArray array = stored(
                    shape,
                    IntStream.of(shape)
                            .map(length -> 1 + random.nextInt(length))
                            .toArray(),
                    () -> random.nextInt(20) == 0 ? Double.NaN : 280 + random.nextGaussian());
            double[] values = array.values().toDoubles();
            assertReductions(array, values);

            int axis = random.nextInt(3);
            int window = 1 + random.nextInt(trial % 2 == 0 ? 3 : shape[axis] + 2);
            int[] wanted = trial % 3 == 0
                    ? IntStream.range(0, shape[axis]).toArray()
                    : random.ints(1 + random.nextInt(9), 0, shape[axis]).toArray();
            LabelledArray rolled =
                    array.rollingMean(NAMES.get(axis), window).minus(280).index(NAMES.get(axis), Slice.at(wanted));
            double[] expected = cells(rolled.shape())
                    .mapToDouble(at -> wanted[at[axis]] < window - 1
                            ? Double.NaN
                            : Arrays.stream(
                                                            line(values, shape, at, axis),
                                                            wanted[at[axis]] - window + 1,
                                                            wanted[at[axis]] + 1)
                                                    .sum()
                                            / window
                                    - 280)
                    .toArray();
            assertReductions(rolled, expected);
            assertReductions(rolled.plus(rolled).dividedBy(2), expected);
            assertThat(rolled.index("a", 0).values().toDoubles())
                    .containsExactly(Arrays.copyOf(expected, expected.length / rolled.shape()[0]), within(1e-9));
        }
    }

    @Test
    void aHugeValueLeavesNoTraceOnceItHasLeftTheWindow() {
        double[] values = {1, 1e30, 2, 3, Double.POSITIVE_INFINITY, 4, 5, 6};
        var next = DoubleStream.of(values).iterator();
        double[] means = stored(new int[] {8, 1, 1}, new int[] {3, 1, 1}, next::nextDouble)
                .rollingMean("a", 2)
                .values()
                .toDoubles();
        assertThat(new double[] {means[3], means[5], means[6]}).containsExactly(2.5, Double.POSITIVE_INFINITY, 4.5);
    }
}
