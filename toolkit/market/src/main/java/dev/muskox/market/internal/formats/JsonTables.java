package dev.muskox.market.internal.formats;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.internal.layout.Layout;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.shape.Records;
import dev.muskox.market.internal.shape.Shapes;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.SheetReader;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** JSON: SMARD's, Energy-Charts', Open-Meteo's, or any with records. Each becomes a sheet, and so gets a sheet's checks. */
public final class JsonTables {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    private static final Pattern SMARD_NAME = Pattern.compile("(?:^|_)(\\d{3,4})(?:_|$)");

    private JsonTables() {}

    public static JsonNode parse(String source, byte[] text) {
        try {
            // JSON Lines are several values, one after the other.
            List<JsonNode> values = MAPPER.readerFor(JsonNode.class)
                    .<JsonNode>readValues(MAPPER.createParser(text))
                    .readAll();
            return values.size() == 1
                    ? values.getFirst()
                    : MAPPER.createArrayNode().addAll(values);
        } catch (IOException e) {
            String line = e instanceof JacksonException json && json.getLocation() != null
                    ? ", line " + json.getLocation().getLineNr()
                    : "";
            throw new MuskoxException(source + line + " is not valid JSON. It may be cut short.", e);
        }
    }

    public static List<Contents> read(String source, byte[] text, ReadOptions options) {
        JsonNode root = parse(source, text);
        if (root.path("series").isArray() && !root.path("series").path(0).isObject()) {
            Matcher id = SMARD_NAME.matcher(Layout.fileStem(source));
            SmardSeries series = (id.find()
                            ? SmardSeries.find(Integer.parseInt(id.group(1)))
                            : Optional.<SmardSeries>empty())
                    .orElseThrow(
                            () -> new MuskoxException(
                                    source
                                            + " is SMARD's JSON, which says what it holds only in the file's name. Keep the series' number there, as in 4169_DE-LU_hour.json for prices."));
            return List.of(smard(source, root, series, options));
        }
        if (root.has("unix_seconds")) {
            return List.of(energyCharts(source, root, options));
        }
        if (Stream.of("hourly", "minutely_15", "daily")
                .anyMatch(section -> root.path(section).has("time"))) {
            return Stream.of("minutely_15", "hourly", "daily")
                    .filter(root::has)
                    .map(section -> openMeteo(source, root, section, options))
                    .toList();
        }
        return List.of(Shapes.read(Records.sheet(source, root, "JSON"), options));
    }

    public static Contents smard(String source, JsonNode root, SmardSeries series, ReadOptions options) {
        List<JsonNode> pairs = root.path("series").valueStream().toList();
        Contents stored = table(
                source,
                List.of(),
                "time",
                pairs.stream().map(pair -> pair.path(0)).toList(),
                Map.of("stored", pairs.stream().map(pair -> pair.path(1)).toList()),
                options);
        return new Contents(
                source,
                stored.rows(),
                List.of(series.meaning().reading(stored.readings().getFirst().series())),
                List.of());
    }

    public static Contents energyCharts(String source, JsonNode root, ReadOptions options) {
        Map<String, List<JsonNode>> columns = new LinkedHashMap<>();
        if (root.has("price")) {
            String unit = root.path("unit").asText().replaceFirst("(?i)mega ?watt[ _-]?hours?", "MWh");
            columns.put("Day-ahead Price [" + (unit.contains("/") ? unit : "EUR/MWh") + "]", list(root.path("price")));
        }
        root.path("production_types")
                .forEach(type -> columns.put(
                        type.path("name").asText()
                                + (Text.lower(type.path("name").asText()).contains("share") ? " [%]" : " [MW]"),
                        list(type.path("data"))));
        if (root.has("forecast_values")) {
            String plant = Names.slug(root.path("production_type").asText());
            String horizon = Names.slug(root.path("forecast_type").asText("day-ahead"));
            if (plant.isEmpty()) {
                throw new MuskoxException(source + " has forecast_values but no production_type to say what they are.");
            }
            columns.put(
                    (plant.equals("load") ? "load_" : "gen_") + (horizon.equals("day_ahead") ? "forecast" : horizon)
                            + (plant.equals("load") ? "" : "_" + plant) + "_mw",
                    list(root.path("forecast_values")));
        }
        // Flows are in GW, and positive for imports.
        root.path("countries")
                .forEach(country -> columns.put(
                        "flow_"
                                + (country.path("name").asText().equals("sum")
                                        ? ""
                                        : BiddingZone.findOrMake(country.path("name")
                                                                .asText())
                                                        .slug() + "_")
                                + "net_gw",
                        country.path("data")
                                .valueStream()
                                .map(value -> value.isNumber()
                                        ? MAPPER.getNodeFactory().numberNode(0 - value.asDouble())
                                        : value)
                                .toList()));
        return table(source, List.of(), "unix_seconds", list(root.path("unix_seconds")), columns, options);
    }

    private static Contents openMeteo(String source, JsonNode root, String section, ReadOptions options) {
        Map<String, List<JsonNode>> columns = new LinkedHashMap<>();
        root.path(section)
                .forEachEntry((name, values) -> columns.put(
                        name + " (" + root.path(section + "_units").path(name).asText() + ")", list(values)));
        columns.keySet().removeIf(name -> name.startsWith("time (") || name.endsWith("(iso8601)"));
        int minutes = root.path("utc_offset_seconds").asInt() / 60;
        return table(
                source,
                List.of("utc_offset_seconds", String.valueOf(minutes * 60)),
                "time",
                list(root.path(section).path("time")),
                columns,
                options);
    }

    private static List<JsonNode> list(JsonNode array) {
        return array.valueStream().toList();
    }

    private static Contents table(
            String source,
            List<String> titles,
            String timeHeading,
            List<JsonNode> times,
            Map<String, List<JsonNode>> columns,
            ReadOptions options) {
        if (times.isEmpty() || columns.isEmpty()) {
            throw new MuskoxException(source + " holds no values.");
        }
        var sheet = new Sheet.Builder(source);
        titles.forEach(title -> sheet.addRow(List.of(title), 0));
        sheet.add(timeHeading);
        columns.forEach((name, values) -> {
            if (values.size() != times.size()) {
                throw new MuskoxException(source + " has " + Text.count(times.size(), "time") + " but "
                        + Text.count(values.size(), "value") + " of " + Text.quote(name) + ".");
            }
            sheet.add(name);
        });
        sheet.endRow(0);
        for (int row = 0; row < times.size(); row++) {
            sheet.add(
                    times.get(row).isNumber()
                            ? Long.toString(times.get(row).asLong())
                            : times.get(row).asText());
            for (List<JsonNode> values : columns.values()) {
                sheet.add(
                        values.get(row).isContainerNode()
                                ? values.get(row).toString()
                                : values.get(row).asText(""));
            }
            sheet.endRow(row + 1);
        }
        return new SheetReader(sheet.numberedAs("entry").build(), options).read();
    }
}
