package dev.muskox.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.market.sources.MarketReader;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HackathonFileTest extends ReaderTestBase {
    /** Quarter-hours as pandas writes them, with the price on the hour only. */
    private TimeTable day(String day) {
        ZonedDateTime start = LocalDate.parse(day).atStartOfDay(TimeTable.DEFAULT_TIME_ZONE);
        var csv = new StringBuilder(",price_eur_mwh,load_actual_mw,My Extra\n");
        for (int i = 0; start.plusMinutes(15L * i).isBefore(start.plusDays(1)); i++) {
            String time = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ssxxx").format(start.plusMinutes(15L * i));
            csv.append(time + "," + (i % 4 == 0 ? i / 4 - 2 : "") + "," + (i == 9 ? "" : i) + ",1\n");
        }
        return read(csv.toString());
    }

    @ParameterizedTest
    @CsvSource({"2023-03-26,23", "2023-06-01,24", "2023-10-29,25"})
    void hourlyPricesLieAmongQuarterHours(String day, int hours) {
        TimeTable table = day(day);
        assertThat(table.columns()).containsExactly("price_eur_mwh", "load_actual_mw", "my_extra");
        assertThat(table.size()).isEqualTo(4 * hours);
        assertThat(table.values("price")).startsWith(-2, Double.NaN, Double.NaN, Double.NaN, -1);
        assertThat(table.resample("1h").values("price"))
                .isEqualTo(IntStream.range(-2, hours - 2).asDoubleStream().toArray());
        assertThat(table.resample("15min").values("price")).hasSize(4 * hours).startsWith(-2, -2, -2, -2, -1);
        assertThat(table.resample("1d").values("price"))
                .containsExactly(new double[] {(hours - 5) / 2.0}, within(1e-12));
    }

    @Test
    void anHourThatLacksAQuarterIsMissing() {
        assertThat(day("2023-06-01").resample("1h").values("load_actual_mw")).startsWith(1.5, 5.5, Double.NaN, 13.5);
    }

    @Test
    void pricesMayTurnFromHoursToQuarterHours() {
        var csv = new StringBuilder("timestamp,price_eur_mwh\n");
        Instant change = Instant.parse("2025-09-30T22:00:00Z");
        IntStream.range(-24, 8)
                .forEach(i -> csv.append(change.plusSeconds(i * (i < 0 ? 3600L : 900L)) + "," + i + "\n"));
        TimeTable table = read(csv.toString());
        assertThat(table.resample("1h").values("price")).endsWith(-2, -1, 1.5, 5.5);
        assertThat(table.resample("15min").values("price")).hasSize(104).endsWith(-1, -1, 0, 1, 2, 3, 4, 5, 6, 7);
    }

    @Test
    void whatWeWriteReadsBackTheSame() {
        TimeTable table = day("2023-10-29").labelled(List.of("Generated for a test"));
        table.write(folder.resolve("out.csv").toString());
        TimeTable again = MarketReader.defaults().read(folder.resolve("out.csv").toString());
        assertThat(again.toCsv()).isEqualTo(table.toCsv());
        assertThat(again.labels()).containsExactly("Generated for a test");
        assertThat(MarketReader.defaults().read(table.toTable()).toCsv()).isEqualTo(table.toCsv());
    }
}
