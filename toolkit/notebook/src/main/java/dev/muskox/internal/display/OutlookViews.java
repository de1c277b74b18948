package dev.muskox.internal.display;

import dev.muskox.Outlook;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.results.DayForecast;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.plot.internal.page.Html;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** The coming days' cheapest hours, and the record of earlier forecasts. */
public final class OutlookViews {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("EEE d MMM", Locale.ENGLISH);
    private static final String NO_RECORD =
            "No forecast can be scored yet. Each is kept, and scored when its prices are out.";

    private OutlookViews() {}

    public static String html(Outlook outlook) {
        Table record = outlook.record();
        return Html.element("h2", heading(outlook))
                + Html.table(days(outlook))
                + Html.element("h2", record.name())
                + (record.isEmpty() ? Html.element("p", NO_RECORD) : Html.table(scores(record)))
                + Html.element("h2", "Inputs and notes")
                + Html.paragraphs(outlook.notes());
    }

    public static String text(Outlook outlook) {
        Table record = outlook.record();
        return heading(outlook) + "\n" + Text.table(days(outlook)) + "\n\n"
                + (record.isEmpty() ? NO_RECORD : record.name() + "\n" + Text.table(scores(record))) + "\n";
    }

    private static String heading(Outlook outlook) {
        return "The cheapest hours, in " + outlook.fromToday().timeZone() + " time"
                + (outlook.unit().isEmpty() ? "" : " and " + outlook.unit());
    }

    private static List<List<String>> days(Outlook outlook) {
        TimeTable table = outlook.fromToday();
        Series prices = table.series("forecast");
        var days = new MarketDays(table.timeZone());
        long now = outlook.issuedAt().getEpochSecond();
        List<List<String>> rows = new ArrayList<>(
                List.of(List.of("day", "status", "mean", "cheapest hour", "price", "cheapest 3 hours", "price")));
        for (LocalDate day = days.dayOf(now);
                days.start(day) + TimeText.DAY / 2 < prices.end(prices.size() - 1);
                day = day.plusDays(1)) {
            Series all = prices.between(days.start(day), days.end(day));
            Series left = all.between(now, Long.MAX_VALUE);
            double published = table.series(DayForecast.PUBLISHED)
                    .between(days.start(day), days.end(day))
                    .mean();
            List<String> row = new ArrayList<>(
                    List.of(DAY.format(day), published > 0.9 ? "published" : "forecast", price(all.mean())));
            row.addAll(cheapest(left, TimeText.HOUR, days));
            row.addAll(cheapest(left, 3 * TimeText.HOUR, days));
            rows.add(row);
        }
        return rows;
    }

    private static List<String> cheapest(Series prices, long length, MarketDays days) {
        return IntStream.range(0, prices.size())
                .mapToObj(prices::start)
                .filter(start -> !Double.isNaN(prices.mean(start, start + length)))
                .min(Comparator.comparingDouble(start -> prices.mean(start, start + length)))
                .map(start -> List.of(
                        days.local(start).toLocalTime() + "-"
                                + days.local(start + length).toLocalTime(),
                        price(prices.mean(start, start + length))))
                .orElse(List.of("", ""));
    }

    private static String price(double value) {
        return Text.format("%.1f", value).replace("-0.0", "0.0");
    }

    private static List<List<String>> scores(Table record) {
        return Stream.concat(
                        Stream.of(List.of("days ahead", "days scored", "MAE", "naive MAE", "in the 80% band")),
                        IntStream.range(0, record.rowCount())
                                .mapToObj(record::row)
                                .map(row -> List.of(
                                        Integer.toString(row.getInt("days_ahead")),
                                        Integer.toString(row.getInt("days_scored")),
                                        Text.format("%.2f", row.getDouble("mae")),
                                        Text.format("%.2f", row.getDouble("naive_mae")),
                                        Double.isNaN(row.getDouble("cover_80"))
                                                ? ""
                                                : Text.format("%.0f%%", 100 * row.getDouble("cover_80")))))
                .toList();
    }
}
