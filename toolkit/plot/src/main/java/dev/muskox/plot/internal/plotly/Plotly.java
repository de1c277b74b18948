package dev.muskox.plot.internal.plotly;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.page.Html;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Properties;
import java.util.zip.GZIPOutputStream;

/** The figures of one page, such as a kernel's notebook, drawn by plotly.js from its webjar. Only the first carries it. */
public final class Plotly {
    /** In a figure's handlers, this stands for the id of its element. */
    public static final String ID = "muskox_figure_id";

    /** In a figure's handlers, this variable holds its element. */
    public static final String ELEMENT = "target";

    private static final String SCRIPT =
            Html.resource(Plotly.class, "figure.js").replaceAll("(?m)^\\s*(//.*\\n)?", "");

    private final String version = version();
    private boolean sent;

    /**
     * The image shows until Plotly has drawn, and wherever scripts do not run.
     *
     * @param json an object with Plotly's {@code data}, {@code layout} and {@code config}, and a script as {@code handlers}
     */
    public synchronized String html(String json, Chart image) {
        String name = "muskox-figure-" + CacheFolder.key(json);
        // In JSON these can stand only inside strings, where they could end the script or its line.
        String figure =
                json.replace("<", "\\u003c").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029");
        // MathJax would typeset whatever stands between two dollar signs.
        String html = "<div class=\"" + name + " tex2jax_ignore mathjax_ignore\"><img style=\"max-width:100%\" alt=\""
                + Html.escape(image.toString()) + "\" src=\"data:image/svg+xml;base64,"
                + Base64.getEncoder().encodeToString(image.toSvg().getBytes(UTF_8))
                + "\"></div><script>(" + SCRIPT + ")(\"" + name + "\", " + figure + ", \"" + version + "\", \""
                + (sent ? "" : library()) + "\");</script>";
        sent = true;
        return html;
    }

    /** Gzipped, it adds 3 MB to a notebook in place of 11. */
    private String library() {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(
                    Html.resource(Plotly.class, "/META-INF/resources/webjars/plotly.js-dist/" + version + "/plotly.js")
                            .getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(packed.toByteArray());
    }

    private static String version() {
        var properties = new Properties();
        try {
            properties.load(new StringReader(
                    Html.resource(Plotly.class, "/META-INF/maven/org.webjars.npm/plotly.js-dist/pom.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return properties.getProperty("version");
    }
}
