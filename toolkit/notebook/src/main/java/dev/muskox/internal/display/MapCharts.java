package dev.muskox.internal.display;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.Chart;
import dev.muskox.weather.internal.latents.LatentField;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Fields on the globe. */
public final class MapCharts {
    private MapCharts() {}

    public static Chart latent(LatentField field, String label) {
        return Chart.map(field.title(), field.longitudes(), field.latitudes(), field.values(), label)
                .labelled(field.labels());
    }

    /** An array whose only dimensions longer than 1 are latitude and longitude, in any order and direction. */
    public static Chart array(LabelledArray array) {
        String latitude = dimension(array, "lat(itude)?");
        String longitude = dimension(array, "lon(gitude)?");
        int[] shape = array.shape();
        List<String> others = array.dimensions().stream()
                .filter(name -> !name.equals(latitude)
                        && !name.equals(longitude)
                        && shape[array.dimensions().indexOf(name)] != 1)
                .toList();
        if (!others.isEmpty()) {
            throw new MuskoxException("A map shows one field, but " + array.name() + " also runs along "
                    + Text.list(others, 5) + ". Choose one first, as in index(\"" + others.getFirst()
                    + "\", 0) or mean(\"" + others.getFirst() + "\").");
        }
        double[] north = array.coordinate(latitude).numbers();
        double[] east = unwrapped(array.coordinate(longitude).numbers());
        int[] rows = risingOrder(north);
        int[] columns = risingOrder(east);
        double[] flat = array.values().toDoubles();
        boolean rowsFirst =
                array.dimensions().indexOf(latitude) < array.dimensions().indexOf(longitude);
        double[][] values = IntStream.of(rows)
                .mapToObj(row -> IntStream.of(columns)
                        .mapToDouble(
                                column -> flat[rowsFirst ? row * east.length + column : column * north.length + row])
                        .toArray())
                .toArray(double[][]::new);
        Map<String, Object> attributes = array.attributes();
        return Chart.map(
                        String.valueOf(attributes.getOrDefault("long_name", array.name())),
                        edges(IntStream.of(columns)
                                .mapToDouble(column -> east[column])
                                .toArray()),
                        DoubleStream.of(edges(IntStream.of(rows)
                                        .mapToDouble(row -> north[row])
                                        .toArray()))
                                .map(edge -> Math.abs(edge) > 135 ? edge : Math.clamp(edge, -90, 90))
                                .toArray(),
                        values,
                        String.valueOf(attributes.getOrDefault("units", "")))
                .labelled(ArrayCharts.labels(List.of(array)));
    }

    private static String dimension(LabelledArray array, String pattern) {
        return array.dimensions().stream()
                .filter(name -> Text.lower(name).matches(pattern))
                .findFirst()
                .orElseThrow(() ->
                        new MuskoxException("A map needs dimensions named lat and lon, or latitude and longitude, but "
                                + array.name() + " has " + array.dimensions() + "."));
    }

    /** Starts after the widest gap, so that a region across either meridian is in one piece. The globe starts at 180 W. */
    private static double[] unwrapped(double[] longitudes) {
        double[] turned = DoubleStream.of(longitudes)
                .map(east -> east - 360 * Math.floor((east + 180) / 360))
                .toArray();
        double[] sorted = DoubleStream.of(turned).sorted().toArray();
        double first = sorted.length == 0 ? 0 : sorted[0];
        double widest = sorted.length == 0 ? 0 : 1.01 * (sorted[0] + 360 - sorted[sorted.length - 1]);
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] - sorted[i - 1] > widest) {
                widest = sorted[i] - sorted[i - 1];
                first = sorted[i];
            }
        }
        double start = first;
        return DoubleStream.of(turned)
                .map(east -> east < start ? east + 360 : east)
                .toArray();
    }

    /** A grid may hold its first longitude again at the end. */
    private static int[] risingOrder(double[] values) {
        Map<Double, Integer> positions = new TreeMap<>();
        IntStream.range(0, values.length).forEach(i -> positions.putIfAbsent(values[i], i));
        return positions.values().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Halfway between rising centres, and as far again at both ends. */
    static double[] edges(double[] centres) {
        int last = centres.length - 1;
        if (last < 1) {
            return DoubleStream.of(centres)
                    .flatMap(only -> DoubleStream.of(only - 0.5, only + 0.5))
                    .toArray();
        }
        return IntStream.rangeClosed(0, last + 1)
                .mapToDouble(i -> i == 0
                        ? 1.5 * centres[0] - centres[1] / 2
                        : i > last ? 1.5 * centres[last] - centres[last - 1] / 2 : (centres[i - 1] + centres[i]) / 2)
                .toArray();
    }
}
