package dev.muskox.weather;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.weather.internal.archives.Archive;
import dev.muskox.weather.internal.energy.Formula;
import dev.muskox.weather.internal.energy.SolarPanel;
import dev.muskox.weather.internal.energy.Sun;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A quantity that is worked out at each grid point, before any mean. A power curve is not linear, so the order matters.
 *
 * {@snippet :
 * era5().with(windPower(120).weightedBy(sites("turbines.csv")), heatingDegrees(15).weightedBy(sites("towns.csv")));
 * }
 */
public final class WeatherFeature extends Wrapper<Function<Archive, Formula>> {
    private static final double FREEZING = 273.15;
    private static final double USUAL_SHEAR = 1.0 / 7;
    private static final double STRONGEST_SHEAR = 0.6;

    private final String name;
    private final Function<Predicate<String>, Formula> formula;
    private final @Nullable Sites sites;

    private WeatherFeature(String name, Function<Predicate<String>, Formula> formula, @Nullable Sites sites) {
        this.name = name;
        this.formula = formula;
        this.sites = sites;
    }

    /** A variable as it is, for example to give it sites of its own. */
    public static WeatherFeature variable(String name) {
        return new WeatherFeature(name, _ -> Formula.of(List.of(name), values -> values[0]), null);
    }

    /** In m/s. Between or beyond the source's heights it follows a power law, with the exponent that two of them show, or else 1/7. */
    public static WeatherFeature windSpeed(double hubMetres) {
        return wind("wind_speed", hubMetres, speed -> speed);
    }

    /** The share of its rated power that a turbine gives. */
    public static WeatherFeature windPower(double hubMetres, PowerCurve curve) {
        return wind("wind_power", hubMetres, curve::share);
    }

    private static WeatherFeature wind(String name, double hub, DoubleUnaryOperator ofSpeed) {
        if (!(hub >= 1 && hub <= 400)) {
            throw new MuskoxException("A hub is 1 to 400 m high, not " + hub + ".");
        }
        return new WeatherFeature(
                name + "_" + CsvText.number(hub) + "m",
                has -> {
                    List<Integer> heights = Stream.of(100, 80, 10)
                            .filter(height -> has.test("u" + height + "m") && has.test("v" + height + "m"))
                            .toList();
                    int upper = heights.stream()
                            .filter(height -> height == hub)
                            .findFirst()
                            .orElse(heights.isEmpty() ? 10 : heights.getFirst());
                    double ratio = hub / upper;
                    List<String> pair = List.of("u" + upper + "m", "v" + upper + "m");
                    if (ratio != 1 && heights.size() > 1) {
                        int lower = heights.getLast();
                        return Formula.of(
                                List.of(pair.getFirst(), pair.getLast(), "u" + lower + "m", "v" + lower + "m"),
                                wind -> {
                                    double speed = speed(wind, 0);
                                    double shear = speed == 0
                                            ? 0
                                            : Math.log(speed / speed(wind, 2)) / Math.log((double) upper / lower);
                                    return ofSpeed.applyAsDouble(
                                            speed * Math.pow(ratio, Math.clamp(shear, 0, STRONGEST_SHEAR)));
                                });
                    }
                    double factor = Math.pow(ratio, USUAL_SHEAR);
                    // A day's mean speed is more than the speed of its mean wind, so it comes first.
                    return upper == 10 && has.test("ws10m")
                            ? Formula.of(List.of("ws10m"), wind -> ofSpeed.applyAsDouble(factor * wind[0]))
                            : Formula.of(pair, wind -> ofSpeed.applyAsDouble(factor * speed(wind, 0)));
                },
                null);
    }

    private static double speed(double[] wind, int at) {
        return Math.sqrt(wind[at] * wind[at] + wind[at + 1] * wind[at + 1]);
    }

    /** Of panels that are tilted by 30 degrees towards the equator. */
    public static WeatherFeature solarYield() {
        return solar("solar_yield", new SolarPanel(30, Double.NaN));
    }

    /** The share of their peak power that panels give. The azimuth is clockwise from north, so 180 faces south. */
    public static WeatherFeature solarYield(double tiltDegrees, double azimuthDegrees) {
        if (!(tiltDegrees >= 0 && tiltDegrees <= 90 && azimuthDegrees >= 0 && azimuthDegrees <= 360)) {
            throw new MuskoxException("Give a tilt from 0 to 90 degrees, and an azimuth from 0 to 360.");
        }
        return solar(
                "solar_yield_" + CsvText.number(tiltDegrees) + "_" + CsvText.number(azimuthDegrees),
                new SolarPanel(tiltDegrees, azimuthDegrees));
    }

    private static WeatherFeature solar(String name, SolarPanel panel) {
        return new WeatherFeature(
                name,
                has -> new Formula(has.test("t2m") ? List.of("ssrd", "t2m") : List.of("ssrd"), (start, end) -> {
                    List<Sun> path = Sun.between(start, end);
                    return (values, north, east) -> SolarPanel.share(
                            panel.irradiance(values[0], path, north, east),
                            values.length > 1 ? values[1] - FREEZING : SolarPanel.MILD_CELSIUS);
                }),
                null);
    }

    /** The degrees below a base, such as 15 C. Their mean over a day is its heating degree days. */
    public static WeatherFeature heatingDegrees(double baseCelsius) {
        return degrees("heating", baseCelsius, -1);
    }

    /** The degrees above a base, such as 22 C. Their mean over a day is its cooling degree days. */
    public static WeatherFeature coolingDegrees(double baseCelsius) {
        return degrees("cooling", baseCelsius, 1);
    }

    private static WeatherFeature degrees(String kind, double base, int sign) {
        if (!(Math.abs(base) <= 60)) {
            throw new MuskoxException("The base is in degrees Celsius, such as 15, not " + base + ".");
        }
        return new WeatherFeature(
                kind + "_degrees",
                _ -> Formula.of(List.of("t2m"), kelvin -> Math.max(0, sign * (kelvin[0] - FREEZING - base))),
                null);
    }

    /** Its mean is over these sites, such as turbines by their capacity or towns by their population. */
    public WeatherFeature weightedBy(Sites places) {
        return new WeatherFeature(name, formula, places);
    }

    public WeatherFeature named(String other) {
        return new WeatherFeature(other, formula, sites);
    }

    public String name() {
        return name;
    }

    Optional<Sites> sites() {
        return Optional.ofNullable(sites);
    }

    boolean fits(Archive archive) {
        return formula.apply(archive::has).inputs().stream().allMatch(archive::has);
    }

    Formula formula(Archive archive) {
        Formula chosen = formula.apply(archive::has);
        for (String input : chosen.inputs()) {
            if (!archive.has(input)) {
                throw Suggestions.unknown(
                        "variable in " + archive.name() + (input.equals(name) ? "" : ", for " + name + ",") + " named",
                        input,
                        archive.variables());
            }
        }
        return chosen;
    }

    @Override
    public String toString() {
        return name;
    }

    @Override
    protected Function<Archive, Formula> unwrap() {
        return this::formula;
    }
}
