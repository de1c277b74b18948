package dev.muskox.forecast;

import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.results.WalkForward;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.MarketDays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Small generated tables. */
public final class Tables {
    public static final MarketDays BERLIN = new MarketDays(TimeTable.DEFAULT_TIME_ZONE);

    private Tables() {}

    /** Values at the given step for these days, from each interval's local start. */
    public static Series series(String from, String to, long step, ToDoubleFunction<LocalDateTime> value) {
        long[] edges = BERLIN.edges(BERLIN.start(LocalDate.parse(from)), BERLIN.end(LocalDate.parse(to)), step);
        long[] starts = Arrays.copyOf(edges, edges.length - 1);
        return Series.of(
                starts,
                Arrays.copyOfRange(edges, 1, edges.length),
                LongStream.of(starts).mapToObj(BERLIN::local).mapToDouble(value).toArray());
    }

    /** 2023, hourly. Every column holds 100 * day of the month + hour, which shows where a feature came from. */
    public static TimeTable clock(String... columns) {
        Series clock = series("2023-01-01", "2023-12-31", 3600, time -> 100 * time.getDayOfMonth() + time.getHour());
        TimeTable table = TimeTable.empty().with("price_eur_mwh", clock);
        for (String column : columns) {
            table = table.with(column, clock);
        }
        return table;
    }

    public static Evaluation backtest(Features features, String from, String to, Forecaster... models) {
        return new WalkForward(features, Schedule.DEFAULT)
                .backtest(LocalDate.parse(from), LocalDate.parse(to), List.of(models));
    }

    /** Writes rows.txt, for NumPy's loadtxt. */
    public static void write(Path folder, double[]... rows) throws IOException {
        Files.write(
                folder.resolve("rows.txt"),
                Stream.of(rows)
                        .map(row ->
                                DoubleStream.of(row).mapToObj(Double::toString).collect(Collectors.joining(" ")))
                        .toList());
    }
}
