package dev.muskox.weather;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.Slice;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Text;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Latitudes and longitudes of labelled arrays. */
final class Geography {
    private static final double SLACK = 1e-4;

    private Geography() {}

    static Coordinate latitudes(LabelledArray array) {
        return find(array, "lat|latitudes?");
    }

    static Coordinate longitudes(LabelledArray array) {
        return find(array, "lon|longitudes?");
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
        return eastOf(region, longitude) <= region.width() + SLACK;
    }

    /** The points within a region. On a grid, longitudes run east from its west edge, also across the grid's seam. */
    static LabelledArray crop(LabelledArray array, Region region) {
        Coordinate north = latitudes(array);
        Coordinate east = longitudes(array);
        double[] latitudes = north.numbers();
        double[] longitudes = east.numbers();
        boolean scattered = north.dimension().equals(east.dimension());
        int[] rows = IntStream.range(0, latitudes.length)
                .filter(i ->
                        holdsLatitude(region, latitudes[i]) && (!scattered || holdsLongitude(region, longitudes[i])))
                .toArray();
        int[] columns = IntStream.range(0, longitudes.length)
                .filter(i -> holdsLongitude(region, longitudes[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> eastOf(region, longitudes[i])))
                .mapToInt(i -> i)
                .toArray();
        if (rows.length == 0 || columns.length == 0) {
            throw new MuskoxException(
                    array.name() + " has no point within " + region + ". It has " + north + " and " + east + ".");
        }
        LabelledArray cut = array.index(north.dimension(), Slice.at(rows));
        return scattered
                ? cut
                : cut.index(east.dimension(), Slice.at(columns))
                        .withCoordinate(Coordinate.of(
                                        east.name(),
                                        IntStream.of(columns)
                                                .mapToDouble(i -> longitudes[i]
                                                        + 360
                                                                * Math.rint((region.west()
                                                                                + eastOf(region, longitudes[i])
                                                                                - longitudes[i])
                                                                        / 360))
                                                .toArray())
                                .along(east.dimension()));
    }
}
