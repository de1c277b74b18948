package dev.muskox.weather.internal.grid;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.Slice;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.weather.Region;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Latitudes and longitudes of labelled arrays. */
public final class Geography {
    private static final double SLACK = 1e-4;

    private Geography() {}

    public static Coordinate latitudes(LabelledArray array) {
        return find(array, "lat|latitudes?");
    }

    public static Coordinate longitudes(LabelledArray array) {
        return find(array, "lon|longitudes?");
    }

    public static boolean hasPlaces(LabelledArray array) {
        return Stream.of("lat|latitudes?", "lon|longitudes?")
                .allMatch(names -> array.coordinates().stream()
                        .anyMatch(labels -> Text.lower(labels.name()).matches(names)));
    }

    private static Coordinate find(LabelledArray array, String names) {
        return array.coordinates().stream()
                .filter(labels -> Text.lower(labels.name()).matches(names))
                .findFirst()
                .orElseThrow(() -> new MuskoxException(array.name()
                        + " needs coordinates named lat and lon, or latitude and longitude. It has "
                        + array.coordinates().stream().map(Coordinate::name).toList() + "."));
    }

    static boolean holdsLatitude(Region region, double latitude) {
        return latitude >= region.south() - SLACK && latitude <= region.north() + SLACK;
    }

    /** Degrees from the region's west edge, going east. */
    static double eastOf(Region region, double longitude) {
        return ((longitude - region.west() + SLACK) % 360 + 360) % 360 - SLACK;
    }

    static boolean holdsLongitude(Region region, double longitude) {
        return eastOf(region, longitude) <= width(region) + SLACK;
    }

    public static Points points(LabelledArray array) {
        return new Points(
                latitudes(array).numbers(),
                longitudes(array).numbers(),
                latitudes(array).dimension().equals(longitudes(array).dimension()));
    }

    /** The rows and columns within a region, or of scattered points just the rows. Longitudes run east from its west edge, also across the grid's seam. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Window(int[] rows, int[] columns, double[] longitudes) {}

    public static Window window(Points points, Region region) {
        double[] north = points.latitudes();
        double[] east = points.longitudes();
        int[] rows = IntStream.range(0, north.length)
                .filter(i ->
                        holdsLatitude(region, north[i]) && (!points.scattered() || holdsLongitude(region, east[i])))
                .toArray();
        int[] columns = IntStream.range(0, east.length)
                .filter(i -> holdsLongitude(region, east[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> eastOf(region, east[i])))
                .mapToInt(i -> i)
                .toArray();
        if (rows.length == 0 || columns.length == 0) {
            throw new MuskoxException("The grid has no point within " + region + ".");
        }
        return new Window(
                rows,
                columns,
                IntStream.of(columns)
                        .mapToDouble(i ->
                                east[i] + 360 * Math.rint((region.west() + eastOf(region, east[i]) - east[i]) / 360))
                        .toArray());
    }

    public static LabelledArray crop(LabelledArray array, Region region) {
        Points points = points(array);
        Window window = window(points, region);
        Coordinate east = longitudes(array);
        LabelledArray cut = array.index(latitudes(array).dimension(), Slice.at(window.rows()));
        return points.scattered()
                ? cut
                : cut.index(east.dimension(), Slice.at(window.columns()))
                        .withCoordinate(
                                Coordinate.of(east.name(), window.longitudes()).along(east.dimension()));
    }

    /** Degrees from the west edge to the east edge. */
    public static double width(Region region) {
        double span = region.east() - region.west();
        return span >= 0 ? Math.min(360, span) : (span % 360 + 360) % 360;
    }
}
