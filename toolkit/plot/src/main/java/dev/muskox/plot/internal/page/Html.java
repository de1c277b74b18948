package dev.muskox.plot.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Pieces of HTML. Every method takes plain text and escapes it, except where a parameter is named {@code html}. */
public final class Html {
    private static final String STYLE = """
            body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; }
            body { max-width: 960px; margin: 2em auto; padding: 0 1em; }
            h1 { font-size: 1.4em; }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { padding: 0.3em 1em; border-bottom: 1px solid #ddd; text-align: right; }
            div > svg, img { margin-top: 1.5em; }
            @media (prefers-color-scheme: dark) {
              body { color: #ddd; background: #111; }
              path[data-mark], [data-key] path { filter: brightness(1.4); }
            }
            """;

    private Html() {}

    public static String escape(String text) {
        return Text.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** For example {@code element("h1", title)}. */
    public static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">";
    }

    public static String paragraphs(List<String> texts) {
        return texts.stream().map(text -> element("p", text)).collect(Collectors.joining());
    }

    public static String preformatted(String text) {
        return text.lines().map(Html::escape).collect(Collectors.joining("\n", "<pre>", "</pre>"));
    }

    /** Statements that must not be overlooked, such as that data is generated. */
    public static String labels(List<String> texts) {
        return texts.stream()
                .map(text ->
                        "<p style=\"border-left: 4px solid #e69f00; padding-left: 0.6em\">" + escape(text) + "</p>")
                .collect(Collectors.joining());
    }

    /** The first row is the header. */
    public static String table(List<List<String>> rows) {
        return "<table><thead>" + row("th", rows.getFirst()) + "</thead><tbody>"
                + rows.stream().skip(1).map(cells -> row("td", cells)).collect(Collectors.joining())
                + "</tbody></table>";
    }

    private static String row(String tag, List<String> cells) {
        return "<tr>"
                + cells.stream()
                        .map(cell -> element(tag, cell))
                        .collect(Collectors.joining())
                        .replaceFirst(">", " style=\"text-align: left; white-space: nowrap\">")
                + "</tr>";
    }

    /** A whole page that loads nothing from elsewhere. */
    public static String page(String title, String html) {
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">"
                + element("title", title) + "<style>" + STYLE + "</style></head>\n<body>" + html + "</body></html>\n";
    }

    /** A text file that is packed beside the class. */
    public static String resource(Class<?> owner, String name) {
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
