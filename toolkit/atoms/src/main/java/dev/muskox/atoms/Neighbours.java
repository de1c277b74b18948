package dev.muskox.atoms;

import dev.muskox.atoms.internal.pairs.PairList;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Parallel;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Every pair of atoms that is nearer than a cutoff, in both directions. Atoms are counted through the whole batch, and
 * those of different structures are never neighbours. The second atom is at its position plus its shift times the cell.
 *
 * {@snippet :
 * int[][] matrix = Neighbours.of(batch, 5.0).matrix();
 * }
 */
public final class Neighbours {
    private final int[] starts;
    private final int[] partners;
    private final int[] shifts;

    private Neighbours(int[] starts, int[] partners, int[] shifts) {
        this.starts = starts;
        this.partners = partners;
        this.shifts = shifts;
    }

    public static Neighbours of(Structure structure, double cutoff) {
        return of(Batch.of(structure), cutoff);
    }

    /** In time that is linear in the atoms, for any cutoff and any cell. */
    public static Neighbours of(Batch batch, double cutoff) {
        Units.positive(cutoff, "cutoff");
        return of(
                Parallel.map(batch.size(), index -> {
                    var list = new PairList(
                            batch.get(index).cell(), batch.get(index).size(), cutoff, 0);
                    list.update(batch.get(index).positions());
                    return list;
                }),
                batch.offsets());
    }

    static Neighbours of(List<PairList> lists, int[] offsets) {
        int[] starts = new int[offsets[lists.size()] + 1];
        forEach(lists, offsets, (first, _, _, _, _) -> starts[first + 1]++);
        Arrays.parallelPrefix(starts, Math::addExact);
        int[] next = starts.clone();
        var all = new Neighbours(
                starts, new int[starts[starts.length - 1]], new int[Math.multiplyExact(3, starts[starts.length - 1])]);
        forEach(lists, offsets, (first, second, shifts, site, other) -> {
            for (int c = 0; c < 3; c++) {
                all.shifts[3 * next[first] + c] = shifts[3 * other + c] - shifts[3 * site + c];
            }
            all.partners[next[first]++] = second;
        });
        return all;
    }

    private interface Directed {
        void accept(int first, int second, int[] shifts, int site, int other);
    }

    private static void forEach(List<PairList> lists, int[] offsets, Directed action) {
        for (int index = 0; index < lists.size(); index++) {
            PairList list = lists.get(index);
            int offset = offsets[index];
            list.forEach(list.cutoff, (site, other, _, _) -> {
                action.accept(offset + list.owners[site], offset + list.owners[other], list.shifts, site, other);
                action.accept(offset + list.owners[other], offset + list.owners[site], list.shifts, other, site);
            });
        }
    }

    /** The number of directed pairs. */
    public int size() {
        return partners.length;
    }

    /** The number of neighbours of each atom. */
    public int[] counts() {
        return IntStream.range(0, starts.length - 1)
                .map(atom -> starts[atom + 1] - starts[atom])
                .toArray();
    }

    /** Each pair's first atom, in rising order. */
    public int[] first() {
        return IntStream.range(0, starts.length - 1)
                .flatMap(atom -> IntStream.range(starts[atom], starts[atom + 1]).map(_ -> atom))
                .toArray();
    }

    public int[] second() {
        return partners.clone();
    }

    /** Three whole numbers for each pair. */
    public int[] shifts() {
        return shifts.clone();
    }

    /** A row for each atom, as wide as the longest needs, and filled up with -1. */
    public int[][] matrix() {
        return rows(partners, 1, -1);
    }

    /** Three numbers for each entry of {@link #matrix()}. */
    public int[][] matrixShifts() {
        return rows(shifts, 3, 0);
    }

    private int[][] rows(int[] values, int each, int filler) {
        int width = each * IntStream.of(counts()).max().orElse(0);
        return IntStream.range(0, starts.length - 1)
                .mapToObj(atom -> {
                    int[] row = new int[width];
                    Arrays.fill(row, filler);
                    System.arraycopy(values, each * starts[atom], row, 0, each * (starts[atom + 1] - starts[atom]));
                    return row;
                })
                .toArray(int[][]::new);
    }

    @Override
    public String toString() {
        IntSummaryStatistics counts = IntStream.of(counts()).summaryStatistics();
        return Text.format(
                "%s with %.1f neighbours each, and at most %d",
                Text.count(counts.getCount(), "atom"), counts.getAverage(), counts.getMax());
    }
}
