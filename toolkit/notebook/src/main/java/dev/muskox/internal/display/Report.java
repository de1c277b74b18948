package dev.muskox.internal.display;

import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.page.Html;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A backtest as one HTML page. */
public final class Report {
    static final String RMAE = "rMAE is the MAE over that of the value a week earlier; below 1 is better than that.";

    private static final int CLOSE_UP_DAYS = 14;

    private Report() {}

    public static String html(Evaluation evaluation) {
        return html(List.of(evaluation));
    }

    /** One leaderboard, and then each target's charts and tables. */
    public static String html(List<Evaluation> targets) {
        String title = Leaderboard.title(targets);
        return Html.page(
                title,
                Html.element("h1", title)
                        + Html.labels(Leaderboard.labels(targets))
                        + (ZoneViews.apply(targets)
                                ? ZoneViews.map(
                                                targets,
                                                Evaluation.ranking(targets)
                                                        .bestFirst()
                                                        .getFirst())
                                        .toHtml()
                                : "")
                        + Leaderboard.html(targets)
                        + targets.stream()
                                .map(each -> (targets.size() == 1
                                                ? Html.element("p", RMAE)
                                                : Html.element("h2", each.zone().orElse(each.target())))
                                        + details(each))
                                .collect(Collectors.joining()));
    }

    private static String details(Evaluation evaluation) {
        TimeTable all = Leaderboard.forecasts(evaluation);
        String target = evaluation.target();
        String best = Leaderboard.ranked(evaluation).getFirst().model();
        LocalDate lastDay = LocalDate.ofInstant(all.timestamps().getLast(), all.timeZone());
        String firstDay = lastDay.minusDays(CLOSE_UP_DAYS - 1).toString();
        boolean several = evaluation.horizons().size() > 1;
        String nearest = several ? ", at horizon " + evaluation.horizons().getFirst() : "";
        List<Chart> charts = new ArrayList<>(List.of(
                ResultCharts.forecasts(evaluation, table -> table.between(firstDay, lastDay.toString()), 1)
                        .title("The last days: " + best + " against what happened"),
                SeriesCharts.forecasts(all.resample("1d"), target).title("Daily means" + nearest),
                SeriesCharts.forecasts(errors(all).resample("1d"), target)
                        .title("Mean absolute error by day" + nearest)));
        if (several) {
            charts.add(ResultCharts.errors(evaluation));
        }
        if (!evaluation.quantileScores().isEmpty()) {
            charts.add(ResultCharts.calibration(evaluation));
        }
        return charts.stream().map(Chart::toHtml).collect(Collectors.joining())
                + Stream.of(evaluation.errorsByPrice(), evaluation.errorsByMonth(), evaluation.errorsByHour())
                        .map(table -> Html.element("p", table.name()) + Html.table(Views.cells(table)))
                        .collect(Collectors.joining());
    }

    private static TimeTable errors(TimeTable forecasts) {
        Series actual = forecasts.series("actual");
        TimeTable errors = forecasts;
        for (String name : forecasts.columns()) {
            Series series = forecasts.series(name);
            errors = errors.with(
                    name,
                    series.mapIndexed(i -> Math.abs(series.value(i) - actual.mean(series.start(i), series.end(i)))));
        }
        return errors.drop("actual");
    }
}
