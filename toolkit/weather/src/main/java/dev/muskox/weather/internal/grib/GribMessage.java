package dev.muskox.weather.internal.grib;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.names.Names;
import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a GRIB message says of its one field. Times are seconds since 1970.
 *
 * @param name ecCodes' short name, with the height or the level
 * @param stepType such as instant, accum or avg
 * @param product the archive's class and stream, such as "ea oper", where the message has them
 * @param grid the same for all messages on one grid
 */
public record GribMessage(
        Place place,
        String name,
        String units,
        String stepType,
        long run,
        long from,
        long to,
        String centre,
        String product,
        long member,
        String grid)
        implements Serializable {
    /** Where a message is. {@code name} is for errors. */
    public record Place(String name, String file, long offset, int length) implements Serializable {}

    /** A latitude and a longitude for each point or, if {@code regular}, for each row and each column. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Coordinates(double[] latitudes, double[] longitudes, boolean regular) implements Serializable {}

    /** The parts of DWD's global radiation. */
    public static final String DIRECT = "aswdir_s";

    public static final String DIFFUSE = "aswdifd_s";

    private static final long MINUTES = 0;
    private static final Pattern AT_THE_SURFACE =
            Pattern.compile("surface|meanSea|entireAtmosphere|atmosphere(SingleLayer)?|nominalTop|unknown");

    /** By discipline, category and number, since their names change from one ecCodes to the next. Those from 192 are a centre's own. */
    private static final Map<String, String> FLUXES = Map.of(
            "0.4.7",
            "ssrd",
            "kwbc 0.4.192",
            "ssrd",
            "0.5.3",
            "strd",
            "kwbc 0.5.192",
            "strd",
            "0.1.8",
            "tp",
            "edzw 0.1.52",
            "tp",
            "edzw 0.4.198",
            DIRECT,
            "edzw 0.4.199",
            DIFFUSE,
            "edzw 0.6.1",
            "tcc");

    static GribMessage describe(EcCodes codes, Place place) {
        long date = codes.number("dataDate");
        long time = codes.number("dataTime");
        long run = seconds(place, date, time);
        long valid = seconds(place, codes.number("validityDate"), codes.number("validityTime"));
        String stepType = codes.text("stepType");
        long from = valid;
        if (!stepType.equals("instant")) {
            codes.set("stepUnits", MINUTES);
            from = valid - 60 * (codes.number("endStep") - codes.number("startStep"));
        }
        String centre = codes.text("centre");
        return new GribMessage(
                place,
                name(codes, centre),
                codes.text("units"),
                stepType,
                run,
                from,
                valid,
                centre,
                (codes.text("marsClass") + " " + codes.text("marsStream")).strip(),
                codes.number("number", 0),
                codes.text("gridType") + " " + codes.text("md5GridSection"));
    }

    private static long seconds(Place place, long date, long time) {
        try {
            return LocalDateTime.of(
                            (int) (date / 10_000),
                            (int) (date / 100 % 100),
                            (int) (date % 100),
                            (int) (time / 100),
                            (int) (time % 100))
                    .toEpochSecond(ZoneOffset.UTC);
        } catch (java.time.DateTimeException e) {
            throw new MuskoxException(place.name() + " is damaged: " + date + " is no date. Download it again.", e);
        }
    }

    private static String name(EcCodes codes, String centre) {
        String parameter = codes.number("discipline", -1) + "." + codes.number("parameterCategory", -1) + "."
                + codes.number("parameterNumber", -1);
        String surface = codes.text("typeOfLevel");
        String name = Names.slug(codes.text("shortName"));
        name = name.equals("unknown")
                ? "p"
                        + (codes.number("edition") == 1
                                ? codes.text("indicatorOfParameter")
                                : parameter.replace('.', '_'))
                : name;
        if (AT_THE_SURFACE.matcher(surface).matches()) {
            return FLUXES.getOrDefault(parameter, FLUXES.getOrDefault(centre + " " + parameter, name));
        }
        long level = codes.number("level", 0);
        return switch (surface) {
            case "isobaricInhPa" -> name + level;
            case "heightAboveGround" ->
                name.startsWith(String.valueOf(level)) && name.matches("\\d+[a-z]+")
                        ? name.replaceFirst("\\d+", "") + level + "m"
                        : name.matches(".*\\d.*") ? name : name + level + "m";
            default -> name + "_" + Names.words(surface) + "_" + level;
        };
    }

    public Coordinates coordinates() {
        String type = grid.substring(0, grid.indexOf(' '));
        if (!type.matches(
                "(regular|reduced|rotated)_(ll|gg)|lambert(_azimuthal_equal_area)?|polar_stereographic|mercator|healpix")) {
            throw new MuskoxException(place.name() + " is on a grid of the type " + Text.quote(type)
                    + ", which cannot be pooled: the file does not say where its values are."
                    + (type.startsWith("unstructured") ? " For ICON, download the regular-lat-lon files." : "")
                    + " Or remap it to latitudes and longitudes, as CDO does.");
        }
        return Decoder.run(
                place,
                Coordinates.class,
                () -> GribFile.open(place, codes -> {
                    double[] north = codes.numbers("latitudes");
                    double[] east = codes.numbers("longitudes");
                    if (!type.startsWith("regular")
                            || codes.number("jPointsAreConsecutive", 0) != 0
                            || codes.number("alternativeRowScanning", 0) != 0) {
                        return new Coordinates(north, east, false);
                    }
                    int width = Math.clamp(codes.number("Ni"), 1, north.length);
                    return new Coordinates(
                            IntStream.range(0, north.length / width)
                                    .mapToDouble(row -> north[row * width])
                                    .toArray(),
                            Arrays.copyOf(east, width),
                            true);
                }));
    }

    /** At these of the points, which are numbered as in {@link #coordinates}, row by row. */
    public float[] values(int[] points) {
        return Decoder.run(
                place,
                float[].class,
                () -> GribFile.open(place, codes -> {
                    double[] all = codes.values();
                    float[] chosen = new float[points.length];
                    for (int i = 0; i < points.length; i++) {
                        chosen[i] = (float) all[points[i]];
                    }
                    return chosen;
                }));
    }
}
