package dev.muskox.internal.display;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.score.Printing;
import dev.muskox.forecast.internal.submissions.Standings;
import dev.muskox.forecast.internal.submissions.TruthPeriods;
import dev.muskox.market.Series;
import dev.muskox.market.internal.names.Names;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.page.Html;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Scored submissions as text, HTML, a table, charts and a report. */
public final class StandingsViews {
    private static final int LINES = 3;
    private static final int BARS = 5;
    private static final int MOST_PAIRED = 10;
    private static final long CLOSE_UP = 14 * TimeText.DAY;

    private StandingsViews() {}

    private static boolean hasTests(Standings standings) {
        return standings.isTestable() && standings.ranking().models().size() > 1;
    }

    private static List<List<String>> cells(Standings standings) {
        Map<String, UnaryOperator<String>> tests = new LinkedHashMap<>();
        if (hasTests(standings)) {
            tests.put("p vs first", name -> pValue(standings.behindFirst(name)));
            tests.put("p vs next", name -> pValue(standings.aheadOfNext(name)));
        }
        return RankingTables.cells(standings.ranking(), "entry", tests);
    }

    private static String pValue(double p) {
        return Double.isNaN(p) ? "-" : p < 0.001 ? "<0.001" : Text.format("%.3f", p);
    }

    /** How to read the table, and the scores of any quantiles. */
    private static List<String> legend(Standings standings) {
        List<String> lines = new ArrayList<>();
        boolean several = standings.scored().size() > 1;
        if (several) {
            lines.add(standings.ranking().explanation());
        }
        if (hasTests(standings)) {
            lines.add("p is from a one-sided Diebold-Mariano test on "
                    + standings.days().size()
                    + " daily errors. Below 0.05, the higher entry's lead is unlikely to be chance.");
        }
        IntStream.range(0, standings.scored().size())
                .forEach(k -> standings
                        .quantileScores()
                        .get(k)
                        .forEach(
                                score -> lines.add((several ? standings.scored().get(k).target + ", " : "") + score)));
        return lines;
    }

    private static List<String> unranked(Standings standings) {
        return standings.unranked().entrySet().stream()
                .map(each -> each.getKey() + " is not ranked. " + each.getValue())
                .toList();
    }

    public static String text(Standings standings) {
        return Stream.of(
                        Stream.concat(standings.labels().stream(), Stream.of(standings.title()))
                                .toList(),
                        List.of(Text.table(cells(standings))),
                        legend(standings),
                        unranked(standings),
                        standings.notes())
                .filter(lines -> !lines.isEmpty())
                .map(lines -> String.join("\n", lines))
                .collect(Collectors.joining("\n\n"));
    }

    public static String html(Standings standings) {
        return Html.labels(standings.labels()) + Html.element("p", standings.title()) + board(standings);
    }

    private static String board(Standings standings) {
        return Html.table(cells(standings))
                + Html.paragraphs(legend(standings))
                + Html.labels(unranked(standings))
                + Html.paragraphs(standings.notes());
    }

    public static Table table(Standings standings) {
        List<String> names = standings.ranking().bestFirst();
        Table table = RankingTables.table(standings.ranking(), String.join(" ", standings.labels()));
        if (table.containsColumn("mase")) {
            table.removeColumns("mase");
        }
        return Printing.rounded(table.addColumns(
                DoubleColumn.create("p_vs_first", names.stream().mapToDouble(standings::behindFirst)),
                DoubleColumn.create("p_vs_next", names.stream().mapToDouble(standings::aheadOfNext))));
    }

    /** The best entries against what happened, in a panel for each target. */
    public static Chart forecasts(Standings standings) {
        return standings.scored().stream()
                .map(periods -> forecasts(standings, periods, Long.MIN_VALUE, "The best entries against what happened"))
                .reduce(Chart::above)
                .orElseThrow();
    }

