package dev.muskox.market.internal.sheet;

import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Conflicts;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.layout.PriceUnit;
import dev.muskox.market.internal.names.GenerationType;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.ReadOptions;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The columns that tell a long table's series apart, such as a zone, a node or a provider, and the rows of each series. */
final class SeriesKeys {
    private static final Pattern PLACE = Pattern.compile(
            ".*(area|zon[ae]|region|country|market|perimet|unique_id|bzn|geo|land|pays|pais|mapcode).*");

    /** A column's distinct cells, and for each row which of them it has. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Coded(List<String> cells, int[] codes) {}

    private final Sheet sheet;
    private final int[] rows;
    private final List<Heading> headings;
    private final ReadOptions options;
    private final Map<Integer, Coded> coded = new HashMap<>();
    private final SortedMap<Integer, Heading.Key> keys = new TreeMap<>();
    private boolean inferred;

    /** Takes the keys that show by their headings. {@code named} are those that the user chose, and then the only ones. */
    SeriesKeys(
            Sheet sheet,
            int[] rows,
            List<Heading> headings,
            List<Integer> texts,
            List<Integer> named,
            ReadOptions options) {
        this.sheet = sheet;
        this.rows = rows;
        this.headings = headings;
        this.options = options;
        for (int column : texts) {
            Heading.Key key = headings.get(column).key().orElse(null);
            boolean describes = key == Heading.Key.RESOLUTION
                    || (key == Heading.Key.UNIT
                            && mostly(
                                    column,
                                    cell -> Heading.isUnit(cell)
                                            || PriceUnit.in(cell).isMoney()));
            if (describes) {
                coded.put(column, filledDown(code(column)));
                keys.put(column, key);
            } else if (named.isEmpty()
                    && key != null
                    && key != Heading.Key.UNIT
                    && key != Heading.Key.AREA
                    && (key != Heading.Key.NAME || (code(column).cells().size() > 1 && !namesZones(column)))) {
                keys.put(column, key);
            }
        }
        if (named.isEmpty()) {
            texts.stream()
                    .filter(column -> !keys.containsKey(column))
                    .filter(column -> isHeaded(column, Heading.Key.AREA)
                            || ((isHeaded(column, Heading.Key.NAME)
                                            || PLACE.matcher(
                                                            headings.get(column).slug())
                                                    .matches())
                                    && namesZones(column)))
                    .max(Comparator.<Integer>comparingLong(column ->
                                    10 * zones(column) / code(column).cells().size())
                            .thenComparing(column -> isHeaded(column, Heading.Key.AREA))
                            .thenComparingInt(column -> code(column).cells().size())
                            .thenComparingInt(
                                    column -> -code(column).cells().getFirst().length()))
                    .ifPresent(column -> keys.put(column, Heading.Key.AREA));
        }
        named.forEach(column -> keys.putIfAbsent(
                column,
                headings.get(column)
                        .key()
                        .filter(key -> key != Heading.Key.UNIT)
                        .orElse(Heading.Key.NAME)));
        findArea();
    }

    private boolean isHeaded(int column, Heading.Key key) {
        return headings.get(column).key().equals(Optional.of(key));
    }

    private Coded code(int column) {
        return coded.computeIfAbsent(column, _ -> {
            Map<String, Integer> known = new LinkedHashMap<>();
            int[] codes = new int[rows.length];
            for (int i = 0; i < rows.length; i++) {
                codes[i] = i > 0 && sheet.sameCell(rows[i - 1], rows[i], column)
                        ? codes[i - 1]
                        : known.computeIfAbsent(sheet.cell(rows[i], column), _ -> known.size());
            }
            return new Coded(List.copyOf(known.keySet()), codes);
        });
    }

    /** A row without a value often has no unit either, but it stays in its series. */
    private static Coded filledDown(Coded column) {
        int[] codes = column.codes().clone();
        IntPredicate isFilled = code -> !Numbers.isMissing(column.cells().get(code));
        int last = IntStream.of(codes).filter(isFilled).findFirst().orElse(0);
        boolean[] filled = new boolean[column.cells().size()];
        IntStream.range(0, filled.length).forEach(code -> filled[code] = isFilled.test(code));
        for (int i = 0; i < codes.length; i++) {
            last = filled[codes[i]] ? codes[i] : last;
            codes[i] = last;
        }
        return new Coded(column.cells(), codes);
    }

