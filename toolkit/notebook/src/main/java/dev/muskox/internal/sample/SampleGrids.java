package dev.muskox.internal.sample;

import dev.muskox.arrays.internal.steps.GroupWriter;
import dev.muskox.core.internal.text.TimeText;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sample's weather on a 5 degree grid over Europe, in the layouts of ERA5 and GFS. Forecasts err more the further they look. */
public final class SampleGrids {
    private static final double[] LATITUDES = {65, 60, 55, 50, 45, 40};
    private static final double[] LONGITUDES = {-10, -5, 0, 5, 10, 15, 20};
    private static final int CELLS = LATITUDES.length * LONGITUDES.length;
    private static final int LEADS = 50;
    private static final int RUNS = 366;
    private static final long FIRST_RUN = SampleWeather.START - 23 * TimeText.HOUR;
    /** The ERA5 name and the GFS name of each. */
    private static final List<List<String>> VARIABLES = Stream.of(
                    "2m_temperature temperature_2m",
                    "10m_u_component_of_wind wind_u_10m",
                    "10m_v_component_of_wind wind_v_10m",
                    "100m_u_component_of_wind wind_u_100m",
                    "100m_v_component_of_wind wind_v_100m",
                    "surface_pressure pressure_surface",
                    "surface_solar_radiation_downwards downward_short_wave_radiation_flux_surface")
            .map(pair -> List.of(pair.split(" ", -1)))
            .toList();

    private static final int RADIATION = 6;

    private final SampleWeather weather;
    private final double[] errors = SampleWeather.spells(new SplittableRandom(5), 12);

    public SampleGrids(SampleWeather weather) {
        this.weather = weather;
    }

    /** In Celsius, m/s, Pa, and W/m2 over the hour that starts then. Weather comes from the west, so the east has it later. */
    private double value(int variable, int time, double north, double east, double error) {
        int hour = Math.clamp(
                time - (variable == RADIATION ? 0 : Math.round((east - 10) / 5)), 0, SampleWeather.HOURS - 1);
        double speed = Math.cbrt(27 + 1701 * weather.wind[hour]) * (1 + (north - 52.5) / 100) * (1 + 0.08 * error);
        double angle = Math.sin(hour / 40.0);
        return Math.rint(16
                        * switch (variable) {
                            case 0 -> weather.celsius[hour] - 0.6 * (north - 52.5) + error;
                            case 1, 3 -> speed * Math.cos(angle) * (variable == 1 ? 0.7 : 1);
                            case 2, 4 -> speed * Math.sin(angle) * (variable == 2 ? 0.7 : 1);
                            case 5 -> 102_500 - 200 * speed;
                            default -> 1000 * weather.sun[hour] * Math.max(0, 1 - (north - 52.5) / 50 + 0.1 * error);
                        })
                / 16;
    }

    public void writeEra5(Path folder, String label) {
        double[] longitudes = DoubleStream.of(LONGITUDES)
                .map(east -> (east + 360) % 360)
                .sorted()
                .toArray();
        int hours = SampleWeather.HOURS + 1;
        var group = new GroupWriter(folder, Map.of("title", label));
        group.add("time", "<M8[s]", List.of("time"), new int[] {hours}, hours, hour ->
                new double[] {(double) (SampleWeather.START + hour * TimeText.HOUR)});
        addAxes(group, longitudes);
        for (int v = 0; v < VARIABLES.size(); v++) {
            int variable = v;
            group.add(
                    VARIABLES.get(v).getFirst(),
                    "<f4",
                    List.of("time", "latitude", "longitude"),
                    new int[] {hours, LATITUDES.length, longitudes.length},
                    240,
                    hour -> IntStream.range(0, CELLS)
                            .mapToDouble(cell -> {
                                double value = value(
                                        variable,
                                        variable == RADIATION ? hour - 1 : hour,
                                        LATITUDES[cell / longitudes.length],
                                        Math.IEEEremainder(longitudes[cell % longitudes.length], 360),
                                        0);
                                return variable == 0 ? value + 273.15 : variable == RADIATION ? 3600 * value : value;
                            })
                            .toArray());
        }
        group.finish();
    }

    public void writeGfs(Path folder, String label) {
        var group = new GroupWriter(folder, Map.of("title", label));
        group.add("init_time", "<M8[s]", List.of("init_time"), new int[] {RUNS}, RUNS, run ->
                new double[] {(double) (FIRST_RUN + run * TimeText.DAY)});
        group.add("lead_time", "<f8", List.of("lead_time"), new int[] {LEADS}, LEADS, lead ->
                        new double[] {3600.0 * lead})
                .putAttributes(Map.of("units", "seconds"));
        addAxes(group, LONGITUDES);
        for (int v = 0; v < VARIABLES.size(); v++) {
            int variable = v;
            group.add(
                            VARIABLES.get(v).getLast(),
                            "<f4",
                            List.of("init_time", "lead_time", "latitude", "longitude"),
                            new int[] {RUNS, LEADS, LATITUDES.length, LONGITUDES.length},
                            8,
                            run -> IntStream.range(0, LEADS * CELLS)
                                    .mapToDouble(i -> variable != RADIATION
                                            ? forecast(variable, run, i / CELLS, i % CELLS)
                                            : IntStream.range((i / CELLS - 1) / 6 * 6, i / CELLS)
                                                    .mapToDouble(lead -> forecast(variable, run, lead, i % CELLS))
                                                    .average()
                                                    .orElse(Double.NaN))
                                    .toArray())
                    .putAttributes(variable == 0 ? Map.of("units", "degree_Celsius") : Map.of());
        }
        group.finish();
    }

    private double forecast(int variable, int run, int lead, int cell) {
        return value(
                variable,
                24 * run + lead - 23,
                LATITUDES[cell / LONGITUDES.length],
                LONGITUDES[cell % LONGITUDES.length],
                errors[(run * 191 + lead + 1000 * variable / 5) % errors.length] * lead / 36);
    }

    private static void addAxes(GroupWriter group, double[] longitudes) {
        Map.of("latitude", LATITUDES, "longitude", longitudes)
                .forEach((name, degrees) ->
                        group.add(name, "<f4", List.of(name), new int[] {degrees.length}, degrees.length, i ->
                                new double[] {degrees[i]}));
    }
}
