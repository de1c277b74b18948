package dev.muskox.weather.internal.energy;

import java.util.List;

/**
 * Radiation on the ground is split into direct and diffuse light after Erbs, Klein and Duffie (1982), and turned onto the
 * panel under an evenly bright sky. There is no shade and no snow.
 *
 * @param azimuth clockwise from north, or NaN to face the equator
 */
public record SolarPanel(double tilt, double azimuth) {
    public static final double MILD_CELSIUS = 10;
    private static final double GROUND_ALBEDO = 0.2;
    /** Below about three degrees, direct light on the ground says too little about that on the panel. */
    private static final double LOWEST_SUN = 0.05;

    private static final double WARMING_PER_WATT = 0.03;
    private static final double LOSS_PER_DEGREE = 0.004;
    private static final double AFTER_OTHER_LOSSES = 0.86;

    /** In W/m2, from the mean radiation on the ground while the sun takes this path. */
    public double irradiance(double global, List<Sun> path, double latitude, double longitude) {
        if (!(global > 0)) {
            return Math.max(0, global);
        }
        double sinNorth = Math.sin(Math.toRadians(latitude));
        double cosNorth = Math.cos(Math.toRadians(latitude));
        double sinEast = Math.sin(Math.toRadians(longitude));
        double cosEast = Math.cos(Math.toRadians(longitude));
        double facing = Math.toRadians(Double.isNaN(azimuth) ? (latitude >= 0 ? 180 : 0) : azimuth);
        double upward = Math.cos(Math.toRadians(tilt));
        double northward = Math.sin(Math.toRadians(tilt)) * Math.cos(facing);
        double eastward = Math.sin(Math.toRadians(tilt)) * Math.sin(facing);
        double aboveAir = 0;
        double onPanel = 0;
        for (Sun sun : path) {
            double outward = sun.x() * cosEast + sun.y() * sinEast;
            double up = outward * cosNorth + sun.z() * sinNorth;
            if (up > 0) {
                aboveAir += sun.radiation() * Math.max(up, LOWEST_SUN);
                onPanel += sun.radiation()
                        * Math.max(
                                0,
                                upward * up
                                        + northward * (sun.z() * cosNorth - outward * sinNorth)
                                        + eastward * (sun.y() * cosEast - sun.x() * sinEast));
            }
        }
        double diffuse = aboveAir == 0 ? 1 : diffuseShare(global * path.size() / aboveAir);
        return global
                * ((aboveAir == 0 ? 0 : (1 - diffuse) * onPanel / aboveAir)
                        + diffuse * (1 + upward) / 2
                        + GROUND_ALBEDO * (1 - upward) / 2);
    }

    private static double diffuseShare(double clearness) {
        return clearness <= 0.22
                ? 1 - 0.09 * clearness
                : clearness > 0.8
                        ? 0.165
                        : 0.9511
                                + clearness
                                        * (-0.1604 + clearness * (4.388 + clearness * (-16.638 + clearness * 12.336)));
    }

    /** Of the peak power, which is rated at 1,000 W/m2 and 25 C in the cells. */
    public static double share(double irradiance, double airCelsius) {
        return irradiance
                / 1000
                * (1 - LOSS_PER_DEGREE * (airCelsius + WARMING_PER_WATT * irradiance - 25))
                * AFTER_OTHER_LOSSES;
    }
}
