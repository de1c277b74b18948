package dev.muskox.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class QualityTest {
    private static final long START = Instant.parse("2024-01-01T00:00:00Z").getEpochSecond();

    private static TimeTable hourly(String name, double... values) {
        long[] starts = LongStream.range(0, values.length)
                .map(hour -> START + 3600 * hour)
                .toArray();
        long[] ends = LongStream.of(starts).map(start -> start + 3600).toArray();
        return TimeTable.empty()
                .with("full", Series.of(starts, ends, new double[values.length]))
                .with(name, Series.of(starts, ends, values));
    }

    @Test
    void findsGapsFlatLinesAndOutliers() {
        double[] values = IntStream.range(0, 100)
                .mapToDouble(hour -> hour >= 10 && hour < 40 ? 5.5 : hour % 10)
                .toArray();
        Arrays.fill(values, 50, 53, Double.NaN);
        values[99] = Double.NaN;
        values[70] = 1000;
        Quality quality = hourly("flow_fr_mw", values).quality();
        assertThat(quality.coverage("flow_fr_mw")).isCloseTo(0.96, within(1e-12));
        assertThat(quality.gaps("flow_fr_mw"))
                .extracting(gap -> gap.length().toHours())
                .containsExactly(3L, 1L);
        assertThat(quality.flatLines("flow_fr_mw")).containsExactly(Quality.Span.of(START + 36_000, START + 144_000));
        assertThat(quality.flatLines("full")).isEmpty();
        assertThat(quality.outliers("flow_fr_mw")).containsExactly(Instant.ofEpochSecond(START + 70 * 3600));
        assertThat(quality.toTable().intColumn("gaps").asIntArray()).containsExactly(0, 2);
        assertThat(quality.toString()).contains("96.0%", "3h from 2024-01-03", "exports only");
        assertThat(hourly("flow_fr_mw", 1)
                        .rename("full", "flow_fr_import_mw")
                        .quality()
                        .warnings())
                .isEmpty();
    }

    @Test
    void fillingIsLimitedAndSaysSo() {
        double gap = Double.NaN;
        TimeTable table = hourly("a", gap, 1, 2, gap, gap, gap, 6, gap);
        assertThat(table.fillForward("2h").values("a")).containsExactly(gap, 1, 2, 2, 2, gap, 6, 6);
        assertThat(table.fillFromEarlier("2h").values("a")).containsExactly(gap, 1, 2, 1, 2, gap, 6, gap);
        assertThat(table.fillForward("2h").labels()).containsExactly("Gaps filled forward by up to 2h");
    }

    @Property(tries = 100, seed = "7")
    void fillingNeverUsesLaterValues(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 99) int known, @ForAll boolean forward) {
        var random = new SplittableRandom(seed);
        double[] one = random.doubles(100)
                .map(value -> value < 0.4 ? Double.NaN : value)
                .toArray();
        double[] other = IntStream.range(0, 100)
                .mapToDouble(hour -> hour < known ? one[hour] : random.nextBoolean() ? Double.NaN : 99)
                .toArray();
        Function<double[], double[]> past = values -> Arrays.copyOf(
                (forward
                                ? hourly("a", values).fillForward("3h")
                                : hourly("a", values).fillFromEarlier("1d"))
                        .values("a"),
                known);
        assertThat(past.apply(one)).isEqualTo(past.apply(other));
    }
}
