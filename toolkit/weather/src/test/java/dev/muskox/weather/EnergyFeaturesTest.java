package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.core.Python;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.weather.internal.energy.SolarPanel;
import dev.muskox.weather.internal.energy.Sun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnergyFeaturesTest {
    @TempDir
    Path folder;

    @Test
    void theSunAndAPanelAgreeWithPvlib() {
        double[] numbers = Python.numbers(folder, """
                import numpy as np, pandas as pd, pvlib
                random = np.random.default_rng(0)
                for _ in range(150):
                    time, north, east, tilt, azimuth, clear = random.integers(0, 2e9), *random.uniform([-65, -180, 0, 0, 0.05], [65, 180, 90, 360, 0.9])
                    when = pd.DatetimeIndex([pd.Timestamp(time, unit='s', tz='UTC')])
                    sun = pvlib.solarposition.spa_python(when, north, east).iloc[0]
                    if sun.zenith < 80:
                        ground = clear * 1361 * np.cos(np.radians(sun.zenith))
                        split = pvlib.irradiance.erbs(ground, sun.zenith, when.dayofyear[0])
                        panel = pvlib.irradiance.get_total_irradiance(tilt, azimuth, sun.zenith, sun.azimuth, split['dni'], ground, split['dhi'], albedo=0.2)['poa_global']
                        share = 0.86 * pvlib.pvsystem.pvwatts_dc(panel, pvlib.temperature.ross(panel, 12, noct=44), 1, -0.004)
                        print(time, north, east, tilt, azimuth, ground, sun.zenith, share)
                """);
        assertThat(numbers.length / 8).isGreaterThan(40);
        for (int i = 0; i < numbers.length; i += 8) {
            Sun sun = Sun.at(numbers[i]);
            double north = Math.toRadians(numbers[i + 1]);
            double east = Math.toRadians(numbers[i + 2]);
            assertThat(Math.toDegrees(Math.acos(Math.cos(north) * (sun.x() * Math.cos(east) + sun.y() * Math.sin(east))
                            + sun.z() * Math.sin(north))))
                    .isCloseTo(numbers[i + 6], within(0.02));
            double irradiance = new SolarPanel(numbers[i + 3], numbers[i + 4])
                    .irradiance(numbers[i + 5], List.of(sun), numbers[i + 1], numbers[i + 2]);
            assertThat(SolarPanel.share(irradiance, 12)).isCloseTo(numbers[i + 7], within(0.004));
        }
    }

    private static double at(WeatherFeature feature, Map<String, Double> values) {
        LabelledArray[] fields = values.entrySet().stream()
                .map(entry -> LabelledArray.of(
                        entry.getKey(),
                        NdArray.of(new double[] {entry.getValue()}, 1, 1, 1),
                        Coordinate.ofTimes("time", List.of(Instant.parse("2023-06-21T23:00:00Z"))),
                        Coordinate.of("lat", 50),
                        Coordinate.of("lon", 10)))
                .toArray(LabelledArray[]::new);
        return FieldWeather.of(fields)
                .region(Region.GERMANY)
                .with(feature)
                .pool()
                .toTimeTable()
                .values("weather_" + feature.name())[0];
    }

    @Test
    void windFollowsTheShearThatTheSourceShows() {
        Map<String, Double> wind = Map.of("u10", 3.0, "v10", 4.0, "u100", 0.0, "v100", -10.0);
        assertThat(at(WeatherFeature.windSpeed(100), wind)).isEqualTo(10);
        assertThat(at(WeatherFeature.windSpeed(160), wind)).isCloseTo(10 * Math.pow(1.6, Math.log10(2)), within(1e-5));
        assertThat(at(WeatherFeature.windSpeed(160), Map.of("u10", 3.0, "v10", 4.0)))
                .isCloseTo(5 * Math.pow(16, 1 / 7.0), within(1e-5));
        assertThat(at(WeatherFeature.windSpeed(160), Map.of("u10", 0.0, "v10", 0.0, "u100", 0.0, "v100", 0.0)))
                .isZero();
        assertRefused(() -> at(WeatherFeature.solarYield(), wind), "for solar_yield", "ssrd");
    }

    @Test
    void powerCurvesDegreesAndNight() {
        PowerCurve table = PowerCurve.of(new double[] {3, 8, 13, 25}, new double[] {0, 1000, 4000, 4000});
        assertThat(DoubleStream.of(2, 5.5, 8, 25, 25.1).map(table::share).toArray())
                .containsExactly(0, 0.125, 0.25, 1, 0);
        assertThat(DoubleStream.of(3, 12, 20, 26).map(PowerCurve.GENERIC::share).toArray())
                .containsExactly(0, 1, 1, 0);
        assertRefused(() -> PowerCurve.of(new double[] {5, 3}, new double[] {0, 1}), "rising");
        assertThat(at(WeatherFeature.coolingDegrees(22), Map.of("t2m", 300.15))).isCloseTo(5, within(1e-4));
        assertThat(at(WeatherFeature.heatingDegrees(15), Map.of("t2m", 300.15))).isZero();
        assertThat(at(WeatherFeature.solarYield(), Map.of("ssrd", -0.01))).isZero();
    }

    private Sites read(String text) throws IOException {
        return Sites.read(Files.writeString(folder.resolve("sites.csv"), text).toString());
    }

    @Test
    void sitesReadAsPeopleSaveThem() throws IOException {
        assertThat(Wrappers.unwrap(
                        read("Name;Breitengrad;Längengrad;Leistung (MW)\r\nA;52,5;13,4;1.200,5\r\nB;48,1;-1,5;3\r\n")))
                .isEqualTo(Wrappers.unwrap(Sites.at(52.5, 13.4, 1200.5).and(48.1, -1.5, 3)));
        assertThat(Wrappers.unwrap(read("lon,lat\n13.400,52.500\n")))
                .isEqualTo(Wrappers.unwrap(Sites.at(52.5, 13.4, 1)));
        assertRefused(() -> read("lat,lon,size,age\n1,2,3,4"), "sites(file, \"column\")");
        assertRefused(() -> read("lat,lon,mw\n1,2,3\n1,2,\n"), "line 3", "no number");
        assertRefused(() -> read("lat,lon,mw\n100,2,3\n"), "line 2", "not a site");
        assertRefused(
                () -> FieldWeather.of(Cubes.at(0))
                        .weightedBy(Sites.at(-40, 52, 1))
                        .pool(),
                "off the grid",
                "swapped");
    }
}
