package dev.muskox.market.internal.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class NumbersTest {
    @Property(tries = 20_000, seed = "3")
    void theFastPathAgreesWithTheSlowOneOrGivesUp(@ForAll long seed, @ForAll boolean comma) {
        var random = new SplittableRandom(seed);
        String cell = random.ints(random.nextInt(1, 19), 0, 23)
                .mapToObj(i -> "01234567890123456789.,-".substring(i, i + 1))
                .collect(Collectors.joining());
        var numbers = new Numbers(comma, "a");
        double fast = numbers.readCommon(("1,2.3;456" + cell).getBytes(UTF_8), 9, 9 + cell.length());
        if (!Double.isInfinite(fast)) {
            assertThat(new double[] {fast}).as(cell).isEqualTo(new double[] {numbers.readAny(cell)});
        }
    }

    @Property(tries = 2000, seed = "4")
    void theFastPathTakesWhatPortalsWrite(
            @ForAll @IntRange(min = -2_000_000_000, max = 2_000_000_000) int cents, @ForAll boolean comma) {
        byte[] cell = String.format(comma ? Locale.GERMANY : Locale.US, "%,.2f", cents / 100.0)
                .getBytes(UTF_8);
        assertThat(new Numbers(comma, "a").readCommon(cell, 0, cell.length)).isEqualTo(cents / 100.0);
    }
}
