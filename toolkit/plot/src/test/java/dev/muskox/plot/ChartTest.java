package dev.muskox.plot;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.plot.internal.Html;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChartTest {
    private static final Chart EMPTY = Chart.overTime("T", ZoneId.of("Europe/Berlin"));

    private static List<Instant> hours(int count) {
        return IntStream.range(0, count)
                .mapToObj(hour -> Instant.parse("2023-06-01T00:00:00Z").plusSeconds(3600L * hour))
                .toList();
    }

    private static String linePath(Chart chart) {
        return Pattern.compile("<path d=\"([^\"]*)\" fill=\"none\"")
                .matcher(chart.toSvg())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    @Test
    void usersTextStaysText() throws Exception {
        String hostile = "</text><script>alert('&')</script>\"";
        String svg = EMPTY.title(hostile)
                .axisLabel(hostile)
                .labelled(List.of(hostile))
                .line(hostile, hours(2), new double[] {1, 2})
                .toSvg();
        var document = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));
        assertThat(document.getElementsByTagName("script").getLength()).isZero();
        assertThat(document.getDocumentElement().getTextContent()).contains(hostile);
        assertThat(Html.table(List.of(List.of(hostile), List.of(hostile)))).doesNotContain("<script");
    }

    @Test
    void aLongLineStaysSmallAndKeepsItsSpike() {
        double[] values = new double[500_000];
        values[123_457] = 1000;
        Chart chart = EMPTY.line("a", hours(values.length), values);
        assertThat(chart.toSvg().length()).isLessThan(50_000);
        assertThat(Pattern.compile(" ([\\d.]+)")
                        .matcher(linePath(chart))
                        .results()
                        .map(y -> y.group(1))
                        .distinct())
                .hasSize(2);
    }

    @Test
    void aMissingValueBreaksTheLine() {
        assertThat(linePath(EMPTY.line("a", hours(5), new double[] {1, 2, Double.NaN, 4, 5}))
                        .replaceAll("[^ML]", ""))
                .isEqualTo("MLML");
    }

    @Test
    void degenerateChartsStillDraw() {
        assertThat(EMPTY.toSvg()).contains("No values");
        assertThat(EMPTY.line("a", hours(1), new double[] {0}).toSvg())
                .doesNotContain("NaN", "Infinity")
                .contains(">02:00<");
    }

    @Test
    void savesByExtension(@TempDir Path folder) {
        assertThat(EMPTY.save(folder + "/a.html"))
                .content()
                .startsWith("<!DOCTYPE html>")
                .contains("<svg");
        assertRefused(() -> EMPTY.save(folder + "/a.txt"), ".svg or .html");
    }
}
