package dev.muskox.market.internal.names;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A kind of power plant, with the names that the portals give it. The list is in {@code generation.tsv}. */
public record GenerationType(String slug, String psrType) {
    private static final Map<String, GenerationType> BY_NAME = new HashMap<>();

    static {
        for (String[] row : Resources.rows("generation.tsv")) {
            var type = new GenerationType(row[0], row[1]);
            Stream.concat(Stream.of(row[0], row[1]), Stream.of(row[2].split(",", -1)))
                    .forEach(name -> BY_NAME.put(Names.slug(name), type));
        }
        BY_NAME.remove("");
    }

    /** By ENTSO-E's code, or by a portal's English or German name. */
    public static Optional<GenerationType> find(String name) {
        return Optional.ofNullable(BY_NAME.get(Names.slug(name)));
    }

    public String actual() {
        return "gen_actual_" + slug + "_actual_aggregated_mw";
    }

    public String consumption() {
        return "gen_actual_" + slug + "_actual_consumption_mw";
    }

    public String forecast() {
        return "gen_forecast_" + slug + "_mw";
    }
}
