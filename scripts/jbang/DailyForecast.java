///usr/bin/env jbang "$0" "$@" ; exit $?
//JAVA 25
//DEPS dev.muskox:muskox-notebook:0.1.0
//RUNTIME_OPTIONS --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow

import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fetch;
import static dev.muskox.Muskox.forecast;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.model;

import dev.muskox.core.MuskoxException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;

/**
 * Writes tomorrow's prices, with quantiles, to DAY.csv and DAY.html in a folder. It is made for cron: files appear whole
 * or not at all, notes go to standard error, and a failure exits with 2.
 *
 * <pre>30 10 * * * jbang /path/to/DailyForecast.java DE-LU /path/to/forecasts</pre>
 */
public class DailyForecast {
    private static final ZoneId AUCTION_TIME = ZoneId.of("Europe/Berlin");

    static void run(String[] args) {
        var tomorrow = LocalDate.now(AUCTION_TIME).plusDays(1);
        String day = args.length > 3 ? args[3] : tomorrow.toString();
        // The days that were downloaded on earlier runs come from the cache.
        var market = args[0].matches("[A-Z]{2}[A-Z0-9-]*")
                ? fetch(args[0], tomorrow.minusYears(2).withDayOfMonth(1).toString(), tomorrow.toString())
                : market(args[0]);
        var data = features(market, "price_eur_mwh").standard();
        var forecast =
                forecast(data, day, model(args.length > 2 ? args[2] : "best").quantiles());
        forecast.toTimeTable().labels().forEach(System.err::println);
        forecast.notes().forEach(System.err::println);
        forecast.plot().save(Path.of(args[1], day + ".html").toString());
        var file = Path.of(args[1], day + ".csv");
        forecast.toTimeTable().write(file.toString());
        System.out.println(file);
    }

    public static void main(String[] args) {
        try {
            if (args.length < 2 || args.length > 4) {
                throw new MuskoxException("Usage: DailyForecast.java ZONE|FILE FOLDER [MODEL [DAY]]");
            }
            run(args);
        } catch (MuskoxException e) {
            System.err.println("Error: " + e.getMessage());
            System.exit(2);
        }
    }
}