    /** Lines are added by name, since a time table would respell the teams' and might merge two. */
    private static Chart forecasts(Standings standings, TruthPeriods periods, long from, String title) {
        Chart chart = Chart.overTime(title, standings.timeZone())
                .labelled(standings.labels())
                .axisLabel(
                        standings.scored().size() == 1
                                ? Names.unit(periods.target)
                                : RankingTables.caption(periods.target, standings.ranking()));
        Series actual = periods.series(periods.actual).between(from, Long.MAX_VALUE);
        // Every entry has the same periods, and its line breaks where a day or more is missing.
        long[] times = IntStream.range(0, actual.size())
                .mapToObj(i -> i + 1 < actual.size() && actual.start(i + 1) - actual.end(i) >= TimeText.DAY
                        ? LongStream.of(actual.start(i), actual.end(i))
                        : LongStream.of(actual.start(i)))
                .flatMapToLong(each -> each)
                .toArray();
        double[] positions = LongStream.of(times).asDoubleStream().toArray();
        Function<Series, double[]> line = series -> LongStream.of(times)
                .mapToDouble(time -> series.mean(time, time + 1))
                .toArray();
        chart = chart.reference("actual", positions, line.apply(actual));
        for (String name : best(standings, LINES)) {
            chart = chart.line(name, positions, line.apply(periods.series(standings.forecasts(name, periods))));
        }
        return chart;
    }

    private static List<String> best(Standings standings, int most) {
        return standings.ranking().bestFirst().stream().limit(most).toList();
    }

    /** The mean absolute error for each key, in the keys' order. */
    private static <K> Map<K, Double> errors(TruthPeriods periods, double[] values, IntFunction<K> key) {
        return IntStream.range(0, periods.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        key::apply,
                        TreeMap::new,
                        Collectors.averagingDouble(i -> Math.abs(values[i] - periods.actual[i]))));
    }

    private static double[] numbers(Map<?, Double> errors) {
        return errors.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static List<Chart> charts(Standings standings, TruthPeriods periods) {
        String unit = Names.unit(periods.target);
        List<String> names = best(standings, BARS);
        Chart daily = Chart.overTime("Mean absolute error by day", standings.timeZone());
        List<Map<Integer, Double>> hourly = new ArrayList<>();
        for (String name : names) {
            double[] values = standings.forecasts(name, periods);
            var byDay = errors(
                    periods,
                    values,
                    i -> periods.day(i).atStartOfDay(standings.timeZone()).toInstant());
            daily = daily.line(name, List.copyOf(byDay.keySet()), numbers(byDay));
            hourly.add(errors(periods, values, periods::hour));
        }
        Chart byHour = Chart.overCategories(
                        "Mean absolute error by local hour",
                        hourly.getFirst().keySet().stream().map(String::valueOf).toList())
                .bars(names, hourly.stream().map(StandingsViews::numbers).toList());
        return Stream.concat(
                        Stream.of(forecasts(
                                standings,
                                periods,
                                periods.start(periods.size() - 1) - CLOSE_UP + 1,
                                "The last days: the best entries against what happened")),
                        (standings.days().size() > 1 ? Stream.of(daily, byHour) : Stream.of(byHour))
                                .map(chart -> chart.axisLabel(unit).labelled(standings.labels())))
                .toList();
    }

    private static String pairs(Standings standings) {
        List<String> names = best(standings, MOST_PAIRED);
        List<List<String>> rows = new ArrayList<>(List.of(Stream.concat(
                        Stream.of("is better than"),
                        IntStream.range(1, names.size()).mapToObj(k -> k + 1 + "."))
                .toList()));
        for (int row = 0; row < names.size(); row++) {
            List<String> cells = new ArrayList<>(List.of(row + 1 + ". " + names.get(row)));
            for (int other = 1; other < names.size(); other++) {
                cells.add(
                        other <= row
                                ? ""
                                : pValue(standings
                                        .compare(names.get(row), names.get(other))
                                        .dieboldMariano()));
            }
            rows.add(cells);
        }
        return Html.element("h2", "Each against each")
                + Html.element(
                        "p",
                        "p-values, with no correction for their number: among 20 pairs of equals, one is below 0.05 by chance.")
                + Html.table(rows);
    }

    public static Path report(Standings standings, String file) {
        boolean several = standings.scored().size() > 1;
        String html = Html.element("h1", standings.title())
                + Html.labels(standings.labels())
                + board(standings)
                + (several ? "" : Html.element("p", Report.RMAE))
                + (hasTests(standings) ? pairs(standings) : "")
                + standings.scored().stream()
                        .map(periods -> Html.element("h2", periods.target)
                                + charts(standings, periods).stream()
                                        .map(Chart::toHtml)
                                        .collect(Collectors.joining()))
                        .collect(Collectors.joining());
        Path path = UserPaths.of(file);
        AtomicFiles.write(path, Html.page(standings.title(), html));
        return path;
    }
}
