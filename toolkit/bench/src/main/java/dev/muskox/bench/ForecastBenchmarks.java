package dev.muskox.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.Muskox;
import dev.muskox.Result;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.models.Boosted;
import dev.muskox.forecast.models.Lear;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.torch.internal.chronos.WeightsFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.SplittableRandom;

/** Backtests against scikit-learn, mlforecast and chronos-forecasting, from the file on. */
final class ForecastBenchmarks {
    private static final LocalDate FIRST_DAY = LocalDate.of(2016, 1, 4);
    private static final int LEAR_WINDOW = 1456;
    private static final int LEAR_DAYS = 40;
    private static final int BOOSTED_DAYS = 364;
    private static final int CHRONOS_DAYS = 56;
    private static final String ONE_DAY = "2024-06-12";

    private ForecastBenchmarks() {}

    static void lear(Bench bench) {
        Path file = market(bench);
        String model = "lear:" + LEAR_WINDOW;
        String name = "LEAR at " + LEAR_WINDOW + " days, " + LEAR_DAYS + " daily refits";
        JsonNode peers = bench.python("lear", file, LEAR_WINDOW, FIRST_DAY, LEAR_DAYS);
        bench.compare(name + " (whole process)", backtestProcess(bench, 3, file, LEAR_DAYS, model), peers, 0.02);
        Bench.Timing warm = Bench.time(
                4,
                () -> backtest(features(file).standard(), LEAR_DAYS, new Lear(LEAR_WINDOW)),
                result -> result.forecasts().resample("1d").values(model));
        bench.compare(name + " (warm)", warm, peers, 0.02);
        bench.notes.add("The peers' times leave out Python's start.");
    }

    static void boosted(Bench bench) {
        Path years = bench.data.resolve("market/de-lu/entsoe_price_and_forecasts_2019_2024_utc.csv");
        if (Files.exists(years)) {
            bench.compare(
                    "one day's forecast (whole process)",
                    Bench.process(5, Bench::lineCount, "forecast", years, "--model", "boosted", "--day", ONE_DAY),
                    bench.python("cold", "forecast", years, ONE_DAY),
                    0);
        } else {
            bench.notes.add("One day's forecast was skipped: " + years + " does not exist.");
        }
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
                "boosted, " + BOOSTED_DAYS + " days refitted every 14 (warm)",
                ours,
                bench.python("boosted", file, FIRST_DAY, BOOSTED_DAYS),
                0.02);
    }

    /** Each side is a whole process, from the file to the forecasts, with the weights on the disk. */
    static void chronos(Bench bench) {
        Path file = market(bench);
        Path weights = WeightsFile.CHRONOS_2.get();
        bench.compare(
                "Chronos-2, " + CHRONOS_DAYS + " days with two covariates (whole process)",
                backtestProcess(bench, 1, file, CHRONOS_DAYS, "chronos"),
                bench.python("chronos_2", file, weights, FIRST_DAY, CHRONOS_DAYS),
                0.001);
    }

    /** The digest is each day's mean forecast. */
    private static Bench.Timing backtestProcess(Bench bench, int runs, Path file, int days, String model) {
        Path forecasts = bench.scratch.resolve("forecasts.csv");
        return Bench.process(
                runs,
                _ -> read(forecasts).resample("1d").values(model),
                "backtest",
                file,
                "--tz=UTC",
                "--known-ahead=all",
                "--model=" + model,
                "--from=" + FIRST_DAY,
                "--to=" + FIRST_DAY.plusDays(days - 1),
                "--forecasts=" + forecasts);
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
