package dev.muskox.internal.display;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.plot.internal.plotly.Plotly;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.plotly.components.Axis;
import tech.tablesaw.plotly.components.Figure;
import tech.tablesaw.plotly.components.Layout;
import tech.tablesaw.plotly.traces.Trace;

/**
 * A jsplot figure as Plotly's JSON, with plain text in it. jsplot gives a figure out only as JavaScript, in which a backslash
 * in a title or a tag in a label would be code. So that is read as data here, and never run.
 */
final class FigureData {
    private static final ObjectMapper LENIENT = JsonMapper.builder()
            .enable(
                    JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    /** JSON's strings; the templates' own, with HTML's escapes; a value left out; and a domain with decimal commas. */
    private static final Pattern TOKEN =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'([^']*+)'|(: ,)|domain: \\[(\\d),(\\d\\d), (\\d),(\\d\\d)]");

    /** What jsplot writes for a cell without a number. */
    private static final Set<String> MISSING = Set.of("null", "NaN", "Infinity", "-Infinity");

    /** Their strings are formats and fonts, and are not shown. */
    private static final Set<String> NOT_TEXT = Set.of("tickformat", "family");

    final ArrayNode traces = LENIENT.createArrayNode();
    final ObjectNode layout;
    private final Figure figure;

    FigureData(Figure figure) {
        this.figure = figure;
        for (Trace trace : figure.getTraces()) {
            traces.add(trace(trace));
        }
        layout = figure.getLayout() == null ? LENIENT.createObjectNode() : layout(figure.getLayout());
    }

    private ObjectNode trace(Trace trace) {
        ObjectNode node = parse(trace.asJavascript(traces.size()));
        // Plotly does not know jsplot's "False", and would show the trace.
        if (node.path("visible").asText().equals("False")) {
            node.put("visible", false);
        }
        for (String axis : List.of("x", "y", "z")) {
            if (node.get(axis) instanceof ArrayNode values) {
                for (int i = 0; i < values.size(); i++) {
                    if (values.get(i).isTextual()
                            && MISSING.contains(values.get(i).asText())) {
                        values.setNull(i);
                    }
                }
            }
        }
        return node;
    }

    /** jsplot's template loses the background colours and the fourth axis. */
    private static ObjectNode layout(Layout layout) {
        ObjectNode node = parse(layout.asJavascript());
        Map<?, ?> settings;
        try {
            Method context = Layout.class.getDeclaredMethod("getContext");
            context.setAccessible(true);
            settings = (Map<?, ?>) context.invoke(layout);
        } catch (ReflectiveOperationException e) {
            Warnings.warn(
                    "This version of jsplot hides a layout's background colours and fourth axis, so they are not drawn.");
            return node;
        }
        for (String part : List.of("plot", "paper")) {
            if (settings.get(part + "bgcolor") instanceof String colour) {
                node.put(part + "_bgcolor", colour);
            }
        }
        if (settings.get("yAxis4") instanceof Axis axis) {
            node.set("yaxis4", parse(axis.asJavascript()));
        }
        return node;
    }

    private static ObjectNode parse(String script) {
        String literal = script.substring(Math.max(0, script.indexOf('{')), script.lastIndexOf('}') + 1);
        try {
            if (LENIENT.readTree(TOKEN.matcher(literal).replaceAll(token -> Matcher.quoteReplacement(json(token))))
                    instanceof ObjectNode node) {
                return node;
            }
            throw new MuskoxException("A part of this jsplot figure is empty, so it cannot be drawn.");
        } catch (JsonProcessingException e) {
            throw new MuskoxException(
                    "This jsplot figure cannot be read: " + e.getOriginalMessage()
                            + ". Look for a quotation mark in a colour, or code in a setting.",
                    e);
        }
    }

    private static String json(MatchResult token) {
        if (token.group(1) != null) {
            return TextNode.valueOf(token.group(1)
                            .replace("&lt;", "<")
                            .replace("&gt;", ">")
                            .replace("&quot;", "\"")
                            .replace("&#39;", "'")
                            .replace("&amp;", "&"))
                    .toString();
        }
        if (token.group(3) != null) {
            return "domain: [" + token.group(3) + "." + token.group(4) + ", " + token.group(5) + "." + token.group(6)
                    + "]";
        }
        return token.group(2) != null ? ": null," : token.group();
    }

    /** As {@link Plotly#html} takes it. Event handlers are the one part that is code, and their author's own. */
    String toJson() {
        ObjectNode root = LENIENT.createObjectNode();
        root.set("data", escaped(traces));
        root.set("layout", escaped(layout));
        ObjectNode config = figure.getConfig() == null
                ? LENIENT.createObjectNode()
                : parse(figure.getConfig().asJavascript());
        root.set("config", config.put("typesetMath", false));
        root.put(
                "handlers",
                Stream.ofNullable(figure.getEventHandlers())
                        .flatMap(Stream::of)
                        .map(handler -> handler.asJavascript(Plotly.ELEMENT, Plotly.ID))
                        .collect(Collectors.joining("\n")));
        return root.toString();
    }

    /** Plotly reads some HTML in any text, links included. JSON has no NaN. */
    private static JsonNode escaped(JsonNode node) {
        return switch (node) {
            case ObjectNode object -> {
                ObjectNode copy = LENIENT.createObjectNode();
                object.forEachEntry((name, value) -> copy.set(name, NOT_TEXT.contains(name) ? value : escaped(value)));
                yield copy;
            }
            case ArrayNode array -> {
                ArrayNode copy = LENIENT.createArrayNode();
                array.forEach(value -> copy.add(escaped(value)));
                yield copy;
            }
            case TextNode text ->
                TextNode.valueOf(
                        text.asText().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
            default -> node.isNumber() && !Double.isFinite(node.asDouble()) ? NullNode.getInstance() : node;
        };
    }
}
