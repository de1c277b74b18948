package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.atoms.internal.geometry.Lattice;
import dev.muskox.atoms.internal.pairs.PairLoops;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class NeighboursTest {
    private static List<List<Integer>> listed(Neighbours found) {
        int[] first = found.first();
        int[] second = found.second();
        int[] shifts = found.shifts();
        return IntStream.range(0, found.size())
                .mapToObj(p -> List.of(first[p], second[p], shifts[3 * p], shifts[3 * p + 1], shifts[3 * p + 2]))
                .toList();
    }

    private static void assertComplete(Neighbours found, Structure structure, double cutoff) {
        Cell cell = structure.cell();
        double[] at = structure.positions();
        Set<List<Integer>> expected = new HashSet<>();
        for (int pair = 0; pair < structure.size() * structure.size(); pair++) {
            int i = pair / structure.size();
            int j = pair % structure.size();
            int[][] range = IntStream.range(0, 3)
                    .mapToObj(d -> {
                        double middle = Lattice.of(cell).fraction(at, i, d)
                                - Lattice.of(cell).fraction(at, j, d);
                        return cell.isPeriodic(d)
                                ? IntStream.rangeClosed(
                                                (int) (middle
                                                                - cutoff
                                                                        / Lattice.of(cell)
                                                                                .height(d))
                                                        - 1,
                                                (int) (middle
                                                                + cutoff
                                                                        / Lattice.of(cell)
                                                                                .height(d))
                                                        + 1)
                                        .toArray()
                                : new int[1];
                    })
                    .toArray(int[][]::new);
            for (int a : range[0]) {
                for (int b : range[1]) {
                    for (int c : range[2]) {
                        double distance = Lattice.norm(new double[] {
                            at[3 * j] - at[3 * i] + Lattice.of(cell).along(a, b, c, 0),
                            at[3 * j + 1] - at[3 * i + 1] + Lattice.of(cell).along(a, b, c, 1),
                            at[3 * j + 2] - at[3 * i + 2] + Lattice.of(cell).along(a, b, c, 2)
                        });
                        if (distance > 0 && distance < cutoff) {
                            expected.add(List.of(i, j, a, b, c));
                        }
                    }
                }
            }
        }
        assertThat(found.size()).isEqualTo(expected.size());
        assertThat(new HashSet<>(listed(found)).equals(expected)).isTrue();
    }

    @Property(tries = 150, seed = "1")
    void equalBruteForceInAnyCellAndForAnyCutoff(@ForAll long seed) {
        var random = new SplittableRandom(seed);
        double[] vectors = IntStream.range(0, 9)
                .mapToDouble(i -> i % 4 == 0 ? random.nextDouble(4, 14) : random.nextDouble(-1.9, 1.9))
                .toArray();
        Cell cell = Cell.of(vectors).periodic(random.nextBoolean(), random.nextBoolean(), random.nextBoolean());
        Structure structure = Structure.of(
                        "H",
                        cell.toCartesian(random.doubles(3L * random.nextInt(1, 30), -1.5, 2.5)
                                .toArray()))
                .withCell(cell);
        double cutoff = random.nextDouble(0.5, 11);
        assertComplete(Neighbours.of(structure, cutoff), structure, cutoff);
    }

    @Test
    void atomsOnFacesAndFarApartKeepTheirPairs() {
        Structure lattice = Atoms.fcc("Ar", 4).repeat(2, 2, 2);
        assertComplete(Neighbours.of(lattice, 8.5), lattice, 8.5);
        Structure sparse = Structure.of("H", 0, 0, 0, 1, 0, 0, 5e6, 5e6, 5e6, 5e6, 5e6 + 1, 5e6);
        assertThat(Neighbours.of(sparse, 1.5).second()).containsExactly(1, 0, 3, 2);
        assertThat(Neighbours.of(Atoms.fcc("Ar", 4).repeat(9, 9, 9), 4.1).counts())
                .hasSize(2916)
                .containsOnly(18);
    }

    @Test
    void systemsOfABatchAreNeverNeighbours() {
        Neighbours found = Neighbours.of(
                Batch.of(
                        Structure.of("H", 0, 0, 0, 1, 0, 0, 2, 0, 0),
                        Structure.of("H", 0, 0, 0),
                        Atoms.simpleCubic("H", 1).withCell(Cell.cubic(1).periodic(true, false, false))),
                1.5);
        assertThat(Stream.of(found.matrix())
                        .map(row -> IntStream.of(row).sorted().toArray())
                        .toArray(int[][]::new))
                .isDeepEqualTo(new int[][] {{-1, 1}, {0, 2}, {-1, 1}, {-1, -1}, {4, 4}});
        assertThat(found.matrixShifts()[4]).containsExactly(1, 0, 0, -1, 0, 0);
    }

    @Test
    void theSkinSparesRebuildsAndLosesNoPair() {
        int[] builds = {0};
        Atoms.nve(Examples.ARGON, 20)
                .steps(100)
                .hook(Hooks.wrap())
                .hook(Hooks.neighbourList((system, found) -> {
                            builds[0] = system.pairs().builds;
                            assertComplete(
                                    found, system.snapshot().withField("positions", system.unwrappedPositions()), 8.5);
                        })
                        .every(7))
                .run(Examples.crystal(2, 400));
        assertThat(builds[0]).isBetween(3, 50);
    }

    @Test
    void badGeometryIsRefused() {
        assertRefused(
                () -> Neighbours.of(Structure.of("H", 0, 0, 0, 3, 0, 0).withCell(Cell.cubic(3)), 2),
                "atoms 0 and 1 overlap");
        assertRefused(() -> Structure.of("H", 0, Double.NaN, 0), "Atom 0 has NaN");
        assertRefused(() -> Cell.of(1, 0, 0, 2, 0, 0, 0, 0, 1), "singular");
        assertRefused(() -> Cell.ofAngles(new double[] {1, 1, 1}, new double[] {10, 20, 90}), "singular");
        assertRefused(() -> Neighbours.of(Atoms.simpleCubic("H", 1e-3), 10), "200 million");
    }

    @Test
    void vectorsAndThreadsFindThePairsOfPlainLoops() {
        assertThat(PairLoops.HAS_VECTORS).isTrue();
        Structure small = Examples.skewedSalt(1).repeat(3, 3, 3).rattled(0.5, 1);
        int[] counts = Neighbours.of(small, 7).counts();
        Structure large = small.repeat(3, 2, 2);
        assertThat(Neighbours.of(large, 7).counts())
                .isEqualTo(IntStream.range(0, large.size())
                        .map(atom -> counts[atom % counts.length])
                        .toArray());
        Dynamics run = Atoms.nve(Atoms.lennardJones(0.01, 1.5, 5), 1).steps(3);
        assertThat(run.withStress().run(large).stress())
                .containsExactly(run.withStress().run(small).stress(), within(1e-9));
        double[] doubled = large.positions();
        System.arraycopy(doubled, 0, doubled, 3000, 3);
        assertRefused(() -> Neighbours.of(large.withField("positions", doubled), 7), "atoms 0 and 1000 overlap");
    }
}
