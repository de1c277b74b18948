package dev.muskox.market.internal.fetch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.internal.layout.OpenMeteoLayout;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Open-Meteo's Previous Runs API. For each hour it has the newest forecast, and under {@code _previous_dayN} the newest
 * one whose run began at least N days before that hour.
 */
public final class OpenMeteoService {
    /** Degrees north and east. */
    public record Point(double latitude, double longitude) {}

    private static final int WINDOW_DAYS = 182;
    private static final int OLDEST_RUN = 2;
    /** The service gives no time of issue. Global models publish some hours after their run begins; this errs late. */
    private static final long PUBLISHED_WITHIN = 8 * TimeText.HOUR;

    private final Downloader downloader;
    private final List<Point> points;
    private final List<String> variables;

    public OpenMeteoService(Connection connection, List<Point> points, List<String> variables) {
        this.points = points;
        this.variables = variables;
        downloader = new OpenMeteoHost("previous-runs").downloader(connection);
    }

    /** The values of a row go point by point, and within a point variable by variable. */
    public List<IssuedTable.Row> fetch(Window days) {
        List<IssuedTable.Row> rows = new ArrayList<>();
        List<Window> windows = days.pieces(WINDOW_DAYS);
        try (var progress = new Progress("Fetching from Open-Meteo", (long) windows.size() * points.size())) {
            for (Window window : windows) {
                List<JsonNode> replies = new ArrayList<>();
                for (Point point : points) {
                    replies.add(download(point, window));
                    progress.advance(1);
                }
                rows.addAll(rows(replies, window));
            }
        }
        downloader.sayRemarks();
        return rows;
    }

    private JsonNode download(Point point, Window window) {
        String hourly = IntStream.rangeClosed(0, OLDEST_RUN)
                .boxed()
                .flatMap(age -> variables.stream().map(variable -> key(variable, age)))
                .collect(Collectors.joining(","));
        String query = Downloader.query(
                "latitude",
                Text.format("%.4f", point.latitude()),
                "longitude",
                Text.format("%.4f", point.longitude()),
                "hourly",
                hourly,
                "start_date",
                utcDay(window.start()),
                "end_date",
                utcDay(window.end()),
                "timeformat",
                "unixtime",
                "wind_speed_unit",
                "ms");
        return downloader
                .get(
                        "?" + query,
                        Expiry.ofPeriodUntil(
                                window.end(),
                                found -> found.valueStream()
                                        .flatMap(JsonNode::valueStream)
                                        .noneMatch(JsonNode::isNull)),
                        reply -> downloader
                                .json(reply)
                                .map(root -> root.path("hourly"))
                                .filter(found -> !found.path("time").isEmpty()))
                .orElse(MissingNode.getInstance());
    }

    private List<IssuedTable.Row> rows(List<JsonNode> replies, Window window) {
        long now = downloader.now();
        List<IssuedTable.Row> rows = new ArrayList<>();
        for (long valid = window.start(); valid < window.end(); valid += TimeText.HOUR) {
            // For a past hour the newest forecast is close to a measurement, and would flatter a backtest.
            for (int age = valid > now ? 0 : 1; age <= OLDEST_RUN; age++) {
                float[] values = new float[replies.size() * variables.size()];
                long latest = valid;
                for (int i = 0; i < values.length; i++) {
                    String variable = variables.get(i % variables.size());
                    long time = valid + (OpenMeteoLayout.looksBack(variable) ? TimeText.HOUR : 0);
                    values[i] = value(replies.get(i / variables.size()), key(variable, age), time);
                    latest = Math.max(latest, time);
                }
                if (IntStream.range(0, values.length).anyMatch(i -> !Float.isNaN(values[i]))) {
                    rows.add(new IssuedTable.Row(
                            valid, Math.min(now, latest - age * TimeText.DAY + PUBLISHED_WITHIN), values));
                }
            }
        }
        return rows;
    }

    private static float value(JsonNode hourly, String key, long time) {
        int index = (int) Math.floorDiv(time - hourly.path("time").path(0).asLong(), TimeText.HOUR);
        JsonNode value = hourly.path(key).path(index);
        return value.isNumber() && hourly.path("time").path(index).asLong() == time ? value.floatValue() : Float.NaN;
    }

    private static String key(String variable, int age) {
        return age == 0 ? variable : variable + "_previous_day" + age;
    }

    private static String utcDay(long time) {
        return LocalDate.ofEpochDay(Math.floorDiv(time, TimeText.DAY)).toString();
    }
}
