package dev.muskox.market.internal.layout;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.GenerationType;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Auctions;
import dev.muskox.market.internal.read.Quantity;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Files whose headings speak for themselves: the hackathon's, ENTSO-E's portal exports, entsoe-py, Energy-Charts and
 * users' own. A heading that is no known phrase keeps its name.
 */
final class GeneralLayout implements Layout {
    private static final Pattern OURS =
            Pattern.compile("price_eur_mwh|(load_(actual|forecast)|gen_actual|gen_forecast|flow)_(\\w+_)?mw");
    private static final Pattern AREA =
            Pattern.compile("(?i)(?:BZN|CTA|CTY|MBA)\\|[\\w()-]+|(?<=\\()[A-Z]{2}[A-Z\\d-]*(?=\\))");
    private static final Pattern FLOW =
            Pattern.compile("(.+?) *> *(.+?)(?: *[\\[(]MW[\\])])?", Pattern.CASE_INSENSITIVE);
    private static final Pattern UNIT = Pattern.compile(
            "(?:^|_)(?:in_)?(?:(eur|euro|gbp|pln|chf|ron|bgn|uah|ct|cent|currency)_(?:per_)?)?([kmg]wh?)(?=_|$)");

    private static final Pattern PRICE_OF_ZONE = Pattern.compile(
            "(?<price>day_ahead_(prices?|auction|auktion)(_exaa)?)_(?<zone>" + BiddingZone.slugPattern() + ")");
    private static final Pattern FUEL = Pattern.compile(".*(gas|ttf|coal|kohle|carbon|co2|eua|oil|brent).*");
    private static final Pattern GENERATION = Pattern.compile(
            "(?:generation_)?(.*?)_?(actual_aggregated|actual_consumption|consumption|verbrauch|day_ahead|intraday|current|actual|generation|)");

    private final String source;
    private final String fileName;
    private final List<Heading> headings;
    /** Whether a bare "Solar" or "Load" is a portal's word, and not a name of the user's own. */
    private final boolean listsPlants;

    private final boolean onlyWindAndSolar;
    private final Set<String> warned = new HashSet<>();

    private final Setting setting;
    private final PriceColumns prices;

    GeneralLayout(String source, String fileName, List<Heading> headings, Setting setting) {
        this.setting = setting;
        prices = new PriceColumns(setting);
        this.source = source;
        this.fileName = fileName;
        this.headings = headings;
        List<String> types = headings.stream()
                .flatMap(heading ->
                        GenerationType.find(UNIT.matcher(heading.slug()).replaceFirst("")).stream())
                .map(GenerationType::slug)
                .toList();
        listsPlants = (types.size() >= 2
                        || headings.stream()
                                .anyMatch(heading ->
                                        heading.slug().matches("dat(e|um)_(gmt|mez|mesz|utc).*|unix_seconds")))
                && headings.stream()
                        .noneMatch(heading -> OURS.matcher(heading.slug()).matches());
        onlyWindAndSolar = types.stream().allMatch(type -> type.matches("solar|wind_.*"));
    }

    @Override
    public Optional<Boolean> dayFirst() {
        return headings.stream()
                        .anyMatch(heading -> heading.slug().matches("mtu(_.*)?|time_(cet_cest|eet_eest|wet_west)"))
                ? Optional.of(true)
                : Optional.empty();
    }

    /** ENTSO-E's bulk extracts are in UTC, and do not say so. */
    @Override
    public Optional<ZoneId> timeZone() {
        return headings.stream().map(Heading::slug).toList().containsAll(List.of("resolutioncode", "datetime"))
                        && headings.stream().anyMatch(heading -> heading.slug().endsWith("areatypecode"))
                ? Optional.of(ZoneId.of("UTC"))
                : Optional.empty();
    }

    /** A plain table's own heading stays as written, so a price for each kWh needs a second column. */
    @Override
    public Optional<Meaning> beside(Heading heading) {
        Meaning first = meaning(heading);
        return first.factor() != 1 || !setting.plain()
                ? Optional.empty()
                : prices.ofOwnWords(heading, first.quantity().zone())
                        .filter(price ->
                                price.factor() != 1 || !setting.priceUnit().isEmpty())
                        .filter(price -> !price.quantity().equals(first.quantity()));
    }

