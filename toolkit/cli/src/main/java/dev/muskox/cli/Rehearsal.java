package dev.muskox.cli;

import dev.muskox.core.internal.files.AtomicFiles;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.SplittableRandom;

/** The usual commands on generated files in the working folder. The launcher keeps what Java learns from them in its start-up cache. */
final class Rehearsal {
    private static final int HOURS = 400 * 24;
    private static final Instant START = Instant.parse("2022-12-31T23:00:00Z");
    private static final DateTimeFormatter SMARD_TIME = DateTimeFormatter.ofPattern("MMM d, yyyy h:mm a", Locale.US);

    private Rehearsal() {}

    public static void main(String[] arguments) {
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        writeFiles();
        // A model whose library is missing fails here without harm.
        for (String command : new String[] {
            "market Day-ahead_prices.csv Actual_consumption.csv",
            "forecast plain.csv --model boosted --day 2024-01-20",
            "backtest plain.csv --model naive,lear:364 --from 2024-01-20 --to 2024-01-25"
        }) {
            Main.run(command.split(" ", -1));
        }
        System.exit(0);
    }

    private static void writeFiles() {
        var plain = new StringBuilder("timestamp,price_eur_mwh,load_forecast_mw,wind_forecast_mw\n");
        var prices = new StringBuilder(
                "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions;France [€/MWh] Original resolutions\n");
        var loads = new StringBuilder(
                "Start date;End date;Total (grid load) [MWh] Calculated resolutions;Residual load [MWh] Calculated resolutions\n");
        var random = new SplittableRandom(0);
        int wind = 15_000;
        for (int hour = 0; hour < HOURS; hour++) {
            ZonedDateTime time = START.plusSeconds(3600L * hour).atZone(ZoneId.of("Europe/Berlin"));
            wind = Math.abs(wind + (15_000 - wind) / 50 + random.nextInt(-2000, 2000));
            int load = 60_000 - 1000 * Math.abs(time.getHour() - 13) + random.nextInt(2000);
            double price = (double) ((load - wind) / 4 + random.nextInt(-900, 900)) / 100;
            plain.append(time.toInstant() + "," + price + "," + load + ".25," + wind + "\n");
            String period = SMARD_TIME.format(time) + ";" + SMARD_TIME.format(time.plusHours(1)) + ";";
            prices.append(period + price + ";" + (hour % 100 == 0 ? "-" : price) + "\n");
            loads.append(period + load / 1000 + "," + random.nextInt(100, 1000) + ".50;" + wind % 1000 + ".00\n");
        }
        AtomicFiles.write(Path.of("plain.csv"), plain.toString());
        AtomicFiles.write(Path.of("Day-ahead_prices.csv"), prices.toString());
        AtomicFiles.write(Path.of("Actual_consumption.csv"), loads.toString());
    }
}
