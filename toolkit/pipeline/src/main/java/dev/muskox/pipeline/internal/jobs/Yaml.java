package dev.muskox.pipeline.internal.jobs;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.TextFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.work.Cancellation;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A value in a YAML document. Its reader says which type it wants, so "no" and "2020" stay as they were typed. Errors name the line. */
public final class Yaml {
    private static final int LARGEST = 1 << 20;
    private static final int DEEPEST = 64;

    private final String origin;
    private final Node node;
    private final Map<String, String> overrides;

    private Yaml(String origin, Node node, Map<String, String> overrides) {
        this.origin = origin;
        this.node = node;
        this.overrides = overrides;
    }

    public static Yaml read(Path file) {
        return parse(file.toString(), TextFiles.read(file, 1));
    }

    public static Yaml parse(String origin, String document) {
        // Text that was pasted from a page or a word processor has these in place of spaces and quotes.
        String text = document.replace("\ufeff", "")
                .replace('\u00a0', ' ')
                .replaceAll("\r\n?", "\n")
                .replaceAll("(?m)[ \t]+$", "")
                .replaceAll(
                        "(?m)(?<=[\\[{,:-] |[\\[{])[\u201c\u2018]([^\n\u201d\u2019\"\\\\]*)[\u201d\u2019](?= *([,\\]}#]|$))",
                        "\"$1\"");
        LoadSettings settings = LoadSettings.builder().build();
        try {
            int depth = 0;
            for (var event : new Parse(settings).parseString(text)) {
                depth += event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
                if (depth > DEEPEST) {
                    throw new MuskoxException(origin + " is past the limit of " + DEEPEST + " levels.");
                }
            }
            return new Yaml(
                    origin,
                    new Compose(settings)
                            .composeString(text)
                            .orElseThrow(() -> new MuskoxException(origin + " is empty.")),
                    Map.of());
        } catch (MarkedYamlEngineException e) {
            // The library's own message quotes the line, which may hold a password.
            throw new MuskoxException(where(origin, e.getProblemMark()) + ": this is not valid YAML ("
                    + Text.printable(String.valueOf(e.getProblem()).strip()) + ").");
        } catch (YamlEngineException e) {
            throw new MuskoxException(
                    origin + " is not valid YAML (" + Text.printable(String.valueOf(e.getMessage())) + ").");
        }
    }

    private static String where(String origin, Optional<Mark> mark) {
        return origin + mark.map(at -> ", line " + (at.getLine() + 1)).orElse("");
    }

    public MuskoxException error(String problem) {
        return new MuskoxException(
                origin.startsWith("--")
                        ? origin + ": " + problem
                        : where(origin, node.getStartMark()) + ": " + problem);
    }

    /** Puts the line before any error of the work. */
    public <T> T explaining(Supplier<T> work) {
        try {
            return work.get();
        } catch (MuskoxException e) {
            Cancellation.check();
            throw error(String.valueOf(e.getMessage()));
        }
    }

    public Yaml overridden(Map<String, String> values) {
        return new Yaml(origin, node, values);
    }

    private boolean isMap() {
        return node instanceof MappingNode;
    }

    private boolean isList() {
        return node instanceof SequenceNode;
    }

    private boolean isNull() {
        return node instanceof ScalarNode scalar
                && scalar.isPlain()
                && scalar.getValue().matches("|~|null");
    }

    /** In the order of the document, without the keys that have no value. */
    public Map<String, Yaml> entries() {
        if (!(node instanceof MappingNode map)) {
            throw error("expected keys with values, such as \"name: value\".");
        }
        Map<String, Yaml> entries = new LinkedHashMap<>();
        for (NodeTuple entry : map.getValue()) {
            var key = new Yaml(origin, entry.getKeyNode(), Map.of());
            if (entries.put(key.text(), new Yaml(origin, entry.getValueNode(), Map.of())) != null) {
                throw key.error(Text.quote(key.text()) + " is given twice.");
            }
        }
        entries.values().removeIf(Yaml::isNull);
        overrides.forEach((key, value) -> entries.put(key, parse("--" + key, "'" + value.replace("'", "''") + "'")));
        return entries;
    }

    /** Refuses any other key. */
    public Map<String, Yaml> entries(Collection<String> allowed) {
        Map<String, Yaml> entries = entries();
        entries.forEach((key, value) -> {
            if (!allowed.contains(key)) {
                throw value.error(String.valueOf(
                        Suggestions.unknown("setting", key, allowed).getMessage()));
            }
        });
        return entries;
    }

    public Optional<Yaml> optional(String key) {
        return Optional.ofNullable(entries().get(key));
    }

    public Yaml required(String key) {
        return optional(key).orElseThrow(() -> error("this needs \"" + key + ":\"."));
    }

    /** Anything but a list counts as a list of one. */
    public List<Yaml> items() {
        return node instanceof SequenceNode list
                ? list.getValue().stream()
                        .map(item -> new Yaml(origin, item, Map.of()))
                        .toList()
                : List.of(this);
    }

    public String text() {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw error("expected a single value, not a list or keys.");
    }

    /** As strings, lists and maps. Keys without values, as in {a, b}, are a set. */
    public Object toPlain() {
        return toPlain(0, new AtomicInteger());
    }

    private Object toPlain(int depth, AtomicInteger count) {
        // Aliases can repeat a part, or even hold themselves.
        if (depth > DEEPEST || count.incrementAndGet() > LARGEST) {
            throw error("its aliases make this too large.");
        }
        if (node instanceof MappingNode map
                && !map.getValue().isEmpty()
                && entries().isEmpty()) {
            return map.getValue().stream()
                    .map(entry -> new Yaml(origin, entry.getKeyNode(), Map.of()).text())
                    .collect(Collectors.toCollection(LinkedHashSet::new));
        }
        if (isMap()) {
            Map<String, Object> plain = new LinkedHashMap<>();
            entries().forEach((key, value) -> plain.put(key, value.toPlain(depth + 1, count)));
            return plain;
        }
        return isList()
                ? items().stream().map(item -> item.toPlain(depth + 1, count)).toList()
                : text();
    }

    /** An address as it is, or a path from the folder. */
    public String location(Path folder) {
        String text = text();
        return text.contains("://")
                ? text
                : explaining(
                        () -> folder.resolve(UserPaths.of(text)).normalize().toString());
    }

    public int integer() {
        return Integer.parseInt(matching("[+-]?\\d{1,9}", "a whole number"));
    }

    public double number() {
        return Double.parseDouble(
                matching("[+-]?(\\d{1,15}(\\.\\d*)?|\\.\\d+)(e[+-]?\\d{1,2})?", "a number, such as 1.5"));
    }

    public boolean flag() {
        return matching("true|false|yes|no|on|off", "true or false").matches("true|yes|on");
    }

    private String matching(String pattern, String kind) {
        String text = Text.lower(text().strip());
        if (!text.matches(pattern)) {
            throw error(Text.quote(Secrets.hide(text())) + " is not " + kind + ".");
        }
        return text;
    }
}