    /** ENTSO-E's price exports have a heading for the zone with nothing below it, and empty intraday columns. */
    @Override
    public boolean wants(Heading heading) {
        return !AREA.matcher(heading.text()).matches() && !heading.slug().matches("intraday_(period|price)_.*");
    }

    @Override
    public Meaning meaning(Heading heading) {
        Matcher area = AREA.matcher(Normalizer.normalize(heading.text(), Normalizer.Form.NFKC));
        String words = heading.slug();
        BiddingZone zone = zoneOfFile(heading);
        if (area.find()
                && (area.group().contains("|") || BiddingZone.find(area.group()).isPresent())) {
            zone = BiddingZone.findOrMake(area.group());
            words = Names.slug(area.replaceFirst("").replaceFirst("(?<=[-/] )[\\p{L} .]+\\(\\)$", ""));
        }
        Matcher unit = UNIT.matcher(words);
        boolean hasUnit = unit.find();
        String currency = hasUnit ? Objects.requireNonNullElse(unit.group(1), "") : "";
        String inCell = Text.lower(heading.cell(Heading.Key.UNIT));
        String scale = hasUnit ? unit.group(2) : inCell.matches("[kmg]w") ? inCell : "";
        String phrase = Names.slug(unit.replaceFirst(""));

        Matcher priceOfZone = PRICE_OF_ZONE.matcher(phrase);
        if (priceOfZone.matches()) {
            return price(heading, priceOfZone.group("price"), BiddingZone.named(priceOfZone.group("zone")));
        }
        Optional<Quantity> flow = flow(heading);
        if (flow.isPresent()) {
            return Meaning.power(flow.get(), scale);
        }
        if (PriceColumns.PHRASE.matcher(phrase).matches() || phrase.equals("0")) {
            return price(heading, phrase, zone);
        }
        Optional<String> known =
                currency.isEmpty() && !OURS.matcher(heading.slug()).matches()
                        ? powerName(heading, phrase)
                        : Optional.empty();
        if (known.isPresent()) {
            Meaning power = Meaning.power(Quantity.named(known.get()).in(zone), scale);
            return known.get().contains("_consumption_") ? power.withoutSign() : power;
        }
        String type = heading.cell(Heading.Key.TYPE);
        if (!setting.plain() && (type.isEmpty() || phrase.equals("value"))) {
            Optional<Meaning> price = prices.ofOwnWords(
                    type.isEmpty() ? heading : Heading.of(type).with(heading.keys(), heading.step()), zone);
            if (price.isPresent()) {
                return price.get();
            }
        }
        String own = Names.slug(heading.cell(Heading.Key.TYPE) + " "
                + (phrase.equals("value") && !heading.cell(Heading.Key.TYPE).isEmpty() ? "" : heading.slug()));
        if (currency.isEmpty() && own.matches(".*_[kg]w")) {
            return Meaning.power(
                    Quantity.named(own.replaceFirst("_[kg]w$", "_mw")).in(zone), own.substring(own.length() - 2));
        }
        return new Meaning(Meaning.asItStands(own).quantity().in(zone), 1, false, false)
                .noted(heading.cell(Heading.Key.UNIT), "");
    }

    private @Nullable BiddingZone zoneOfFile(Heading heading) {
        if (!heading.cell(Heading.Key.AREA).isEmpty()) {
            return zone(heading.cell(Heading.Key.AREA));
        }
        return headings.stream()
                .filter(other -> AREA.matcher(other.text()).matches())
                .findFirst()
                .map(other -> zone(other.text()))
                .or(this::zoneInTitles)
                .orElse(null);
    }

    /** As in "Prices - EPEX Spot Market Auction - netherlands". Two letters might be any word. */
    private Optional<BiddingZone> zoneInTitles() {
        List<BiddingZone> named = setting.titles().stream()
                .filter(_ -> !setting.plain())
                .flatMap(title -> Stream.of(title.split(" - |[,;:\\t]", -1)))
                .filter(part -> part.strip().length() > 2)
                .flatMap(part -> BiddingZone.find(part).stream())
                .distinct()
                .toList();
        return named.size() == 1 ? Optional.of(named.getFirst()) : Optional.empty();
    }

