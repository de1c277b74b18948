package dev.muskox.weather.internal.archives;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The short names for what CMIP and ECMWF's archives call a variable. */
public final class ShortNames {
    private static final Map<String, String> OTHERS = Stream.of(
                    "t2m tas 2t",
                    "d2m 2d",
                    "u10m uas 10u u10",
                    "v10m vas 10v v10",
                    "u100m ua100m 100u u100",
                    "v100m va100m 100v v100",
                    "ws10m sfcWind 10si si10 si10m",
                    "ssrd rsds",
                    "strd rlds",
                    "tp pr",
                    "sp ps",
                    "msl psl prmsl",
                    "tcc clt")
            .map(line -> line.split(" ", -1))
            .flatMap(names -> Stream.of(names).map(name -> Map.entry(name, names[0])))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

    private ShortNames() {}

    public static String of(String name) {
        return OTHERS.getOrDefault(name, name);
    }

    public static boolean isFlux(String name) {
        return name.matches("ssrd|strd|tp");
    }

    /** From units that are no sum's to those of {@link GriddedWeather}. */
    public static double scale(String name, String units) {
        return switch (name + " " + plain(units)) {
            case "tp kgm-2s-1", "tp mm/s" -> 3600;
            case "tcc %", "tcc percent" -> 0.01;
            case "sp hPa", "msl hPa" -> 100;
            default -> 1;
        };
    }

    public static double offset(String name, String units) {
        return name.matches("[td]2m") && plain(units).matches("(?i).*celsius|(deg|°)?_?C") ? 273.15 : 0;
    }

    /** What turns a flux's sum into J/m2 or m, if these are the units of one. */
    public static OptionalDouble sumScale(String name, String units) {
        return !isFlux(name)
                ? OptionalDouble.empty()
                : plain(units).matches("Jm-2|J/m2|m")
                        ? OptionalDouble.of(1)
                        : plain(units).matches("kgm-2|kg/m2|mm") ? OptionalDouble.of(1e-3) : OptionalDouble.empty();
    }

    static String plain(String units) {
        return units.replaceAll("[*^ ]", "");
    }

    /** From a sum over so many seconds, in J/m2 or m, to W/m2 or mm/h. Empty for a variable that is no flux. */
    public static OptionalDouble fluxScale(String name, long seconds) {
        return name.matches("ssrd|strd")
                ? OptionalDouble.of(1 / (double) seconds)
                : name.equals("tp") ? OptionalDouble.of(3.6e6 / (double) seconds) : OptionalDouble.empty();
    }
}
