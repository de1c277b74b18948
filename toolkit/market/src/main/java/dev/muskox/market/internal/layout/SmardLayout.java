package dev.muskox.market.internal.layout;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.GenerationType;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Quantity;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Downloads from smard.de, in German or English, in the present layout (start and end dates) or an older one (a date
 * and a time of day). Times are German local time, and power is energy for each interval.
 */
final class SmardLayout implements Layout {
    private static final Pattern TIME = Pattern.compile("start_date|datum_von|anfang|uhrzeit|time_of_day|start");
    private static final Pattern RESOLUTION_NOTE = Pattern.compile(
            "_(original_?resolutions?|calculated_resolutions?|originalaufl\\p{L}*|berechnete_aufl\\p{L}*)(_.*)?$");
    private static final Pattern VALUE = Pattern.compile("(.+?)_(?:(?:eur|euro|[^a-z_])_)?([kmg]wh?)");
    private static final Pattern LOAD = Pattern.compile("total_grid_load|grid_load|gesamt_netzlast|netzlast");
    private static final Pattern RESIDUAL_LOAD = Pattern.compile("residual_load|residuallast");
    private static final Pattern LOAD_WITH_PUMPING = Pattern.compile("(grid_load|netzlast)_in[ck]l_.*");
    private static final Pattern PUMPING = Pattern.compile("hydro_pumped_storage|pumpspeicher");
    private static final Pattern BORDER = Pattern.compile("(.+)_(export|import)");
    private static final Pattern TOTAL = Pattern.compile("total|gesamt");

    private final String source;
    private final String fileName;
    private final List<String> names;
    private final boolean german;
    private final boolean consumption;
    private @Nullable Boolean forecast;

    private SmardLayout(String source, String fileName, List<Heading> headings) {
        this.source = source;
        this.fileName = fileName;
        names = headings.stream()
                .map(SmardLayout::value)
                .filter(Matcher::matches)
                .map(value -> value.group(1))
                .toList();
        german = headings.stream().anyMatch(heading -> heading.slug().startsWith("datum"));
        consumption = any(LOAD) || any(RESIDUAL_LOAD) || fileName.matches(".*(consumption|verbrauch).*");
    }

    static Optional<Layout> recognise(String source, String fileName, List<Heading> headings) {
        boolean noted = headings.stream()
                .anyMatch(heading -> RESOLUTION_NOTE.matcher(heading.slug()).find());
        boolean older = headings.stream()
                        .anyMatch(heading -> TIME.matcher(heading.slug()).matches())
                && headings.stream()
                        .filter(Heading::hasUnit)
                        .allMatch(heading -> heading.text().matches("(?i).*\\[.*MWh].*"))
                && headings.stream()
                        .map(SmardLayout::value)
                        .filter(Matcher::matches)
                        .map(value -> value.group(1))
                        .anyMatch(SmardLayout::isKnown);
        return noted || older ? Optional.of(new SmardLayout(source, fileName, headings)) : Optional.empty();
    }

    private static boolean isKnown(String name) {
        return LOAD.matcher(name).matches()
                || BORDER.matcher(name).matches()
                || GenerationType.find(name).isPresent()
                || BiddingZone.find(name).isPresent();
    }

    private static Matcher value(Heading heading) {
        return VALUE.matcher(RESOLUTION_NOTE.matcher(heading.slug()).replaceFirst(""));
    }

    @Override
    public Optional<ZoneId> timeZone() {
        return Optional.of(TimeTable.DEFAULT_TIME_ZONE);
    }

    @Override
    public Optional<Boolean> decimalComma() {
        return Optional.of(german);
    }

    @Override
    public Meaning meaning(Heading heading) {
        Matcher value = value(heading);
        if (!value.matches()) {
            return Meaning.asItStands(heading.slug());
        }
        String name = value.group(1);
        if (Text.lower(heading.text()).contains("/mwh")) {
            return new Meaning(price(name), 1, false, false);
        }
        Matcher border = BORDER.matcher(name);
        Optional<BiddingZone> neighbour = border.matches() ? BiddingZone.find(border.group(1)) : Optional.empty();
        String flow = fileName.matches(".*(commercial|kommerziell).*") ? "scheduled_flow_" : "flow_";
        if (neighbour.isPresent()) {
            String column = flow + neighbour.get().slug() + (border.group(2).equals("import") ? "_import_mw" : "_mw");
            return Meaning.power(Quantity.named(column).in(BiddingZone.DE_LU), value.group(2))
                    .withoutSign();
        }
        String column = name.matches("net_export|(physikalischer_|kommerzieller_)?nettoexport")
                ? flow + "net_mw"
                : powerName(name);
        return Meaning.power(Quantity.named(column).in(BiddingZone.DE_LU), value.group(2));
    }

    private static Quantity price(String area) {
        if (area.contains("neighbo") || area.contains("anrainer")) {
            return Quantity.named("price_neighbours_eur_mwh");
        }
        return BiddingZone.find(area)
                .map(zone -> Quantity.named(Names.PRICE).in(zone))
                .orElseGet(() -> Quantity.named(area + "_eur_mwh"));
    }

    private String powerName(String name) {
        if (LOAD.matcher(name).matches() || (consumption && TOTAL.matcher(name).matches())) {
            return isForecast() ? "load_forecast_mw" : "load_actual_mw";
        }
        if (RESIDUAL_LOAD.matcher(name).matches()) {
            return isForecast() ? "residual_load_forecast_mw" : "residual_load_actual_mw";
        }
        if (LOAD_WITH_PUMPING.matcher(name).matches()) {
            return "load_with_pumping_actual_mw";
        }
        // Intraday forecasts come after gate closure, so they must not get the day-ahead forecasts' names.
        return GenerationType.find(name)
                .map(type -> consumption
                        ? type.consumption()
                        : fileName.contains("intraday")
                                ? "gen_intraday_" + type.slug() + "_mw"
                                : isForecast() ? type.forecast() : type.actual())
                .orElse(name + "_mw");
    }

    private boolean isForecast() {
        if (forecast == null) {
            forecast = decideForecast();
        }
        return forecast;
    }

    /** Forecasts and actuals share their headings, so other columns or the file's name must tell them apart. */
    private boolean decideForecast() {
        Set<String> types = names.stream()
                .flatMap(name -> GenerationType.find(name).stream())
                .map(GenerationType::slug)
                .collect(Collectors.toSet());
        if (any(PUMPING)
                || any(LOAD_WITH_PUMPING)
                || !Set.of("total", "wind_and_solar", "wind_offshore", "wind_onshore", "solar", "other")
                        .containsAll(types)) {
            return false;
        }
        if (types.contains("wind_and_solar") || Layout.namesForecasts(fileName)) {
            return true;
        }
        if (fileName.matches(".*(actual|realisiert).*")) {
            return false;
        }
        if (!consumption && types.contains("total")) {
            return true;
        }
        if (any(LOAD) && any(RESIDUAL_LOAD) && !fileName.matches(".*(forecast|progn).*")) {
            Warnings.warn(
                    source
                            + " has the columns of SMARD's load forecast and is read as one. If it holds actual load, put \"actual\" in its name.");
            return true;
        }
        throw new MuskoxException(
                source
                        + " could hold SMARD's forecasts or its actuals, which have the same headings. Start the file's name with \"Forecasted_\" or \"Actual_\".");
    }

    private boolean any(Pattern pattern) {
        return names.stream().anyMatch(name -> pattern.matcher(name).matches());
    }
}