    private boolean mostly(int column, Predicate<String> test) {
        List<String> cells = code(column).cells().stream()
                .filter(cell -> !Numbers.isMissing(cell))
                .limit(200)
                .toList();
        return 2 * cells.stream().filter(test).count() >= cells.size();
    }

    private long zones(int column) {
        return code(column).cells().stream()
                .limit(Limits.COLUMNS)
                .filter(Heading::isZone)
                .count();
    }

    private boolean namesZones(int column) {
        return mostly(column, Heading::isZone) && zones(column) > 0;
    }

    /** A key is the table's zone if it holds zones, or the node that the user chose as one. */
    private void findArea() {
        String home = options.home() == null ? "" : options.home().slug();
        for (int column : List.copyOf(keys.keySet())) {
            boolean holdsHome = !home.isEmpty()
                    && code(column).cells().stream().map(Names::slug).anyMatch(home::equals);
            if (keys.get(column) == Heading.Key.NAME
                    && (holdsHome || (!keys.containsValue(Heading.Key.AREA) && namesZones(column)))) {
                keys.replaceAll((_, key) -> key == Heading.Key.AREA ? Heading.Key.NAME : key);
                keys.put(column, Heading.Key.AREA);
            }
        }
    }

    /**
     * Where rows still share a time, takes the columns that tell them apart.
     *
     * @param moments a number for each row's time
     * @param counts whether a row should be alone at its time
     * @param values the columns of numbers, by their places
     */
    void infer(long[] moments, IntPredicate counts, List<Integer> texts, Map<Integer, double[]> values) {
        if (isSteady(moments, counts)) {
            return;
        }
        var byMoment = new Long2IntOpenHashMap();
        int[] times = LongStream.of(moments)
                .mapToInt(moment -> byMoment.computeIfAbsent(moment, _ -> byMoment.size()))
                .toArray();
        int[] sharing = sharing(refined(times, keys.keySet()), counts);
        if (!disagree(refined(times, keys.keySet()), sharing, values)) {
            return;
        }
        int before = repeats(refined(times, keys.keySet()), sharing);
        List<Integer> candidates = Stream.concat(
                        texts.stream(),
                        values.keySet().stream()
                                .filter(column -> values.size() > 1 && isCode(column, values, byMoment.size())))
                .filter(column -> !keys.containsKey(column)
                        && (2 * code(column).cells().size() <= Math.max(4, rows.length)
                                || (byMoment.size() == 1 && texts.contains(column))))
                .sorted(Comparator.<Integer, Boolean>comparing(values::containsKey)
                        .thenComparing(column -> !headings.get(column).slug().contains("name"))
                        .thenComparing(column -> headings.get(column).isCode()))
                .toList();
        Set<Integer> chosen = new TreeSet<>(keys.keySet());
        int left = before;
        while (left > 0) {
            int[] groups = refined(times, chosen);
            int best = candidates.stream()
                    .min(Comparator.comparingInt(column -> repeats(refined(groups, List.of(column)), sharing)))
                    .orElse(-1);
            int after = best < 0 ? left : repeats(refined(groups, List.of(best)), sharing);
            if (after == left) {
                break;
            }
            chosen.add(best);
            left = after;
        }
        // One who chose a side for a few overlapping rows wants one series.
        if (10 * left > before || (options.conflicts() != Conflicts.REFUSE && 10 * before < rows.length)) {
            return;
        }
        inferred = true;
        chosen.forEach(column -> keys.putIfAbsent(column, Heading.Key.NAME));
        dropRedundant();
        findArea();
    }

    /** Most files run one way through time, but for autumn's repeated hour, and are spared the search. */
    private static boolean isSteady(long[] moments, IntPredicate counts) {
        long direction = moments[0] > moments[moments.length - 1] ? -1 : 1;
        long reached = Long.MIN_VALUE;
        for (int i = 0; i < moments.length; i++) {
            if (direction * moments[i] > reached) {
                reached = direction * moments[i];
            } else if (counts.test(i)) {
                return false;
            }
        }
        return true;
    }

    private static int[] sharing(int[] groups, IntPredicate counts) {
        int[] sizes = new int[groups.length];
        IntStream.of(groups).forEach(group -> sizes[group]++);
        return IntStream.range(0, groups.length)
                .filter(i -> sizes[groups[i]] > 1 && counts.test(i))
                .toArray();
    }

