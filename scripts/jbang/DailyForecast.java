///usr/bin/env jbang "$0" "$@" ; exit $?
//JAVA 25
//DEPS dev.muskox:muskox-notebook:0.1.0
//RUNTIME_OPTIONS --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow

import static dev.muskox.Muskox.daily;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.model;

import dev.muskox.core.MuskoxException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;

/**
 * Writes tomorrow's prices with quantiles to DAY.csv in a folder, the week's to DAY-week.csv, and a chart to DAY.html. It is
 * made for cron: files appear whole or not at all, notes go to standard error, and a failure exits with 2.
 *
 * <pre>30 10 * * * jbang /path/to/DailyForecast.java DE-LU /path/to/forecasts</pre>
 */
public class DailyForecast {
    static void run(String[] args) {
        var daily = args[0].matches("[A-Z]{2}[A-Z0-9-]*") ? daily(args[0]) : daily(market(args[0]));
        daily = daily.model(model(args.length > 2 ? args[2] : "best"));
        if (args.length > 3) {
            daily = daily.now(dayBefore(args[3]) + "T10:15");
        }
        var outlook = daily.tomorrow();
        System.err.println(outlook);
        var week = outlook.forecast().toTimeTable();
        String day = LocalDate.ofInstant(week.timestamps().getFirst(), week.timeZone())
                .toString();
        outlook.plot().save(Path.of(args[1], day + ".html").toString());
        week.write(Path.of(args[1], day + "-week.csv").toString());
        var file = Path.of(args[1], day + ".csv");
        week.between(day, day).write(file.toString());
        System.out.println(file);
    }

    static LocalDate dayBefore(String day) {
        try {
            return LocalDate.parse(day).minusDays(1);
        } catch (DateTimeParseException e) {
            throw new MuskoxException("Write the day like 2024-06-01.", e);
        }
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
