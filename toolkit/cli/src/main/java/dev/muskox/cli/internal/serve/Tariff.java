package dev.muskox.cli.internal.serve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.Outlook;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** An outlook as home automation reads it: quarter-hours from now on. The parameters are those of EpexPredictor's API. */
public final class Tariff {
    private static final long QUARTER = 900;
    private static final List<String> UNITS = List.of("CT_PER_KWH", "EUR_PER_KWH", "EUR_PER_MWH");
    private static final List<String> PARAMETERS = List.of(
            "hours",
            "surcharge",
            "fixedPrice",
            "taxPercent",
            "startTs",
            "region",
            "country",
            "unit",
            "hourly",
            "timezone",
            "evaluation");
    private static final DateTimeFormatter ISO = DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ssXXX", Locale.ROOT);
    private static final DateTimeFormatter PANDAS =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ssxxx", Locale.ROOT).withZone(ZoneOffset.UTC);

    private record Slot(Instant start, Instant end, double perMwh, boolean published) {}

    private final Outlook outlook;
    private final Map<String, String> query;
    private final Instant now;
    private final ZoneId clock;
    private final List<Slot> slots = new ArrayList<>();

    public Tariff(Outlook outlook, Map<String, String> query, Instant now) {
        this.outlook = outlook;
        this.query = query;
        this.now = now;
        // A misspelt surcharge would give wrong prices without a word.
        query.keySet().stream()
                .filter(name -> !PARAMETERS.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw Suggestions.unknown("parameter", name, PARAMETERS);
                });
        if (flag("evaluation")) {
            throw new MuskoxException(
                    "There is no evaluation mode. The page at / has the record of earlier forecasts.");
        }
        TimeTable table = outlook.fromToday();
        Stream.of("region", "country")
                .filter(query::containsKey)
                .forEach(name -> requireZone(query.getOrDefault(name, ""), table));
        clock = query.containsKey("timezone") ? TimeText.zone(query.getOrDefault("timezone", "")) : table.timeZone();
        long step = flag("hourly") ? TimeText.HOUR : QUARTER;
        Series prices = table.series("forecast");
        long from = Math.floorDiv(start().getEpochSecond(), step) * step;
        double hours = number("hours", -1);
        double surcharge = 10 * number("surcharge", number("fixedPrice", 0));
        double tax = 1 + number("taxPercent", 0) / 100;
        for (long time = Math.max(from, prices.start(0));
                time < prices.end(prices.size() - 1) && (hours < 0 || (double) (time - from) < hours * TimeText.HOUR);
                time += step) {
            double price = prices.mean(time, time + step);
            if (!Double.isNaN(price)) {
                slots.add(new Slot(
                        Instant.ofEpochSecond(time),
                        Instant.ofEpochSecond(time + step),
                        (price + surcharge) * tax,
                        table.series(DayForecast.PUBLISHED).mean(time, time + step) == 1));
            }
        }
    }

    private static void requireZone(String region, TimeTable table) {
        Function<String, String> code = name ->
                BiddingZone.findOrMake(name).priceZone().map(BiddingZone::slug).orElse(name);
        table.biddingZone()
                .filter(own -> !code.apply(own).equals(code.apply(region)))
                .ifPresent(own -> {
                    throw new MuskoxException(
                            "This server has the prices of " + own + ", not of " + Text.quote(region) + ".");
                });
    }

    private Instant start() {
        String text = query.getOrDefault("startTs", "").replaceFirst("(?<=:\\d\\d) (?=\\d\\d:\\d\\d$)", "+");
        return text.isEmpty() ? now : TimeText.instant(text, clock);
    }

    private boolean flag(String name) {
        return Choices.of(name, query.getOrDefault(name, "false"), "false", "true", "0", "1") % 2 == 1;
    }

    private double number(String name, double usual) {
        String text = query.get(name);
        if (text != null && !text.matches("-?\\d{1,6}(\\.\\d{1,12})?")) {
            throw new MuskoxException(name + " must be a number such as 19 or 12.5, not " + Text.quote(text) + ".");
        }
        return text == null ? usual : Double.parseDouble(text);
    }

    /** What a price per MWh is divided by. */
    private double divisor(String usual) {
        String unit = query.getOrDefault("unit", usual);
        if (!UNITS.contains(unit)) {
            throw Suggestions.unknown("unit", unit, UNITS);
        }
        String currency = outlook.unit().replaceFirst("/.*", "");
        if (query.containsKey("unit") && unit.startsWith("EUR_") && !currency.isEmpty() && !currency.equals("EUR")) {
            throw new MuskoxException("The prices are in " + outlook.unit()
                    + ", and currencies are never converted. Leave the unit out, or read /evcc.");
        }
        return List.of(10.0, 1000.0, 1.0).get(UNITS.indexOf(unit));
    }

    private static double price(Slot slot, double divisor) {
        return Math.rint(slot.perMwh() * 1000) / (1000 * divisor) + 0.0;
    }

    private String time(Instant instant) {
        return ISO.format(instant.atZone(clock));
    }

    /** Whether the forecast is from before today. */
    static boolean isStale(Outlook outlook, Instant now) {
        ZoneId days = outlook.toTimeTable().timeZone();
        return LocalDate.ofInstant(outlook.issuedAt(), days).isBefore(LocalDate.ofInstant(now, days));
    }

    private ObjectNode described() {
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("issuedAt", time(outlook.issuedAt()))
                .put("stale", isStale(outlook, now));
        outlook.toTimeTable().labels().forEach(root.putArray("labels")::add);
        return root;
    }

    JsonNode prices() {
        double divisor = divisor("CT_PER_KWH");
        ObjectNode root = described();
        ArrayNode prices = root.putArray("prices");
        slots.forEach(slot -> prices.addObject()
                .put("startsAt", time(slot.start()))
                .put("total", price(slot, divisor))
                .put("published", slot.published()));
        Series out = outlook.fromToday().series(DayForecast.PUBLISHED).where(mark -> mark == 1);
        // As in EpexPredictor, it is the start of the last published quarter-hour.
        root.put(
                "knownUntil",
                time(Instant.ofEpochSecond(
                        (out.isEmpty() ? outlook.fromToday().series("forecast").start(0) : out.end(out.size() - 1))
                                - QUARTER)));
        outlook.notes().forEach(root.putArray("notes")::add);
        return root;
    }

    /** For Home Assistant, which keeps little text in a sensor. */
    JsonNode shortPrices() {
        double divisor = divisor("CT_PER_KWH");
        ObjectNode root = described();
        ArrayNode starts = root.putArray("s");
        ArrayNode totals = root.putArray("t");
        slots.forEach(slot -> {
            starts.add(slot.start().getEpochSecond());
            totals.add(price(slot, divisor));
        });
        return root;
    }

    public JsonNode evcc() {
        double divisor = divisor("EUR_PER_KWH");
        ArrayNode rates = JsonNodeFactory.instance.arrayNode();
        slots.forEach(slot -> rates.addObject()
                .put("start", slot.start().toString())
                .put("end", slot.end().toString())
                .put("value", price(slot, divisor)));
        return rates;
    }

    public JsonNode emhass() {
        double divisor = divisor("EUR_PER_KWH");
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ObjectNode costs = root.putObject("load_cost_forecast");
        slots.forEach(slot -> costs.put(PANDAS.format(slot.start()), price(slot, divisor)));
        return root;
    }
}
