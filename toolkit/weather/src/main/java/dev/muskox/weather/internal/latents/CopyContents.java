package dev.muskox.weather.internal.latents;

import dev.muskox.arrays.Slice;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.weather.LatentGrid;
import dev.muskox.weather.Region;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link LatentCopy} holds of the original, and the settings that it was chosen with. A copy keeps the original's numbers
 * for channels, levels and cells, so that columns and models are the same with either.
 *
 * @param shape the original's channels, levels, rows and columns
 * @param held for each of those, the original's index at each of the copy's
 */
public record CopyContents(
        List<Integer> shape,
        List<List<Integer>> held,
        Region region,
        LatentGrid grid,
        boolean issueTimes,
        String delay) {
    static final String ATTRIBUTE = "muskox_copy";
    private static final int VERSION = 1;
    private static final List<String> AXES = List.of("channels", "levels", "rows", "columns");

    public static List<List<Integer>> indices(Cut cut) {
        return List.of(cut.channels(), cut.levels(), cut.rows(), cut.columns()).stream()
                .map(axis -> IntStream.of(axis).boxed().toList())
                .toList();
    }

    Map<String, Object> toAttribute() {
        Map<String, Object> fields = new TreeMap<>(Map.of(
                "version", VERSION,
                "original_shape", shape,
                "region", List.of(region.south(), region.north(), region.west(), region.east()),
                "rows_run_south", grid.rowsRunSouth(),
                "first_longitude", grid.firstLongitude(),
                "issue_times", issueTimes,
                "arrives_after", delay));
        IntStream.range(0, AXES.size()).forEach(axis -> fields.put(AXES.get(axis), held.get(axis)));
        return fields;
    }

    /** {@code stored} is the shape of the copy's array. */
    static CopyContents of(String location, Object attribute, long[] stored) {
        if (attribute instanceof Map<?, ?> fields
                && fields.get("version") instanceof Number version
                && version.intValue() == VERSION
                && fields.get("rows_run_south") instanceof Boolean south
                && fields.get("first_longitude") instanceof Number longitude
                && fields.get("issue_times") instanceof Boolean issueTimes
                && fields.get("arrives_after") instanceof String delay
                && fields.get("region") instanceof List<?> box
                && box.size() == 4
                && box.stream().allMatch(Number.class::isInstance)) {
            double[] edges = box.stream()
                    .mapToDouble(edge -> ((Number) edge).doubleValue())
                    .toArray();
            List<Integer> shape = integers(fields.get("original_shape"));
            List<List<Integer>> held =
                    AXES.stream().map(axis -> integers(fields.get(axis))).toList();
            if (shape.size() == AXES.size()
                    && IntStream.range(0, AXES.size())
                            .allMatch(axis -> held.get(axis).size() == stored[axis + 1]
                                    && held.get(axis).stream().allMatch(i -> i >= 0 && i < shape.get(axis)))) {
                return new CopyContents(
                        shape,
                        held,
                        new Region(edges[0], edges[1], edges[2], edges[3]),
                        new LatentGrid(south, longitude.doubleValue()),
                        issueTimes,
                        delay);
            }
        }
        throw new MuskoxException(location + ": the attribute " + ATTRIBUTE
                + " is damaged, or from a newer Muskox. Update Muskox, or copy the states again.");
    }

    private static List<Integer> integers(@Nullable Object list) {
        return list instanceof List<?> items
                ? items.stream()
                        .map(item -> item instanceof Number number ? number.intValue() : -1)
                        .toList()
                : List.of();
    }

    public int[] axis(int axis) {
        return held.get(axis).stream().mapToInt(Integer::intValue).toArray();
    }

    /** Where the original's indices along an axis lie in the copy. */
    Slice place(String location, int axis, int[] wanted) {
        int[] places = new int[wanted.length];
        for (int i = 0; i < wanted.length; i++) {
            places[i] = held.get(axis).indexOf(wanted[i]);
            if (places[i] < 0) {
                throw new MuskoxException(location + " is a copy of "
                        + (axis < 2
                                ? "the " + AXES.get(axis) + " " + Text.list(held.get(axis), 12)
                                : "the region " + region)
                        + " alone. Choose within that, or open the original.");
            }
        }
        return Slice.at(places);
    }
}
