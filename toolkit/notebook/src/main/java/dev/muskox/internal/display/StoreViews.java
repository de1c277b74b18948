package dev.muskox.internal.display;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.page.Html;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Compact HTML for stores and arrays. None of it reads any values. */
public final class StoreViews {
    private static final int MOST_ROWS = 40;

    private StoreViews() {}

    public static String of(ZarrGroup group) {
        List<String> paths = group.arrayPaths();
        return arrays(paths.stream()
                        .limit(MOST_ROWS)
                        .map(path -> row(path, group.array(path)))
                        .toList())
                + Html.element(
                        "p",
                        Text.count(paths.size(), "array")
                                + (paths.size() > MOST_ROWS ? " (the first " + MOST_ROWS + " are shown)" : ""))
                + attributes(group.attributes());
    }

    public static String of(ZarrArray array) {
        return Html.element("p", array.toString()) + details("Metadata", Html.preformatted(array.info()));
    }

    public static String of(LabelledArray array) {
        return Html.preformatted(array.toString()) + attributes(array.attributes());
    }

    private static List<String> row(String path, ZarrArray array) {
        return List.of(
                path,
                String.join(", ", array.dimensions()),
                lengths(LongStream.of(array.shape())),
                lengths(IntStream.of(array.chunkShape()).asLongStream()),
                array.type().toString());
    }

    private static String arrays(List<List<String>> rows) {
        return Html.table(
                Stream.concat(Stream.of(List.of("array", "dimensions", "shape", "chunks", "type")), rows.stream())
                        .toList());
    }

    private static String lengths(LongStream lengths) {
        return lengths.mapToObj(length -> Text.format("%,d", length)).collect(Collectors.joining(" x "));
    }

    private static String attributes(Map<String, Object> attributes) {
        Stream<List<String>> rows = attributes.entrySet().stream()
                .limit(MOST_ROWS)
                .map(entry -> List.of(entry.getKey(), Text.shorten(String.valueOf(entry.getValue()), 200)));
        return (attributes.get("title") instanceof String title ? Html.labels(List.of(Text.shorten(title, 200))) : "")
                + (attributes.isEmpty()
                        ? ""
                        : details(
                                Text.count(attributes.size(), "attribute"),
                                Html.table(Stream.concat(Stream.of(List.of("name", "value")), rows)
                                        .toList())));
    }

    private static String details(String summary, String html) {
        return "<details>" + Html.element("summary", summary) + html + "</details>";
    }
}
