package dev.muskox.market;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.sheet.CsvParser;
import dev.muskox.market.internal.sheet.Sheet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CsvTextTest {
    @Test
    void onlyWhatASpreadsheetWouldChangeIsMarked() {
        assertThat(Stream.of("=1+1", "+a", "-1", "@x", " =1", "007", "'=a", "a,\"b\"", "lear:84", "it's", "7d")
                        .map(CsvText::text))
                .containsExactly(
                        "'=1+1",
                        "'+a",
                        "'-1",
                        "'@x",
                        "' =1",
                        "'007",
                        "''=a",
                        "\"a,\"\"b\"\"\"",
                        "lear:84",
                        "it's",
                        "7d");
        assertThat(CsvText.number(-1.5)).isEqualTo("-1.5");
    }

    @Test
    void anyNameReadsBackAndNoneStartsAFormula() {
        var random = new Random(1);
        String letters = "=+-@'\",; #1aü";
        for (int round = 0; round < 2000; round++) {
            String name = random.ints(1 + random.nextInt(5), 0, letters.length())
                    .mapToObj(i -> letters.substring(i, i + 1))
                    .collect(Collectors.joining())
                    .strip();
            Sheet sheet = CsvParser.parse("a.csv", ("a,b,c\n1," + CsvText.text(name) + ",2\n").getBytes(UTF_8));
            assertThat(sheet.cell(1, 1)).doesNotMatch("[=+@-].*");
            assertThat(CsvText.unmarked(sheet.cell(1, 1))).isEqualTo(name);
        }
    }

    @Test
    void fractionsAreSpeltAsJavaSpellsThem() {
        var random = new SplittableRandom(0);
        DoubleStream.concat(
                        DoubleStream.of(
                                0.01, -0.1, 0.005, 1e-300, 9_999_999.99, 10_000_000.01, Double.NEGATIVE_INFINITY),
                        DoubleStream.generate(() -> Math.rint(random.nextGaussian() * Math.pow(10, random.nextInt(12)))
                                        / Math.pow(10, random.nextInt(1, 5)))
                                .limit(50_000))
                .filter(value -> value % 1 != 0)
                .forEach(value -> assertThat(CsvText.number(value)).isEqualTo(Double.toString(value)));
        assertThat(DoubleStream.of(-0.0, -7, Double.NaN).mapToObj(CsvText::number))
                .containsExactly("0", "-7", "");
    }
}
