package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LatentGridTest {
    @Test
    void aRegionIsTheCellsThatOverlapIt() {
        assertThat(LatentGrid.ASSUMED.rows(Region.GERMANY, 90)).containsExactly(17, 18, 19, 20, 21);
        assertThat(LatentGrid.ASSUMED.columns(Region.GERMANY, 180)).containsExactly(3, 4, 5, 6, 7);
        assertThat(LatentGrid.ASSUMED.columns(Region.parse("40,50,-3,2"), 180)).containsExactly(178, 179, 0);
        assertThat(LatentGrid.ASSUMED.columns(Region.parse("40,50,357,2"), 180)).containsExactly(178, 179, 0);
        assertThat(LatentGrid.ASSUMED.rows(new Region(-90, -90, 4, 4), 90)).containsExactly(89);
    }

    @Test
    void theAssumptionCanBeReplaced() {
        var grid = new LatentGrid(false, -180);
        assertThat(grid.rows(Region.GERMANY, 90)).containsExactly(72, 71, 70, 69, 68);
        assertThat(grid.columns(Region.GERMANY, 180)).containsExactly(93, 94, 95, 96, 97);
    }

    @Property(tries = 300, seed = "5")
    void columnsAreThoseThatHoldAPointOfTheBox(
            @ForAll @IntRange(min = -180, max = 180) int west, @ForAll @IntRange(min = 1, max = 180) int width) {
        Set<Integer> touched = IntStream.range(0, width)
                .mapToObj(degree -> Math.floorMod(west + degree, 360) / 10)
                .collect(Collectors.toSet());
        assertThat(IntStream.of(LatentGrid.ASSUMED.columns(new Region(0, 1, west, west + width), 36))
                        .boxed())
                .containsExactlyInAnyOrderElementsOf(touched);
    }

    @Test
    void badRegionsAreExplained() {
        assertRefused(() -> Region.parse("germny"), "Did you mean germany?");
        assertRefused(() -> Region.parse("55,47,6,15"), "south, north, west, east");
        assertRefused(() -> new Region(Double.NaN, 1, 2, 3), "not a region");
    }
}