    private boolean disagree(int[] groups, int[] sharing, Map<Integer, double[]> values) {
        Map<Integer, Integer> first = new HashMap<>();
        return IntStream.of(sharing).anyMatch(i -> {
            int other = first.computeIfAbsent(groups[i], _ -> i);
            return values.values().stream().anyMatch(column -> Math.abs(column[i] - column[other]) > 0.0101);
        });
    }

    /** Whole numbers can be a key if their heading says so, or if nearly each comes at each time. */
    private boolean isCode(int column, Map<Integer, double[]> values, int times) {
        return DoubleStream.of(Objects.requireNonNull(values.get(column))).allMatch(value -> value == Math.rint(value))
                && (headings.get(column).isCode()
                        || (2L * code(column).cells().size() * times <= 3L * rows.length && times > 2));
    }

    /** A node's type and area add nothing to its name. */
    private void dropRedundant() {
        int[] none = new int[rows.length];
        int series = IntStream.of(refined(none, keys.keySet())).max().orElse(0);
        for (int column : List.copyOf(keys.keySet()).reversed()) {
            Heading.Key key = keys.get(column);
            List<Integer> others =
                    keys.keySet().stream().filter(other -> other != column).toList();
            if ((key == Heading.Key.NAME
                            || (key == Heading.Key.TYPE
                                    && !mostly(
                                            column,
                                            cell -> GenerationType.find(cell).isPresent()))
                            || (key == Heading.Key.AREA && !namesZones(column)))
                    && IntStream.of(refined(
                                            none,
                                            others.stream()
                                                    .filter(this::namesSeries)
                                                    .toList()))
                                    .max()
                                    .orElse(0)
                            == series) {
                keys.remove(column);
            }
        }
    }

    private boolean namesSeries(int column) {
        return keys.get(column) != Heading.Key.UNIT && keys.get(column) != Heading.Key.RESOLUTION;
    }

    /** Splits groups of rows by their cells in these columns. Groups are numbered in the order of their first rows. */
    private int[] refined(int[] groups, Collection<Integer> columns) {
        int[] finer = groups.clone();
        for (int column : columns) {
            int[] codes = code(column).codes();
            var numbers = new Long2IntOpenHashMap();
            for (int i = 0; i < finer.length && code(column).cells().size() > 1; i++) {
                finer[i] = numbers.computeIfAbsent(((long) finer[i] << Integer.SIZE) | codes[i], _ -> numbers.size());
            }
        }
        return finer;
    }

    private static int repeats(int[] groups, int[] among) {
        var seen = new BitSet();
        IntStream.of(among).forEach(i -> seen.set(groups[i]));
        return among.length - seen.cardinality();
    }

    boolean wereInferred() {
        return inferred;
    }

    Set<Integer> columns() {
        return keys.keySet();
    }

    /** The headings of those that differ from series to series. */
    List<String> names() {
        return keys.keySet().stream()
                .filter(column -> IntStream.of(code(column).codes())
                        .anyMatch(code -> code != code(column).codes()[0]))
                .map(column -> Text.quote(headings.get(column).text()))
                .toList();
    }

    /** The indices of each series' rows, by its cells. */
    Map<Map<Heading.Key, String>, int[]> series() {
        if (keys.isEmpty()) {
            int[] all = new int[rows.length];
            for (int i = 0; i < all.length; i++) {
                all[i] = i;
            }
            return Map.of(Map.of(), all);
        }
        int[] groups = refined(new int[rows.length], keys.keySet());
        List<IntArrayList> members = new ArrayList<>();
        for (int i = 0; i < groups.length; i++) {
            if (groups[i] == members.size()) {
                members.add(new IntArrayList());
            }
            members.get(groups[i]).add(i);
        }
        Map<Map<Heading.Key, String>, int[]> series = new LinkedHashMap<>();
        for (IntArrayList indices : members) {
            Map<Heading.Key, String> cells = new EnumMap<>(Heading.Key.class);
            keys.forEach((column, key) -> cells.merge(
                    key,
                    code(column).cells().get(code(column).codes()[indices.getInt(0)]),
                    (first, second) -> first + " " + second));
            series.merge(
                    cells,
                    indices.toIntArray(),
                    (one, other) -> IntStream.concat(IntStream.of(one), IntStream.of(other))
                            .sorted()
                            .toArray());
        }
        return series;
    }
}
