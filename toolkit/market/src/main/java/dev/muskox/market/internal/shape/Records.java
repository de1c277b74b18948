package dev.muskox.market.internal.shape;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.sheet.Numbers;
import dev.muskox.market.internal.sheet.PeriodLabel;
import dev.muskox.market.internal.sheet.Sheet;
import dev.muskox.market.internal.sheet.Stamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the table in a tree of JSON or XML: the most numerous kind of record that has a time and a number, at any depth.
 * A record also gets the words of what it is nested in, such as a zone or a unit.
 */
public final class Records {
    private static final int DEEPEST = 64;

    /** The name of the list that a record is in. */
    private static final String LIST = "list";

    private record Entry(Map<String, String> own, Map<String, String> around) {}

    private final String source;
    private final Map<String, List<Entry>> byPath = new LinkedHashMap<>();

    private Records(String source) {
        this.source = source;
    }

    /** {@code format} is JSON or XML. */
    public static Sheet sheet(String source, JsonNode root, String format) {
        var records = new Records(source);
        records.walk(root, "", "", Map.of(), 0);
        Map<Set<String>, List<String>> kinds = records.byPath.keySet().stream()
                .filter(path -> isTable(records.at(List.of(path))))
                .collect(Collectors.groupingBy(
                        path -> fields(records.at(List.of(path)), Entry::own),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<String> paths = kinds.values().stream()
                .max(Comparator.comparingInt(kind -> records.at(kind).size()))
                .orElseThrow(() -> new MuskoxException(source + " is " + format
                        + ", but has no list of records with a time and a number. Save the table as CSV."));
        List<String> others = kinds.values().stream()
                .flatMap(List::stream)
                .filter(other -> paths.stream().noneMatch(path -> path.startsWith(other)))
                .toList();
        if (2 * records.at(others).size() >= records.at(paths).size()) {
            Warnings.warn(source + ": only the records under " + quoted(paths) + " are read, and not the "
                    + records.at(others).size() + " under " + quoted(others) + ".");
        }
        return records.sheet(
                records.at(paths),
                format + " records" + (paths.equals(List.of("")) ? "" : " under " + quoted(paths))
                        + (others.isEmpty() ? "" : " (left out: " + quoted(others) + ")"));
    }

    private static String quoted(List<String> paths) {
        return Text.list(
                paths.stream()
                        .map(path -> Text.quote(path.replaceFirst("^.*/(?=.*/)|^/", "")))
                        .toList(),
                4);
    }

    private List<Entry> at(List<String> paths) {
        return paths.stream()
                .flatMap(path -> Objects.requireNonNull(byPath.get(path)).stream())
                .toList();
    }

    private static Set<String> fields(List<Entry> entries, Function<Entry, Map<String, String>> part) {
        return entries.stream()
                .flatMap(entry -> part.apply(entry).keySet().stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static boolean isTable(List<Entry> entries) {
        return entries.stream()
                .limit(Shapes.PROBE_ROWS)
                .anyMatch(entry ->
                        entry.own().values().stream().anyMatch(cell -> Numbers.isNumber(cell) && !Shapes.isDate(cell))
                                && (entry.own().entrySet().stream()
                                                .anyMatch(field -> Shapes.isDate(field.getValue())
                                                        || field.getKey().matches("(?i)year"))
                                        || (entry.around().values().stream().anyMatch(Shapes::isDate)
                                                && entry.own().entrySet().stream()
                                                        .anyMatch(field -> Stamp.isTimeOfDay(field.getValue())
                                                                || PeriodLabel.headsPeriods(field.getKey())))));
    }

    private void walk(JsonNode node, String path, String name, Map<String, String> around, int depth) {
        Cancellation.check();
        if (depth > DEEPEST) {
            throw new MuskoxException(source + " is past the limit of " + DEEPEST + " levels of nesting.");
        }
        Optional<JsonNode> spelt = RecordForms.asRecords(node, name);
        if (spelt.isPresent() && node.isObject()) {
            Map<String, String> words = within(around, scalars(node), name);
            spelt.get()
                    .forEach(record ->
                            add(record, path, name, node.size() == spelt.get().size() ? around : words, depth));
        } else if (node.isArray()) {
            spelt.orElse(node).forEach(element -> {
                if (element.isObject() && RecordForms.asRecords(element, name).isEmpty()) {
                    add(element, path, name, around, depth);
                } else if (element.isContainerNode()) {
                    walk(element, path, name, around, depth + 1);
                }
            });
        } else {
            descend(node, path, within(around, scalars(node), name), depth);
        }
    }

    private void add(JsonNode record, String path, String name, Map<String, String> around, int depth) {
        Map<String, String> own = scalars(record);
        Map<String, String> words = around;
        List<Entry> entries = byPath.computeIfAbsent(path, _ -> new ArrayList<>());
        if (!name.isEmpty()) {
            words = new LinkedHashMap<>(around);
            words.put(LIST, name);
        }
        entries.add(new Entry(
                own,
                entries.isEmpty() || !entries.getLast().around().equals(words)
                        ? words
                        : entries.getLast().around()));
        if (record.valueStream().anyMatch(JsonNode::isContainerNode)) {
            descend(record, path, within(around, own, name), depth);
        }
    }

    private void descend(JsonNode object, String path, Map<String, String> around, int depth) {
        object.forEachEntry((name, child) -> {
            if (child.isContainerNode()) {
                // A list under each date is one list, and the date belongs to its records.
                boolean dated = Shapes.isDate(name);
                walk(
                        child,
                        dated ? path : path + "/" + name,
                        dated ? "" : name,
                        dated ? within(around, Map.of("date", name), "") : around,
                        depth + 1);
            }
        });
    }

    /** A parent's numbers are about the whole list, so only those that name it or time it go to its records. */
    private static Map<String, String> within(
            Map<String, String> around, Map<String, String> parent, String parentName) {
        Map<String, String> all = new LinkedHashMap<>(around);
        parent.forEach((field, cell) -> {
            if (!Numbers.isNumber(cell)
                    || Shapes.isDate(cell)
                    || Heading.of(field).isCode()
                    || PeriodLabel.headsPeriods(field)) {
                all.put(all.containsKey(field) ? parentName + " " + field : field, cell);
            }
        });
        return all;
    }

    /** Those of nested objects too, by their own names if these are clear. */
    private static Map<String, String> scalars(JsonNode object) {
        Map<String, String> found = new LinkedHashMap<>();
        object.forEachEntry((name, value) -> {
            if (value.isValueNode()) {
                found.put(name, value.asText(""));
            }
        });
        object.forEachEntry((name, value) -> {
            if (value.isObject()
                    && value.size() <= Shapes.PROBE_ROWS
                    && value.valueStream().allMatch(JsonNode::isValueNode)
                    && RecordForms.asRecords(value, name).isEmpty()) {
                value.forEachEntry((inner, cell) -> found.put(
                        Heading.isZone(inner) && !found.containsKey(inner)
                                ? inner
                                : inner.equals(name) || (value.size() == 1 && inner.matches("v|value"))
                                        ? name
                                        : name + " " + inner,
                        cell.asText("")));
            }
        });
        return found;
    }

    private Sheet sheet(List<Entry> entries, String step) {
        List<String> own = List.copyOf(fields(entries, Entry::own));
        Limits.requireCells(source, entries.size(), own.size());
        var sheet = new Sheet.Builder(source).numberedAs("entry").madeBy(step);
        List<String> around = new ArrayList<>();
        for (String field : fields(entries, Entry::around)) {
            String first = entries.getFirst().around().getOrDefault(field, "");
            boolean varies = entries.stream()
                    .anyMatch(entry -> !first.equals(entry.around().get(field)));
            Heading.Key key = Heading.of(field).key().orElse(null);
            if (!own.contains(field)
                    && (varies
                            || key == Heading.Key.UNIT
                            || key == Heading.Key.RESOLUTION
                            || Shapes.isDate(first)
                            || (Heading.isZone(first) && !field.matches("(?i).*(lang|locale).*")))) {
                around.add(field);
            } else if (!varies) {
                sheet.addRow(List.of("# " + field + ": " + first), 0);
            }
        }
        sheet.addRow(Stream.concat(own.stream(), around.stream()).toList(), 0);
        int number = 0;
        for (Entry entry : entries) {
            Cancellation.check();
            sheet.addRow(
                    Stream.concat(
                                    own.stream().map(field -> entry.own().getOrDefault(field, "")),
                                    around.stream().map(field -> entry.around().getOrDefault(field, "")))
                            .toList(),
                    ++number);
        }
        return sheet.build();
    }
}
