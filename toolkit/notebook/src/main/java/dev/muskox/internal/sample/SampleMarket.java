package dev.muskox.internal.sample;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.CsvText;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** An invented market in the hackathon's CSV layout. The price climbs a merit order with the residual load. */
public final class SampleMarket {
    private static final String HEADER =
            ",price_eur_mwh,load_actual_mw,gen_actual_solar_actual_aggregated_mw,gen_actual_wind_onshore_actual_aggregated_mw,gen_actual_fossil_gas_actual_aggregated_mw,flow_fr_mw\n";
    private static final DateTimeFormatter PANDAS_TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ssxxx", Locale.ROOT).withZone(TimeTable.DEFAULT_TIME_ZONE);

    private SampleMarket() {}

    public static String csv(SampleWeather weather, String label) {
        var random = new SplittableRandom(7);
        double[] fuel = SampleWeather.spells(random, 1000);
        double[] mood = SampleWeather.spells(random, 6);
        var csv = new StringBuilder(CsvText.comments(List.of(label)) + HEADER);
        for (int hour = 0; hour < SampleWeather.HOURS; hour++) {
            Instant start = Instant.ofEpochSecond(SampleWeather.START + hour * TimeText.HOUR);
            double load = load(start.atZone(TimeTable.DEFAULT_TIME_ZONE), weather.celsius[hour]);
            double solar = 55_000 * weather.sun[hour];
            double wind = 52_000 * weather.wind[hour];
            double residual = load - solar - wind;
            double scarcity = Math.pow(Math.max(0, residual - 48_000) / 2_500, 2);
            double price = (1 + 0.1 * fuel[hour]) * (residual / 380 + scarcity) + 6 * mood[hour];
            for (int quarter = 0; quarter < 4; quarter++) {
                csv.append(PANDAS_TIME.format(start.plusSeconds(900L * quarter)))
                        .append(',')
                        .append(quarter == 0 ? Text.format("%.2f", price) : "");
                for (double power : new double[] {
                    load, solar, wind, 1_500 + Math.max(0, residual - 20_000) / 3, Math.max(0, 28_000 - residual) / 10
                }) {
                    csv.append(',').append(Math.round(power * (1 + 0.005 * random.nextGaussian())));
                }
                csv.append('\n');
            }
        }
        return csv.toString();
    }

    private static double load(ZonedDateTime time, double celsius) {
        double morning = Math.exp(-Math.pow((time.getHour() - 10) / 4.0, 2));
        double evening = Math.exp(-Math.pow((time.getHour() - 18) / 3.5, 2));
        double workday =
                time.getDayOfWeek() == DayOfWeek.SUNDAY ? 0.8 : time.getDayOfWeek() == DayOfWeek.SATURDAY ? 0.87 : 1;
        return workday * (43_000 + 18_000 * morning + 16_000 * evening) + 450 * Math.max(0, 15 - celsius);
    }
}
