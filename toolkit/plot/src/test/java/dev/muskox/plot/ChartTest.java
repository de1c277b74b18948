package dev.muskox.plot;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.plot.internal.layout.Scale;
import dev.muskox.plot.internal.layout.Thinning;
import dev.muskox.plot.internal.marks.Axis;
import dev.muskox.plot.internal.marks.Mark;
import dev.muskox.plot.internal.page.Html;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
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
        return Pattern.compile("<path data-mark=\"0\" d=\"([^\"]*)\" fill=\"none\"")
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
                .contains("data:image/svg+xml");
        assertRefused(() -> EMPTY.save(folder + "/a.txt"), ".svg or .html");
    }

    @Test
    void aPngShowsLinesAndCellsWhereTheyBelong(@TempDir Path folder) throws IOException {
        Chart chart = Chart.map(
                        "T",
                        new double[] {-170, -160, -150},
                        new double[] {-50, -45, -40},
                        new double[][] {{-1, 0}, {0, 1}},
                        "")
                .diverging(1);
        BufferedImage image = ImageIO.read(chart.save(folder + "/a.png").toFile());
        assertThat(image.getWidth()).isEqualTo(1920);
        assertThat(image.getRGB(400, 950) & 0xffffff).as("the south-west").isEqualTo(0x2166ac);
        assertThat(image.getRGB(1400, 250) & 0xffffff).as("the north-east").isEqualTo(0xb2182b);
    }

    @Property(tries = 50, seed = "1")
    void thinningKeepsEveryBucketsExtremes(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int buckets) {
        var random = new SplittableRandom(seed);
        double[] x = IntStream.range(0, 1000).asDoubleStream().toArray();
        double[] y = DoubleStream.generate(() -> random.nextInt(9) == 0 ? Double.NaN : random.nextGaussian())
                .limit(1000)
                .toArray();
        var scale = new Scale(Axis.of(Axis.Kind.NUMBER, ""), 0, 1000, List.of());
        Mark.Curve thin = Thinning.curve(new Mark.Curve(x, y, null, false), scale, buckets);
        BiFunction<double[], double[], Map<Integer, String>> extremes = (at, values) -> IntStream.range(0, at.length)
                .filter(i -> !Double.isNaN(values[i]))
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> (int) (buckets * scale.share(at[i])),
                        Collectors.collectingAndThen(
                                Collectors.summarizingDouble(i -> values[i]),
                                range -> range.getMin() + " " + range.getMax())));
        assertThat(thin.x().length).isLessThanOrEqualTo(2 * buckets);
        assertThat(extremes.apply(thin.x(), thin.y())).isEqualTo(extremes.apply(x, y));
    }

    @Test
    void aMillionDotsKeepTheirOutlier() {
        var random = new SplittableRandom(2);
        double[] values = random.doubles(1_000_000).toArray();
        values[77] = 12_345;
        String html = Chart.overNumbers("T", "")
                .points("a", random.doubles(values.length).toArray(), values)
                .toHtml();
        assertThat(html).hasSizeLessThan(100_000).contains("12345");
    }

    @Test
    void aMapHasCoastsOnBothSidesOfTheDateLineAndNoneInOpenOcean() {
        Function<Double, Integer> size = west -> Chart.map(
                        "T", new double[] {west, west + 15}, new double[] {-50, -35}, new double[][] {{1}}, "")
                .toSvg()
                .split("L-?[\\d.]+ ", -1)
                .length;
        assertThat(size.apply(165.0)).isGreaterThan(100).isCloseTo(size.apply(-195.0), within(10));
        assertThat(size.apply(-150.0)).isLessThan(10);
    }

    @Test
    void mismatchedValuesAreRefused() {
        assertRefused(() -> EMPTY.line("a", hours(2), new double[3]), "needs 2 values, but has 3");
        assertRefused(() -> EMPTY.line("a", hours(2).reversed(), new double[2]), "that rise");
        assertRefused(
                () -> EMPTY.stack("a", hours(2), new double[2]).stack("b", hours(3), new double[3]), "same times");
        assertRefused(() -> EMPTY.line("a", hours(2), new double[2]).colour("\"><script>"), "not a colour");
    }
}
