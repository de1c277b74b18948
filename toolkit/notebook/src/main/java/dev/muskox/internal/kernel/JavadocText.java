package dev.muskox.internal.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A Javadoc comment as plain text: paragraphs for the viewer to wrap, and examples as they were written. */
final class JavadocText {
    private static final Pattern EXAMPLE = Pattern.compile("\\{@snippet[^:]*:|<pre>\\s*\\{@code|<pre>");
    private static final Pattern INLINE = Pattern.compile("\\{@(\\w+)\\s*");

    private JavadocText() {}

    static String of(String comment) {
        List<String> parts = new ArrayList<>();
        Matcher example = EXAMPLE.matcher(comment);
        int at = 0;
        while (example.find(at)) {
            parts.add(prose(comment.substring(at, example.start())));
            boolean isHtml = example.group().equals("<pre>");
            int end = isHtml ? comment.indexOf("</pre>", example.end()) : closingBrace(comment, example.end());
            end = end < 0 ? comment.length() : end;
            String code = comment.substring(example.end(), end);
            parts.add((isHtml ? withoutHtml(withoutInlineTags(code)) : code)
                    .replaceFirst("^ *\\R", "")
                    .stripTrailing()
                    .stripIndent()
                    .indent(4)
                    .stripTrailing());
            at = isHtml ? end : Math.min(end + 1, comment.length());
        }
        parts.add(prose(comment.substring(at)));
        return parts.stream().filter(part -> !part.isBlank()).collect(Collectors.joining("\n\n"));
    }

    private static String prose(String text) {
        return withoutHtml(withoutInlineTags(text)
                        .replaceAll("(?m)^\\s*@param\\s+(\\S+)", "<br>$1:")
                        .replaceAll("(?m)^\\s*@deprecated", "<p>Deprecated:")
                        .replaceAll("(?m)^\\s*@(\\w+)", "<br>$1:")
                        .replaceAll("\\s+", " ")
                        .replaceAll(" ?<(p|h\\d)> ?", "\n\n")
                        .replaceAll(" ?<(br|tr)> ?", "\n")
                        .replaceAll(" ?<li> ?", "\n- "))
                .strip();
    }

    /** The result is HTML still. */
    private static String withoutInlineTags(String text) {
        var out = new StringBuilder();
        Matcher tag = INLINE.matcher(text);
        int at = 0;
        while (tag.find(at)) {
            int end = closingBrace(text, tag.end());
            String inner = text.substring(tag.end(), end);
            out.append(text, at, tag.start())
                    .append(
                            switch (tag.group(1)) {
                                case "code", "literal" ->
                                    inner.replace("&", "&amp;")
                                            .replace("<", "&lt;")
                                            .replace("@", "&#64;");
                                case "link", "linkplain" ->
                                    withoutInlineTags(inner.replaceFirst("^[^\\s(]+(\\([^)]*\\))?\\s+(?=\\S)", ""))
                                            .replaceFirst("^#", "")
                                            .replace('#', '.');
                                default -> withoutInlineTags(inner);
                            });
            at = Math.min(end + 1, text.length());
        }
        return out.append(text, at, text.length()).toString();
    }

    private static String withoutHtml(String html) {
        return html.replaceAll("</?[a-zA-Z][^>]*>", "")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&nbsp;", " ")
                .replace("&quot;", "\"")
                .replace("&#64;", "@")
                .replace("&amp;", "&");
    }

    private static int closingBrace(String text, int from) {
        int depth = 0;
        for (int at = from; at < text.length(); at++) {
            depth += text.charAt(at) == '{' ? 1 : text.charAt(at) == '}' ? -1 : 0;
            if (depth < 0) {
                return at;
            }
        }
        return text.length();
    }
}