    /** From "BZN|DE-LU" or "Germany (DE)". */
    static BiddingZone zone(String text) {
        Matcher code = AREA.matcher(text);
        return BiddingZone.findOrMake(code.find() ? code.group() : text.replaceFirst(" (BZN|CTA|CTY)$", ""));
    }

    private static Optional<Quantity> flow(Heading heading) {
        if (!heading.cell(Heading.Key.FROM_AREA).isEmpty()
                && !heading.cell(Heading.Key.TO_AREA).isEmpty()
                && heading.slug().contains("flow")) {
            return Optional.of(
                    Quantity.flow(zone(heading.cell(Heading.Key.FROM_AREA)), zone(heading.cell(Heading.Key.TO_AREA))));
        }
        Matcher ends = FLOW.matcher(heading.text());
        return ends.matches() && AREA.matcher(ends.group(1)).find()
                ? Optional.of(Quantity.flow(zone(ends.group(1)), zone(ends.group(2))))
                : Optional.empty();
    }

    private Meaning price(Heading heading, String phrase, @Nullable BiddingZone zone) {
        boolean daily = heading.step() >= 23 * TimeText.HOUR;
        boolean bare = phrase.matches("0|prices?|preis")
                && (!PriceUnit.in(heading.text()).isComplete()
                        || FUEL.matcher(fileName).matches());
        if ((bare && daily)
                || (phrase.equals("0") && fileName.matches(".*(flow|load|generation|position|exchange).*"))) {
            return Meaning.asItStands(FinanceLayout.columnName(fileName));
        }
        if (phrase.equals("0") && !fileName.matches(".*(price|preis).*") && warned.add(phrase)) {
            Warnings.warn(source + " does not name its column, as entsoe-py leaves day-ahead prices. It is read as "
                    + Names.PRICE + ".");
        }
        String sequence = heading.cell(Heading.Key.SEQUENCE).replaceAll("\\.0$|\\D", "");
        int auction = phrase.endsWith("exaa") || (fileName.contains("exaa") && zone == null)
                ? 2
                : sequence.matches("\\d") ? Integer.parseInt(sequence) : 0;
        return prices.meaning(
                phrase.equals("0") ? Heading.of("price").with(heading.keys(), heading.step()) : heading,
                currency -> Auctions.priceName(auction, currency),
                zone);
    }

    private Optional<String> powerName(Heading heading, String phrase) {
        if (phrase.matches("day_ahead_total_load_forecast|forecasted_load|load_forecast")) {
            return Optional.of("load_forecast_mw");
        }
        if (phrase.matches("actual_(total_)?load|load_actual") || (listsPlants && phrase.matches("load|last"))) {
            return Optional.of("load_actual_mw");
        }
        if (listsPlants && phrase.matches("residual_load|residuallast")) {
            return Optional.of("residual_load_actual_mw");
        }
        Matcher parts = GENERATION.matcher(phrase);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String kind = parts.group(2);
        String plant = parts.group(1).isEmpty() ? heading.cell(Heading.Key.TYPE) : parts.group(1);
        if (kind.isEmpty() && !listsPlants) {
            return Optional.empty();
        }
        return (plant.isEmpty() ? plantInFileName() : GenerationType.find(plant)).map(type -> switch (kind) {
            case "day_ahead" -> type.forecast();
            case "intraday", "current" -> "gen_" + kind + "_" + type.slug() + "_mw";
            case "actual_consumption", "consumption", "verbrauch" -> type.consumption();
            default ->
                kind.isEmpty() && onlyWindAndSolar && Layout.namesForecasts(fileName)
                        ? forecastByFileName(heading, type)
                        : type.actual();
        });
    }

    private String forecastByFileName(Heading heading, GenerationType type) {
        if (warned.add(heading.text())) {
            Warnings.warn(source + ": " + Text.quote(heading.text()) + " is read as " + type.forecast()
                    + ", going by the file's name. If it holds actuals, put \"actual\" in that name.");
        }
        return type.forecast();
    }

    /** The new portal's wind and solar forecasts name their kind of plant only in the file's name. */
    private Optional<GenerationType> plantInFileName() {
        Matcher plant = Pattern.compile("solar|onshore|offshore").matcher(fileName.replace("wind_solar", ""));
        return plant.find() ? GenerationType.find(plant.group()) : Optional.empty();
    }
}
