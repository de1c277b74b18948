package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.muskox.market.sources.MarketReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** For each message that names an option: following it gives the right values, and it is not named where it would not. */
class AdviceTest extends ReaderTestBase {
    private static final MarketReader PLAIN = MarketReader.defaults();
    private static final Set<String> FOLLOWED = Set.of(
            "--conflicts",
            "--date-order",
            "--decimal",
            "--keys",
            "--stamps",
            "--target",
            "--time",
            "--tz",
            "--unit",
            "--zone");

    private static String hours(int count, IntFunction<String> rest) {
        return IntStream.range(0, count)
                .mapToObj(hour ->
                        Instant.parse("2024-01-02T00:00:00Z").plusSeconds(3600L * hour) + "," + rest.apply(hour) + "\n")
                .collect(Collectors.joining());
    }

    private TimeTable follow(String text, String option, MarketReader advised) {
        String file = file("a.csv", text);
        Throwable[] thrown = new Throwable[1];
        String said = standardError(() -> thrown[0] = catchThrowable(() -> PLAIN.read(file)));
        assertThat(thrown[0] == null ? said : thrown[0].getMessage()).contains(option);
        return advised.read(file);
    }

    @Test
    void noOtherOptionIsNamedByTheReaders() throws IOException {
        try (Stream<Path> sources = Files.walk(Path.of("src/main/java/dev/muskox/market"))) {
            Set<String> named = new TreeSet<>();
            for (Path source : sources.filter(Files::isRegularFile)
                    .filter(path -> !path.toString().contains("fetch"))
                    .toList()) {
                Pattern.compile("(?<= )--[a-z][a-z-]+")
                        .matcher(Files.readString(source))
                        .results()
                        .forEach(found -> named.add(found.group()));
            }
            assertThat(named).isEqualTo(FOLLOWED);
        }
    }

    @Test
    void clocksDatesAndNumbers() {
        assertThat(times(follow("time,v\n2023-03-26 01:00,1\n2023-03-26 02:00,2\n", "--tz UTC", PLAIN.timeZone("UTC"))))
                .endsWith("2023-03-26T02:00");
        assertThat(follow(
                                "time,v\n2024-11-03 00:00,1\n2024-11-03 01:00,2\n2024-11-03 01:00,3\n",
                                "--tz",
                                PLAIN.timeZone("America/New_York"))
                        .values("v"))
                .containsExactly(1, 2, 3);
        assertThat(times(follow("time (EST),v\n2024-01-03 00:00,1\n", "--tz", PLAIN.timeZone("-05:00"))))
                .containsExactly("2024-01-03T05:00");
        assertThat(times(follow("date,v\n01/02/2024,1\n", "--date-order", PLAIN.dayFirst(false))))
                .containsExactly("2024-01-01T23:00");
        assertThat(follow("date;v\n2024-01-01;1,234\n", "--decimal", PLAIN.decimalComma(true))
                        .values("v"))
                .containsExactly(1.234);
        assertThat(times(follow("dag_nr,v\n45303,1\n45304,2\n", "--time", PLAIN.timeColumns("dag_nr"))))
                .startsWith("2024-01-11T23:00");
        String ends = "time,v\n" + hours(25, String::valueOf).replace("Z", "").replaceFirst(".*\n", "");
        assertThat(times(follow(ends, "--stamps end", PLAIN.timesAreEnds(true))))
                .startsWith("2024-01-01T23:00");
    }

    @Test
    void unitsAndZones() {
        assertThat(follow("time,price\n" + hours(2, _ -> "0.1"), "--unit", PLAIN.priceUnit("EUR/kWh"))
                        .values("price"))
                .containsExactly(100, 100);
        String two = "time,area,v\n" + hours(2, _ -> "DK2,1") + hours(2, _ -> "DK1,2");
        assertThat(follow(two, "--zone", PLAIN.biddingZone("DK1")).values("v")).containsExactly(2, 2);
        TimeTable prices = read("time,spot a,spot b\n" + hours(2, _ -> "1,2"));
        assertRefused(() -> prices.values("price"), "--target", "spot_a, spot_b");
        assertThat(prices.values("spot_b")).containsExactly(2, 2);
    }

    @Test
    void keepingOneSideIsAdvisedForAFewRowsAndCountsThem() {
        String revised = "time,v\n" + hours(48, String::valueOf) + hours(3, _ -> "-1");
        assertThat(standardError(() -> assertThat(follow(revised, "--conflicts", PLAIN.conflicts(Conflicts.KEEP_LAST))
                                .values("v"))
                        .hasSize(48)
                        .startsWith(-1, -1, -1, 3)))
                .contains("dropped 3 rows");
    }

    @Test
    void keepingOneSideIsNotAdvisedWhereItWouldLoseASeries() {
        String unclear = "time,level,v\n" + hours(24, hour -> "0.5," + hour) + hours(24, hour -> "0.9,-" + hour);
        assertThatThrownBy(() -> read(unclear))
                .hasMessageContaining("48 rows share 24 times")
                .hasMessageNotContaining("--conflicts");
        assertThat(follow(unclear, "--keys", PLAIN.keyColumns("level")).values("v_0_9"))
                .hasSize(24)
                .endsWith(-23);
        String one = file("one.csv", "time,v\n" + hours(24, String::valueOf));
        String other = file("other.csv", "time,v\n" + hours(24, hour -> "9" + hour));
        assertThatThrownBy(() -> PLAIN.read(one, other))
                .hasMessageContaining("24 of 24")
                .hasMessageNotContaining("--conflicts");
        assertThat(standardError(() -> PLAIN.conflicts(Conflicts.KEEP_FIRST).read(one, other)))
                .contains("24 periods", "Dropped those of " + other);
    }

    @Test
    void keepingOneSideLeavesKeysAndPeriodsAlone() {
        String file = file("a.csv", "time,provider,v\n" + hours(24, _ -> "a,1") + hours(24, _ -> "b,2"));
        assertThat(PLAIN.conflicts(Conflicts.KEEP_FIRST).read(file).columns()).containsExactly("v_a", "v_b");
    }

    @Test
    void messagesComeInTheOrderOfTheFiles() {
        String slow = file("slow.csv", "time,note,v\n" + hours(50_000, _ -> "x,1"));
        String quick = file("quick.csv", "time,remark,w\n" + hours(2, _ -> "x,1"));
        assertThat(standardError(() -> PLAIN.read(slow, quick))).containsSubsequence("\"note\"", "\"remark\"");
        String broken = file("broken.csv", "time,v\n" + hours(50_000, hour -> hour < 49_999 ? "1" : "oops"));
        assertRefused(() -> PLAIN.read(broken, file("empty.csv", "")), "oops");
    }
}
