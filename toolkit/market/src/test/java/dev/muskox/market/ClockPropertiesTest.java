package dev.muskox.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.market.sources.MarketReader;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ClockPropertiesTest {
    private static final List<String> ZONES =
            List.of("Europe/Berlin", "Europe/Helsinki", "Europe/Lisbon", "America/New_York");
    private static final List<String> PATTERNS = List.of(
            "yyyy-MM-dd HH:mm",
            "dd.MM.yyyy HH:mm:ss",
            "MMM d, yyyy h:mm a",
            "M/d/yyyy H:mm",
            "yyyy-MM-dd'T'HH:mm:ssxx",
            "EEE, d MMMM yyyy HH:mm");

    /** java.time spells a stretch around a clock change, and the reader must find the same instants. */
    @Property(tries = 60, seed = "1")
    void localTimesReadBackAsTheirInstants(@ForAll long seed) {
        var random = new SplittableRandom(seed);
        ZoneId zone = ZoneId.of(ZONES.get(random.nextInt(ZONES.size())));
        var format = DateTimeFormatter.ofPattern(PATTERNS.get(random.nextInt(PATTERNS.size())), Locale.ENGLISH)
                .withZone(zone);
        Instant change = zone.getRules()
                .nextTransition(Instant.ofEpochSecond(random.nextLong(1_400_000_000L, 1_900_000_000L)))
                .getInstant();
        long step = random.nextBoolean() ? 900 : 3600;
        List<Instant> times = IntStream.range(-200, 200)
                .mapToObj(i -> change.plusSeconds(i * step))
                .toList();
        List<Instant> rows = random.nextBoolean() ? times : times.reversed();
        Table table = Table.create(
                StringColumn.create("time", rows.stream().map(format::format)),
                DoubleColumn.create("a", rows.stream().mapToDouble(Instant::getEpochSecond)));

        TimeTable read = MarketReader.defaults().timeZone(zone.getId()).read(table);
        assertThat(read.timestamps()).isEqualTo(times);
        assertThat(read.values("a"))
                .isEqualTo(times.stream().mapToDouble(Instant::getEpochSecond).toArray());
    }

    @Property(tries = 40, seed = "2")
    void resamplingEqualsGroupingByTheLocalClock(@ForAll long seed, @ForAll boolean autumn, @ForAll boolean daily) {
        long first = Instant.parse(autumn ? "2023-10-27T22:00:00Z" : "2023-03-24T23:00:00Z")
                .getEpochSecond();
        long[] starts = LongStream.range(0, 4 * (autumn ? 73 : 71))
                .map(i -> first + 900 * i)
                .toArray();
        double[] values = new SplittableRandom(seed).doubles(starts.length).toArray();
        TimeTable table = TimeTable.empty()
                .with(
                        "a",
                        Series.of(
                                starts,
                                LongStream.of(starts).map(start -> start + 900).toArray(),
                                values));
        Map<Instant, Double> expected = IntStream.range(0, starts.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> Instant.ofEpochSecond(starts[i])
                                .atZone(table.timeZone())
                                .truncatedTo(daily ? ChronoUnit.DAYS : ChronoUnit.HOURS)
                                .toInstant(),
                        TreeMap::new,
                        Collectors.averagingDouble(i -> values[i])));

        TimeTable resampled = table.resample(daily ? "1d" : "1h");
        assertThat(resampled.timestamps()).containsExactlyElementsOf(expected.keySet());
        assertThat(resampled.values("a"))
                .containsExactly(
                        expected.values().stream().mapToDouble(mean -> mean).toArray(), within(1e-12));
    }
}
