package dev.muskox.cli.internal.options;

import dev.muskox.weather.FieldWeather;
import dev.muskox.weather.PowerCurve;
import dev.muskox.weather.Region;
import dev.muskox.weather.WeatherFeature;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What to take from gridded weather files. */
public final class GridOptions {
    private static final Pattern WIND = Pattern.compile("wind_(speed|power)_(\\d{1,3})m");

    @Option(
            names = "--variables",
            split = ",",
            paramLabel = "NAME",
            description =
                    "Of gridded weather, such as t2m, ssrd, wind_speed_100m, wind_power_100m or solar_yield (default: those of the last three that it has, and t2m).")
    List<String> variables = new ArrayList<>();

    @Option(
            names = "--sums",
            paramLabel = "PERIOD",
            description =
                    "What a NetCDF file's sums cover, where it does not show it: a length such as 1h, since-midnight or since-start.")
    @Nullable
    String sums;

    boolean isUsed() {
        return sums != null || !variables.isEmpty();
    }

    public FieldWeather open(List<String> files, Region region, @Nullable String delay) {
        FieldWeather weather = FieldWeather.open(files.toArray(String[]::new)).region(region);
        weather = sums == null ? weather : weather.sumsOver(sums);
        weather = delay == null ? weather : weather.arrivesAfter(delay);
        return weather.with(variables.stream()
                .map(String::strip)
                .distinct()
                .map(GridOptions::feature)
                .toArray(WeatherFeature[]::new));
    }

    private static WeatherFeature feature(String name) {
        Matcher wind = WIND.matcher(name);
        if (wind.matches()) {
            int hub = Integer.parseInt(wind.group(2));
            return wind.group(1).equals("speed")
                    ? WeatherFeature.windSpeed(hub)
                    : WeatherFeature.windPower(hub, PowerCurve.GENERIC);
        }
        return name.equals("solar_yield") ? WeatherFeature.solarYield() : WeatherFeature.variable(name);
    }
}
