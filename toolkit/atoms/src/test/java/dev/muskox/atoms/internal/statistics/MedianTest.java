package dev.muskox.atoms.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class MedianTest {
    private static Welford merged(double[] values, int piece) throws IOException {
        var total = new Welford();
        for (int from = 0; from < values.length; from += piece) {
            Welford part = Welford.of(Arrays.copyOfRange(values, from, Math.min(values.length, from + piece)), 0, 1);
            if (from % 3 == 1) {
                var bytes = new ByteArrayOutputStream();
                part.median.write(new DataOutputStream(bytes));
                part.median = new Welford().median;
                part.median.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
            }
            total.add(part);
        }
        return total;
    }

    @Test
    void itIsWithinItsErrorOfTheSortedMiddleHoweverItIsMerged() throws IOException {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++) {
            double scale = Math.pow(10, random.nextInt(-9, 9));
            boolean whole = trial % 4 == 0;
            double[] values = random.doubles(1 + random.nextInt(trial % 2 == 0 ? 6 : 300))
                    .map(value -> whole ? Math.floor(90 * value) : (value - 0.4) * scale)
                    .toArray();
            double[] sorted = DoubleStream.of(values).sorted().toArray();
            double low = sorted[(sorted.length - 1) / 2];
            double high = sorted[sorted.length / 2];
            Welford sums = merged(values, 7);
            assertThat(sums.median.value(sums))
                    .isCloseTo((low + high) / 2, within(whole ? 0 : 0.001 * (Math.abs(low) + Math.abs(high)) / 2));
            assertThat(merged(values, 1).median.value(sums)).isEqualTo(sums.median.value(sums));
        }
    }

    @Test
    void sumsThatWereSavedWithoutOneGiveNone() {
        Welford sums = Welford.of(new double[] {1, 2}, 0, 1);
        sums.median = new Welford().median;
        sums.add(Welford.of(new double[] {3}, 0, 1));
        assertThat(sums.median.value(sums)).isNaN();
    }

    /** With the library's own merge, three of these rounds end in an exception. */
    @Test
    void sketchesOfManyFilesMerge() {
        var random = new SplittableRandom(5);
        for (int round = 0; round < 200; round++) {
            var total = new Welford();
            var all = DoubleStream.builder();
            for (int file = 0; file < 8; file++) {
                double[] values =
                        DoubleStream.generate(random::nextGaussian).limit(500).toArray();
                Arrays.stream(values).forEach(all);
                var part = new Welford();
                part.add(Welford.of(values, 0, 1));
                total.add(part);
            }
            double[] sorted = all.build().sorted().toArray();
            double lower = sorted[(sorted.length - 1) / 2];
            double upper = sorted[sorted.length / 2];
            assertThat(total.median.value(total))
                    .isCloseTo((lower + upper) / 2, within(0.0011 * (Math.abs(lower) + Math.abs(upper)) / 2));
        }
    }
}
