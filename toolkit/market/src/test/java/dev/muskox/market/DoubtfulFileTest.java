package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.sources.MarketReader;
import java.io.IOException;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoubtfulFileTest extends ReaderTestBase {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                  | is empty
            time,a                                              | a header but no rows
            name,a~x,1                                          | no column of dates
            time,a~2024-01-01 00:00,1~2024-01-01 01:00,oops     | line 3, column "a": "oops" is not a number
            time,a~2024-01-01 00:00,1~2024-01-01 01:00,1e999    | line 3
            time,a_mw~2024-01-01 00:00,1~2024-01-01 01:00,5 kW  | "5 kW" is not a number
            time,a~soon,1~2024-01-01 01:00,2                    | line 2: "soon" is not a date
            time,a~2024-02-30 00:00,1                           | line 2: "2024-02-30 00:00" is not a date
            time,a~2024-01-01 00:00,1,5~2024-01-01 01:00,2,5    | line 2 has 3 cells
            time,a~2024-01-01 00:00,"1                          | never closed
            time,a~2023-03-26 01:00,1~2023-03-26 02:00,2        | line 3: 02:00 on 2023-03-26 does not exist in Europe/Berlin. If these times are UTC, pass --tz UTC
            time,a~2024-01-01 00:00,1~2024-01-01 00:00,2        | lines 2 and 3 disagree
            date,a~01/02/2024,1~01/03/2024,2                    | --date-order
            date,a~13/02/2024,1~02/14/2024,2                    | mixes date orders
            date;a~2024-01-01;1.234~2024-01-02;5.678            | --decimal
            """)
    void getsAMessageThatNamesTheCause(String text, String message) {
        assertRefused(() -> read(text.replace('~', '\n')), "data.csv", message);
    }

    @Test
    void eachOptionSettlesItsDoubt() {
        MarketReader reader = MarketReader.defaults().timeZone("UTC");
        String spring = file("a.csv", "time,a\n2023-03-26 02:00,1\n");
        String dates = file("b.csv", "date;a\n01/02/2024;1.234\n01/03/2024;2\n");
        String twice = file("c.csv", "time,a\n2024-01-01 00:00,1\n2024-01-01 00:00,2\n");
        assertThat(times(reader.read(spring))).containsExactly("2023-03-26T02:00");
        assertThat(reader.dayFirst(true).decimalComma(true).read(dates).toCsv())
                .contains("2024-02-01T00:00:00Z,1234\n");
        assertThat(reader.dayFirst(false).decimalComma(false).read(dates).toCsv())
                .contains("2024-01-02T00:00:00Z,1.234\n");
        assertThat(reader.conflicts(Conflicts.KEEP_FIRST).read(twice).values("a"))
                .containsExactly(1);
        assertThat(reader.conflicts(Conflicts.KEEP_LAST).read(twice).values("a"))
                .containsExactly(2);
    }

    @Test
    void aLargeFileThatCoresShareKeepsItsRowsAndLineNumbers() {
        String rows = IntStream.range(0, 60_000)
                .mapToObj(i -> Instant.ofEpochSecond(1_700_000_000L + 900L * i) + "," + i + "\r\n")
                .collect(Collectors.joining());
        assertThat(read("time,a\n" + rows).values("a"))
                .isEqualTo(IntStream.range(0, 60_000).asDoubleStream().toArray());
        assertRefused(
                () -> read("time,a\n" + rows.replace(",59000", ",oops").replace(",59999", ",later")),
                "line 59002",
                "oops");
    }

    @Test
    void aMissingFileGetsItsNearestNeighbour() {
        file("prices.csv", "");
        assertRefused(
                () -> MarketReader.defaults().read(folder + "/price.csv"),
                "does not exist",
                "Did you mean " + folder + "/prices.csv?");
    }

    @Test
    void limitsAreRefusedBeforeTheWork() throws IOException {
        try (var sparse =
                new java.io.RandomAccessFile(folder.resolve("huge.csv").toFile(), "rw")) {
            sparse.setLength(600L << 20);
        }
        assertRefused(() -> MarketReader.defaults().read(folder + "/huge.csv"), "limit of 512 MB");
        assertRefused(() -> read("time,a\n" + "1".repeat(2 << 20)), "line 2", "limit of 1 MB");
        assertRefused(() -> read("time" + ",a".repeat(20_000)), "limit of 10,000 columns");
    }
}
