package dev.muskox.atoms.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JsonNumbersTest {
    private static JsonNumbers reading(String text) {
        var json = new JsonNumbers();
        json.start(ByteBuffer.wrap(text.getBytes(UTF_8)));
        return json;
    }

    @Test
    void numbersHaveTheBitsThatTheJdkGivesThem() throws IOException {
        var random = new SplittableRandom(1);
        List<String> texts = Stream.concat(
                        Stream.of("NaN", "-Infinity", "-0.0", "1e-05", "0", "9007199254740993"),
                        Stream.generate(() -> random.nextBoolean()
                                        ? Double.toString(Double.longBitsToDouble(random.nextLong()))
                                        : Text.format(
                                                "%." + random.nextInt(22) + "f",
                                                random.nextGaussian() * Math.pow(10, random.nextInt(-5, 12))))
                                .limit(50_000))
                .toList();
        assertThat(reading(texts.toString()).numbers())
                .isEqualTo(texts.stream().mapToDouble(Double::parseDouble).toArray());
    }

    @Test
    void otherValuesAreSkipped() throws IOException {
        JsonNumbers json =
                reading("{\"a\":{\"b\":[\"]\\\"}\",null,{}]}, \"\\u00e9\" : [[true,false],[],[ 2 ]],\"c\":-1}");
        Map<String, double[]> found = new HashMap<>();
        json.forEachKey(key -> {
            if (key.equals("a")) {
                json.skip();
            } else {
                found.put(key, json.numbers());
            }
        });
        assertThat(found).containsOnly(Map.entry("\u00e9", new double[] {1, 0, 2}), Map.entry("c", new double[] {-1}));
        Stream.of("[1,", "[1 2]", "[\"1\"]", "[1.2.3]", "[-]", "[null]")
                .forEach(text -> assertThatThrownBy(() -> reading(text).numbers())
                        .as(text)
                        .isInstanceOf(IOException.class));
    }
}
