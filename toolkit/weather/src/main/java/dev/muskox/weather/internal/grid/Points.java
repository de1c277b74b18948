package dev.muskox.weather.internal.grid;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.weather.Region;
import dev.muskox.weather.Sites;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where a source has values: at every latitude and longitude of a grid, or at scattered pairs of them. */
@SuppressWarnings("ArrayRecordComponent")
public record Points(double[] latitudes, double[] longitudes, boolean scattered) {
    public int size() {
        return scattered ? latitudes.length : latitudes.length * longitudes.length;
    }

    public double latitude(int point) {
        return latitudes[scattered ? point : point / longitudes.length];
    }

    public double longitude(int point) {
        return longitudes[scattered ? point : point % longitudes.length];
    }

    /** The points in a region, each with its share of the area. A ring of a reduced grid shares its band among its points. */
    public SortedMap<Integer, Double> areas(Region region) {
        Map<Double, Long> rings = scattered
                ? DoubleStream.of(latitudes)
                        .boxed()
                        .collect(Collectors.groupingBy(north -> north, Collectors.counting()))
                : Map.of();
        boolean irregular = 4 * rings.size() > size();
        SortedMap<Integer, Double> areas = new TreeMap<>();
        IntStream.range(0, size())
                .filter(point -> Geography.holdsLatitude(region, latitude(point))
                        && Geography.holdsLongitude(region, longitude(point)))
                .forEach(point -> areas.put(
                        point,
                        irregular
                                ? 1
                                : Math.cos(Math.toRadians(latitude(point)))
                                        / (double) rings.getOrDefault(latitude(point), 1L)));
        if (areas.isEmpty()) {
            throw new MuskoxException("The grid has no point within " + region + ". Choose a larger region, or sites.");
        }
        return areas;
    }

    /** Each site's weight goes to the nearest point. One that lies off the grid is refused. */
    public SortedMap<Integer, Double> weights(Sites sites) {
        double reach = 1.5 * spacing();
        List<Integer> nearest = Parallel.map(Wrappers.unwrap(sites).size(), number -> {
            Site site = Wrappers.unwrap(sites).get(number);
            int point = scattered
                    ? least(size(), i -> distance(i, site))
                    : least(latitudes.length, i -> Math.abs(latitudes[i] - site.latitude())) * longitudes.length
                            + least(
                                    longitudes.length,
                                    i -> Math.abs(Math.IEEEremainder(longitudes[i] - site.longitude(), 360)));
            if (distance(point, site) > reach) {
                throw new MuskoxException(Text.format(
                        "The site at %s N, %s E lies off the grid: the nearest point is %.0f km away. Are latitude and longitude swapped?",
                        site.latitude(), site.longitude(), 111.2 * distance(point, site)));
            }
            return point;
        });
        SortedMap<Integer, Double> weights = new TreeMap<>();
        IntStream.range(0, nearest.size())
                .forEach(i -> weights.merge(
                        nearest.get(i), Wrappers.unwrap(sites).get(i).weight(), Double::sum));
        return weights;
    }

    /** The degrees from a few points to their nearest neighbours, at most. */
    private double spacing() {
        if (!scattered) {
            return Stream.of(latitudes, longitudes)
                    .mapToDouble(axis -> axis.length < 2
                            ? 1
                            : Math.abs(Math.IEEEremainder(axis[axis.length / 2] - axis[axis.length / 2 - 1], 360)))
                    .max()
                    .orElseThrow();
        }
        return IntStream.rangeClosed(1, 5)
                .map(sixth -> (int) ((long) size() * sixth / 6))
                .mapToDouble(point -> {
                    var site = new Site(latitude(point), Math.IEEEremainder(longitude(point), 360), 1);
                    return 2
                            * IntStream.range(0, size())
                                    .mapToDouble(other -> distance(other, site))
                                    .filter(degrees -> degrees > 1e-9)
                                    .min()
                                    .orElse(1);
                })
                .max()
                .orElseThrow();
    }

    /** In degrees of latitude; exact enough between neighbours. */
    private double distance(int point, Site site) {
        double north = latitude(point) - site.latitude();
        double east = longitude(point) - site.longitude();
        east = (east - 360 * Math.rint(east / 360)) * Math.cos(Math.toRadians(site.latitude()));
        return Math.sqrt(north * north + east * east);
    }

    private static int least(int count, IntToDoubleFunction cost) {
        int best = 0;
        double lowest = Double.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            double next = cost.applyAsDouble(i);
            best = next < lowest ? i : best;
            lowest = Math.min(lowest, next);
        }
        return best;
    }
}
