package dev.muskox;

import dev.muskox.forecast.Features;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.TableData;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Generated data around one forecast. Whatever was not available at its issue time comes from a seed of its own, and may be
 * missing. The markets' rules are spelt out anew here.
 *
 * @param zone empty if the bidding zone is unknown
 * @param issuedAt empty for gate closure
 * @param nudged the column whose newest available value is raised
 */
record World(Terms terms, long pastSeed, long futureSeed, int history, String nudged) {
    static final List<String> COLUMNS = List.of(
            "price_eur_mwh",
            "price_fr_eur_mwh",
            "load_forecast_mw",
            "load_forecast_fr_mw",
            "gen_forecast_solar_fr_mw",
            "gen_forecast_solar_mw",
            "declared",
            "ruled",
            "load_actual_mw",
            "gen_actual_solar_actual_aggregated_mw",
            "flow_fr_mw",
            "flow_fr_import_mw",
            "other");

    /** Both clock changes, the days around them, and an ordinary day. */
    private static final List<String> DAYS =
            List.of("2023-03-24", "2023-03-26", "2023-03-27", "2023-10-28", "2023-10-29", "2023-10-30", "2023-06-14");

    record Terms(
            LocalDate day, String zone, ZoneId fileClock, String issuedAt, int horizon, boolean strict, String target) {
        /** Consecutive numbers go through all values of each term. */
        static Terms number(int n) {
            return new Terms(
                    LocalDate.parse(DAYS.get(n % 7)),
                    List.of("DE-LU", "PT", "CH", "", "GB", "FI").get(n % 6),
                    ZoneId.of(List.of("UTC", "Europe/Lisbon", "Europe/Helsinki", "Europe/Berlin", "America/New_York")
                            .get(n % 5)),
                    List.of("", "08:00", "14:00", "", "10:00", "19:30", "", "12:59", "13:00", "00:00", "")
                            .get(n % 11),
                    List.of(1, 2, 7, 1, 3, 14, 1, 4, 2, 1, 8, 3, 1).get(n % 13),
                    n % 4 != 1,
                    n % 17 % 4 == 3 ? "load_actual_mw" : "price_eur_mwh");
        }

        ZoneId clock() {
            return zone.isEmpty() ? fileClock : ZoneId.of("Europe/Berlin");
        }

        LocalTime gateClosure() {
            return LocalTime.parse(Map.of("CH", "11:00", "GB", "10:20").getOrDefault(zone, "12:00"));
        }

        long at(LocalDate date, LocalTime time) {
            return date.atTime(time).atZone(clock()).toEpochSecond();
        }

        long midnight(int daysLater) {
            return at(day.plusDays(daysLater), LocalTime.MIDNIGHT);
        }

        long issue() {
            return at(day.minusDays(1), issuedAt.isEmpty() ? gateClosure() : LocalTime.parse(issuedAt));
        }

        long availableAt(String column, long start, long end) {
            LocalDate eve =
                    LocalDate.ofInstant(Instant.ofEpochSecond(start), clock()).minusDays(1);
            return switch (column) {
                case "price_eur_mwh" -> at(eve, gateClosure().plusHours(1));
                case "price_fr_eur_mwh" -> at(eve, LocalTime.of(13, 0));
                case "load_forecast_mw" -> at(eve, gateClosure().minusHours(2));
                case "load_forecast_fr_mw" -> at(eve, LocalTime.of(10, 0));
                case "gen_forecast_solar_mw", "gen_forecast_solar_fr_mw" -> at(eve, LocalTime.of(18, 0));
                case "ruled" -> at(eve.minusDays(1), LocalTime.of(15, 0));
                default -> end + 3600;
            };
        }

        boolean mayUse(String column, long start, long end) {
            boolean trusted = column.equals("declared")
                    ? start < midnight(horizon)
                    : (column.contains("forecast") || column.equals("ruled")) && start < midnight(1);
            return availableAt(column, start, end) <= issue() || (trusted && !strict);
        }
    }

    private Series series(String name, long step) {
        var past = new SplittableRandom(pastSeed + name.hashCode());
        var future = new SplittableRandom(futureSeed + name.hashCode());
        int days = terms.horizon() + 2;
        long[] edges = step == 86_400
                ? IntStream.rangeClosed(-history, days)
                        .mapToLong(terms::midnight)
                        .toArray()
                : LongStream.iterate(
                                terms.midnight(-history), time -> time <= terms.midnight(days), time -> time + step)
                        .toArray();
        double[] values = new double[edges.length - 1];
        int newest = 0;
        for (int i = 0; i < values.length; i++) {
            boolean known = terms.mayUse(name, edges[i], edges[i + 1]);
            values[i] = known
                    ? past.nextGaussian(200, 20)
                    : future.nextInt(9) == 0 ? Double.NaN : future.nextGaussian(0, 1000);
            // Later days than the first matter to no forecast of one day, and the target's first day is no input.
            newest = known && edges[i] < terms.midnight(name.equals(terms.target()) ? 0 : 1) ? i : newest;
        }
        values[newest] += name.equals(nudged) ? 60 : 0;
        return Series.of(Arrays.copyOf(edges, values.length), Arrays.copyOfRange(edges, 1, edges.length), values);
    }

    /** A run every twelve hours, for as long as any horizon needs. */
    IssuedTable weather() {
        var future = new SplittableRandom(futureSeed);
        List<IssuedTable.Row> rows = new ArrayList<>();
        for (long issued = terms.midnight(-history) + 1800; issued < terms.midnight(2); issued += 43_200) {
            var past = new SplittableRandom(pastSeed + issued);
            boolean arrived = issued + 7200 <= terms.issue();
            for (long valid = issued + 1800; valid < issued + (terms.horizon() + 2) * 86_400L; valid += 3600) {
                boolean known = arrived || (!terms.strict() && valid < terms.midnight(1));
                boolean raised = nudged.equals("a") && known && issued + 50_400 > terms.issue();
                float[] values = {(float) past.nextGaussian() + (raised ? 3 : 0), (float) past.nextGaussian()};
                if (known || future.nextInt(9) > 0) {
                    rows.add(new IssuedTable.Row(
                            valid, issued, known ? values : new float[] {future.nextInt(999), future.nextInt(999)}));
                }
            }
        }
        return IssuedTable.of("weather", List.of("a", "b"), rows).arrivesAfter("2h");
    }

    TimeTable market() {
        TimeTable table = TableData.assembled(
                new long[0],
                Map.of(),
                terms.fileClock(),
                Optional.of(terms.zone()).filter(zone -> !zone.isEmpty()));
        for (String column : COLUMNS) {
            table = table.with(
                    column, series(column, column.equals("other") || column.startsWith("gen_f") ? 900 : 3600));
        }
        return table.with("gas", series("gas", 86_400)).available("ruled", "D-2 15:00");
    }

    Features features() {
        Features features = Muskox.features(market(), terms.target()).horizon(terms.horizon());
        features = terms.issuedAt().isEmpty() ? features : features.issuedAt(terms.issuedAt());
        IssuedTable weather = weather();
        features = features.knownAhead("declared")
                .standard()
                .differences("1d")
                .rolling("3d")
                .lagsOf("price", "1d", "25h")
                .lagsOf("other", "49h")
                .rollingOf("other", "2h")
                .latest(COLUMNS.toArray(String[]::new))
                .residualLoad()
                .netFlows()
                .with(weather.pca(1))
                .with(weather.prefixed("raw"));
        return terms.strict() ? features.strict() : features;
    }
}
