package dev.muskox;

import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.page.Html;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The one-liners, each with an example. The examples build on each other, from the first. */
public final class Help {
    /** The topic, an example, what it does, and perhaps other words to find it by, such as pandas'. */
    private final List<List<String>> rows;

    private Help(List<List<String>> rows) {
        this.rows = rows;
    }

    static Help about(String word) {
        List<List<String>> all = Html.resource(Help.class, "help.txt")
                .lines()
                .map(line -> List.of(line.split(" \\| ", -1)))
                .toList();
        List<List<String>> found = all.stream()
                .filter(row -> plain(String.join("|", row)).contains(plain(word)))
                .toList();
        if (found.isEmpty()) {
            throw Suggestions.unknown(
                    "help on", word, all.stream().map(List::getFirst).distinct().toList());
        }
        return new Help(found);
    }

    /** So that "group by", "group_by" and "df.groupby()" all find groupBy. */
    private static String plain(String text) {
        return Text.lower(text.strip()).replaceAll("^(df|pd)\\.|\\(\\)$|[ _]", "");
    }

    /** The lines of Java alone. */
    public List<String> examples() {
        return rows.stream().map(row -> row.get(1)).toList();
    }

    public String toHtml() {
        String cell = "<td style=\"text-align: left; overflow-wrap: anywhere; min-width: 20em\">";
        return byTopic(
                        topic ->
                                "<tr><th colspan=\"2\" style=\"text-align: left\">" + Html.escape(topic) + "</th></tr>",
                        row -> "<tr>" + cell + Html.element("code", row.get(1)) + "</td>" + cell
                                + Html.escape(row.get(2)) + "</td></tr>")
                .transform(body -> "<table>" + body + "</table>");
    }

    private String byTopic(UnaryOperator<String> heading, Function<List<String>, String> entry) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        List::getFirst, LinkedHashMap::new, Collectors.mapping(entry, Collectors.joining())))
                .entrySet()
                .stream()
                .map(topic -> heading.apply(topic.getKey()) + topic.getValue())
                .collect(Collectors.joining());
    }

    @Override
    public String toString() {
        return byTopic(topic -> "\n" + topic + "\n", row -> "  " + row.get(1) + "\n      " + row.get(2) + "\n")
                .strip();
    }
}
