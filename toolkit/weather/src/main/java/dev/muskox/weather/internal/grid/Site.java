package dev.muskox.weather.internal.grid;

import dev.muskox.core.MuskoxException;

/** A place in degrees north and east, with a weight. */
public record Site(double latitude, double longitude, double weight) {
    public Site {
        if (!(Math.abs(latitude) <= 90
                && longitude >= -180
                && longitude <= 360
                && weight >= 0
                && Double.isFinite(weight))) {
            throw new MuskoxException(
                    latitude + ", " + longitude + ", " + weight
                            + " is not a site. Give a latitude from -90 to 90, a longitude from -180 to 360, and a weight of 0 or more.");
        }
    }
}
