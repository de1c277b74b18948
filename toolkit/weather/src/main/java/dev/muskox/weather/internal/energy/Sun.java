package dev.muskox.weather.internal.energy;

import dev.muskox.core.internal.text.TimeText;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The direction of the sun in a frame that turns with the Earth (x towards 0 E, z towards the North Pole), and its radiation
 * above the air in W/m2. The formulas are the Astronomical Almanac's short ones, good to about 0.01 degrees.
 */
public record Sun(double x, double y, double z, double radiation) {
    private static final long NOON_2000 = 946_728_000;
    private static final double SOLAR_CONSTANT = 1361;
    private static final long STEP = 900;

    public static Sun at(double time) {
        double days = (time - NOON_2000) / TimeText.DAY;
        double anomaly = Math.toRadians(357.528 + 0.9856003 * days);
        double longitude =
                Math.toRadians(280.460 + 0.9856474 * days + 1.915 * Math.sin(anomaly) + 0.020 * Math.sin(2 * anomaly));
        double tilt = Math.toRadians(23.439 - 4e-7 * days);
        double turned = Math.toRadians(280.46061837 + 360.98564736629 * days);
        double distance = 1.00014 - 0.01671 * Math.cos(anomaly) - 0.00014 * Math.cos(2 * anomaly);
        double x = Math.cos(longitude);
        double y = Math.sin(longitude) * Math.cos(tilt);
        return new Sun(
                x * Math.cos(turned) + y * Math.sin(turned),
                y * Math.cos(turned) - x * Math.sin(turned),
                Math.sin(longitude) * Math.sin(tilt),
                SOLAR_CONSTANT / (distance * distance));
    }

    /** In the middle of each quarter of an hour. A period of more than a day is stood for by its middle day. */
    public static List<Sun> between(long start, long end) {
        long length = Math.min(end - start, TimeText.DAY);
        int count = (int) Math.ceilDiv(length, STEP);
        return IntStream.range(0, count)
                .mapToObj(i -> at((double) (start + end - length) / 2 + (i + 0.5) * (double) length / count))
                .toList();
    }
}
