package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.market.internal.time.TableData;
import dev.muskox.plot.Chart;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Charts that know what a market's columns mean. */
public final class MarketCharts {
    private static final int MOST_HOURLY_DAYS = 45;
    private static final int MOST_BORDERS = 5;

    private record Fuel(String name, String types, String colour) {}

    /** From the bottom of the stack. A column belongs to the first that matches, and "other" takes the rest. */
    private static final List<Fuel> FUELS = List.of(
            new Fuel("nuclear", "nuclear", "#cc79a7"),
            new Fuel("hydro", "hydro.*", "#0072b2"),
            new Fuel("coal", "fossil_(brown|hard|coal|peat).*|lignite", "#999999"),
            new Fuel("gas", "fossil_gas", "#d55e00"),
            new Fuel("other", "(?!wind|solar).*", "#009e73"),
            new Fuel("wind", "wind.*", "#56b4e9"),
            new Fuel("solar", "solar.*", "#e69f00"));

    private static final Pattern GENERATION = Pattern.compile("gen_actual_(\\w+)_actual_aggregated_mw");

    private MarketCharts() {}

    /** A panel for each of price, load, generation and flows that the table has. */
    public static Chart overview(TimeTable market) {
        if (TableData.of(market).whyEmpty().isPresent()) {
            throw Columns.nothingIn(market);
        }
        List<Instant> times = market.timestamps();
        boolean daily = !times.isEmpty()
                && Duration.between(times.getFirst(), times.getLast()).toDays() > MOST_HOURLY_DAYS;
        TimeTable power = market.resample(daily ? "1d" : "1h");
        String unit = daily ? "MW, daily mean" : "MW";
        List<String> prices = matching(market, market.columns().contains(Names.PRICE) ? Names.PRICE : "price_\\w+_mwh");
        List<String> loads = matching(market, "load_(actual|forecast)_mw");
        List<Chart> panels = new ArrayList<>();
        if (!prices.isEmpty()) {
            panels.add(SeriesCharts.columns(market, prices));
        }
        if (!loads.isEmpty()) {
            panels.add(SeriesCharts.lines(power, loads, "").axisLabel(unit));
        }
        generation(power).ifPresent(chart -> panels.add(chart.axisLabel(unit)));
        flows(power).ifPresent(chart -> panels.add(chart.axisLabel(unit)));
        return panels.stream()
                .reduce(Chart::above)
                .orElseThrow(() ->
                        new MuskoxException("An overview needs prices, load, generation or flows, but the table has "
                                + Text.list(market.columns(), 8) + ". Use plot(table, column)."))
                .title("Market overview"
                        + market.biddingZone().map(zone -> ", " + zone).orElse(""));
    }

    private static List<String> matching(TimeTable table, String pattern) {
        return table.columns().stream()
                .filter(name -> name.matches(pattern) && !table.series(name).isEmpty())
                .toList();
    }

    private static Optional<Chart> generation(TimeTable power) {
        List<String> left = new ArrayList<>(matching(power, GENERATION.pattern()));
        if (left.isEmpty()) {
            return Optional.empty();
        }
        List<Instant> times = evenTimes(power);
        Chart chart = Chart.overTime("", power.timeZone()).labelled(power.labels());
        for (Fuel fuel : FUELS) {
            List<String> columns = left.stream()
                    .filter(name -> GENERATION.matcher(name).replaceFirst("$1").matches(fuel.types()))
                    .toList();
            left.removeAll(columns);
            List<Series> parts = columns.stream().map(power::series).toList();
            double[] sums = times.stream()
                    .mapToDouble(time -> parts.stream()
                            .mapToDouble(part -> part.mean(time.getEpochSecond(), time.getEpochSecond() + 1))
                            .filter(Double::isFinite)
                            .reduce(Double::sum)
                            .orElse(Double.NaN))
                    .toArray();
            chart = columns.isEmpty()
                    ? chart
                    : chart.stack(fuel.name(), times, sums).colour(fuel.colour());
        }
        return Optional.of(chart);
    }

    /** Every step from the table's first time to its last, so that the stack breaks in a gap. */
    private static List<Instant> evenTimes(TimeTable power) {
        List<Instant> times = power.timestamps();
        long step = power.columns().stream()
                .map(power::series)
                .filter(series -> !series.isEmpty())
                .mapToLong(Series::step)
                .min()
                .orElseThrow();
        return LongStream.of(new MarketDays(power.timeZone())
                        .edges(
                                times.getFirst().getEpochSecond(),
                                times.getLast().getEpochSecond() + 1,
                                step))
                .mapToObj(Instant::ofEpochSecond)
                .filter(time -> !time.isAfter(times.getLast()))
                .toList();
    }

    /** The busiest borders, net where both directions are known, and the zone's own balance. */
    private static Optional<Chart> flows(TimeTable power) {
        List<String> net = matching(power, "flow_\\w+_net_mw");
        List<String> borders = (net.isEmpty() ? matching(power, "flow_(?!net_)\\w+_mw") : net)
                .stream()
                        .sorted(Comparator.comparingDouble(name -> -DoubleStream.of(power.values(name))
                                .filter(Double::isFinite)
                                .map(Math::abs)
                                .sum()))
                        .limit(MOST_BORDERS)
                        .toList();
        List<String> all = Stream.concat(matching(power, "flow_net_mw").stream(), borders.stream())
                .toList();
        return all.isEmpty() ? Optional.empty() : Optional.of(SeriesCharts.lines(power, all, ""));
    }

    /** Measured load less wind and solar power, or else their forecasts. */
    public static Chart residualLoad(TimeTable market) {
        if (TableData.of(market).whyEmpty().isPresent()) {
            throw Columns.nothingIn(market);
        }
        for (List<String> names : List.of(
                List.of("load_actual_mw", "gen_actual_(solar|wind_onshore|wind_offshore)_actual_aggregated_mw"),
                List.of("load_forecast_mw", "gen_forecast_(solar|wind_onshore|wind_offshore)_mw"),
                List.of("load_forecast_mw", "(wind|solar)_forecast_mw"))) {
            List<Series> renewables = matching(market, names.getLast()).stream()
                    .map(market::series)
                    .toList();
            if (!matching(market, names.getFirst()).isEmpty() && !renewables.isEmpty()) {
                Series load = market.series(names.getFirst());
                Series residual = load.mapIndexed(i -> load.value(i)
                        - renewables.stream()
                                .mapToDouble(part -> part.mean(load.start(i), load.end(i)))
                                .sum());
                String name = "residual_" + names.getFirst();
                return StatisticCharts.scatter(Columns.of(market.with(name, residual), List.of(name, Names.PRICE)))
                        .title("Price against residual load");
            }
        }
        throw new MuskoxException("Residual load needs load, and wind or solar power. The table has "
                + Text.list(market.columns(), 8) + ".");
    }
}
