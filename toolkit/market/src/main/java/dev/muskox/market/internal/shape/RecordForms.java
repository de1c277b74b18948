package dev.muskox.market.internal.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** JSON's other ways to spell a list of records, pandas' among them: rows as arrays, columns as arrays, and times as keys. */
final class RecordForms {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private RecordForms() {}

    /** An array of objects, if the node is a table in another form. {@code name} is the node's own. */
    static Optional<JsonNode> asRecords(JsonNode node, String name) {
        if (node.isArray()) {
            return isRows(node) ? Optional.of(fromRows(node, NODES.arrayNode(), NODES.arrayNode())) : Optional.empty();
        }
        if (node.size() > 1
                && node.propertyStream()
                        .allMatch(field -> Shapes.isDate(field.getKey())
                                && !field.getValue().isArray())) {
            return Optional.of(fromTimes(node, name));
        }
        if (node.valueStream().noneMatch(JsonNode::isArray)) {
            return Optional.empty();
        }
        Optional<JsonNode> names = Stream.of("columns", "fields", "header", "headers", "keys")
                .map(node::path)
                .filter(list -> list.isArray() && !list.isEmpty())
                .findFirst();
        Optional<JsonNode> rows =
                node.valueStream().filter(RecordForms::isRows).max(Comparator.comparingInt(JsonNode::size));
        return names.isPresent()
                        && rows.isPresent()
                        && names.get().size() == rows.get().path(0).size()
                ? Optional.of(fromRows(rows.get(), names.get(), node.path("index")))
                : fromColumns(node);
    }

    private static boolean isFlat(JsonNode array) {
        return array.isArray() && !array.isEmpty() && array.valueStream().allMatch(JsonNode::isValueNode);
    }

    private static boolean isRows(JsonNode node) {
        return node.isArray() && !node.isEmpty() && node.valueStream().allMatch(RecordForms::isFlat);
    }

    private static JsonNode fromRows(JsonNode rows, JsonNode names, JsonNode index) {
        JsonNode first = rows.path(0);
        boolean headed = names.isEmpty()
                && first.valueStream().allMatch(cell -> cell.isTextual() && !Shapes.isDate(cell.asText()));
        ArrayNode records = NODES.arrayNode();
        for (int row = headed ? 1 : 0; row < rows.size(); row++) {
            ObjectNode record = records.addObject();
            if (index.size() == rows.size()) {
                record.set("time", index.get(row));
            }
            for (int column = 0; column < rows.get(row).size(); column++) {
                JsonNode heading = (headed ? first : names).path(column);
                String unnamed = first.size() != 2 ? "column " + (column + 1) : column == 0 ? "time" : "value";
                record.set(
                        heading.isObject()
                                ? heading.path("name").asText(heading.path("id").asText(unnamed))
                                : heading.asText(unnamed),
                        rows.get(row).get(column));
            }
        }
        return records;
    }

    /** With a number under each time, the object's name says what they are. */
    private static JsonNode fromTimes(JsonNode node, String name) {
        ArrayNode records = NODES.arrayNode();
        node.forEachEntry((time, value) -> {
            ObjectNode record = records.addObject().put("time", time);
            if (value instanceof ObjectNode fields) {
                record.setAll(fields);
            } else {
                (name.isEmpty() ? record : record.put("series", name)).set("value", value);
            }
        });
        return records;
    }

    private static Optional<JsonNode> fromColumns(JsonNode node) {
        int length = node.valueStream()
                .filter(column -> isFlat(column) && Shapes.isDate(column.get(0).asText()))
                .mapToInt(JsonNode::size)
                .max()
                .orElse(0);
        List<Map.Entry<String, JsonNode>> columns = node.propertyStream()
                .filter(field -> isFlat(field.getValue()) && field.getValue().size() == length)
                .toList();
        ArrayNode records = NODES.arrayNode();
        for (int row = 0; row < length; row++) {
            ObjectNode record = records.addObject();
            for (var column : columns) {
                record.set(column.getKey(), column.getValue().get(row));
            }
        }
        return columns.size() > 1 ? Optional.of(records) : Optional.empty();
    }
}
