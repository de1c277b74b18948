package dev.muskox.cli;

import dev.muskox.Muskox;
import dev.muskox.Result;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Bench;
import dev.muskox.core.internal.Programs;
import dev.muskox.core.internal.Text;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.models.Boosted;
import dev.muskox.forecast.models.Lear;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.Names;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.torch.internal.chronos.WeightsFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Backtests against scikit-learn, mlforecast and chronos-forecasting, from the file on. */
final class ForecastBenchmarks {
    private static final LocalDate FIRST_DAY = LocalDate.of(2016, 1, 4);
    private static final int LEAR_WINDOW = 1456;
    private static final int LEAR_DAYS = 40;
    private static final int BOOSTED_DAYS = 364;
    private static final int CHRONOS_DAYS = 56;

    private ForecastBenchmarks() {}

    static void lear(Bench bench) {
        Path file = market(bench);
        Supplier<Result> work = () -> backtest(features(file).standard(), LEAR_DAYS, new Lear(LEAR_WINDOW));
        Bench.Timing cold = Bench.time(1, work, _ -> new double[0]);
        Bench.Timing ours =
                Bench.time(3, work, result -> result.forecasts().resample("1d").values("lear:" + LEAR_WINDOW));
        bench.compare(
                "LEAR at " + LEAR_WINDOW + " days, " + LEAR_DAYS + " daily refits",
                ours,
                bench.python("lear", file, LEAR_WINDOW, FIRST_DAY, LEAR_DAYS),
                0.005);
        bench.notes.add(Text.format("The first run, on a cold JVM, took %.2f s.", cold.seconds()));
    }

    static void boosted(Bench bench) {
        Path file = market(bench);
        Bench.Timing ours = Bench.time(
                2,
                () -> {
                    TimeTable table = read(file);
                    Features data = Features.of(table, Names.PRICE)
                            .knownAhead("all")
                            .holidays("none")
                            .lags("1d", "2d", "3d", "7d")
                            .columns(table.drop(Names.PRICE).columns().toArray(String[]::new));
                    return backtest(data, BOOSTED_DAYS, new Boosted());
                },
                result -> new double[] {result.score("boosted").mae()});
        // The trees are random, and the two versions of LightGBM draw differently.
        bench.compare(
                "boosted, " + BOOSTED_DAYS + " days refitted every 14",
                ours,
                bench.python("boosted", file, FIRST_DAY, BOOSTED_DAYS),
                0.02);
    }

    /** Each side is a whole process, from the file to the forecasts, with the weights on the disk. */
    static void chronos(Bench bench) {
        Path file = market(bench);
        Path weights = WeightsFile.CHRONOS_2.get();
        Path forecasts = bench.scratch.resolve("forecasts.csv");
        String last = FIRST_DAY.plusDays(CHRONOS_DAYS - 1).toString();
        Bench.Timing ours = Bench.time(
                1,
                () -> Programs.output(List.of(
                        Programs.LAUNCHER,
                        "backtest",
                        file.toString(),
                        "--tz",
                        "UTC",
                        "--known-ahead",
                        "all",
                        "--model",
                        "chronos",
                        "--from",
                        FIRST_DAY.toString(),
                        "--to",
                        last,
                        "--forecasts",
                        forecasts.toString())),
                _ -> read(forecasts).resample("1d").values("chronos"));
        bench.compare(
                "Chronos-2, " + CHRONOS_DAYS + " days with two covariates",
                ours,
                bench.python("chronos_2", file, weights, FIRST_DAY, CHRONOS_DAYS),
                0.001);
    }

    private static TimeTable read(Path file) {
        return MarketReader.defaults().timeZone("UTC").read(List.of(file));
    }

    private static Features features(Path file) {
        return Features.of(read(file), Names.PRICE).knownAhead("all");
    }

    private static Result backtest(Features data, int days, Model model) {
        return Muskox.backtest(
                data, FIRST_DAY.toString(), FIRST_DAY.plusDays(days - 1).toString(), model);
    }

    /** The benchmark's German market, or a generated one of its size. */
    private static Path market(Bench bench) {
        Path real = bench.data.resolve("market/epf/DE.csv");
        if (Files.exists(real)) {
            return real;
        }
        bench.notes.add("The prices are generated, because " + real + " does not exist.");
        var random = new SplittableRandom(0);
        var csv = new StringBuilder("timestamp,price,load,wind\n");
        double wind = 0;
        double drift = 0;
        for (LocalDateTime time = FIRST_DAY.minusDays(LEAR_WINDOW).atStartOfDay();
                time.getYear() <= FIRST_DAY.getYear() + 1;
                time = time.plusHours(1)) {
            wind = 0.97 * wind + random.nextGaussian();
            drift = 0.98 * drift + random.nextGaussian();
            double load = 55
                    - 8 * Math.cos(Math.PI * time.getHour() / 12)
                    - time.getDayOfWeek().getValue()
                    + random.nextGaussian();
            csv.append(Text.format(
                    "%s,%.2f,%.2f,%.2f%n", time, load - 2 * wind + drift + random.nextGaussian(), load, 20 + wind));
        }
        Path file = bench.scratch.resolve("generated.csv");
        AtomicFiles.write(file, csv.toString());
        return file;
    }
}
