package dev.muskox.market.sources;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.fetch.Connection;
import dev.muskox.market.internal.fetch.OpenMeteoService;
import dev.muskox.market.internal.fetch.Window;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.time.Gaps;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Weather forecasts at chosen points from Open-Meteo, which needs no token for non-commercial use: archived ones for the past, from 2024 on,
 * and live ones for the days ahead.
 *
 * {@snippet :
 * IssuedTable weather = openMeteo().at("hamburg", 53.6, 10.0).at("munich", 48.1, 11.6).fetch("2024-06-01", "2024-12-31");
 * }
 */
public final class OpenMeteo {
    private final Map<String, OpenMeteoService.Point> points;
    private final List<String> variables;
    private final Connection connection;

    private OpenMeteo(Map<String, OpenMeteoService.Point> points, List<String> variables, Connection connection) {
        this.points = points;
        this.variables = variables;
        this.connection = connection;
    }

    /** Temperature, wind speed at 100 m and global radiation, at no point yet. */
    public static OpenMeteo defaults() {
        return new OpenMeteo(
                Map.of(), List.of("temperature_2m", "wind_speed_100m", "shortwave_radiation"), Connection.DEFAULT);
    }

    /** Adds a point, in degrees north and east. Its columns start with the name. */
    public OpenMeteo at(String name, double latitude, double longitude) {
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
            throw new MuskoxException(latitude + ", " + longitude
                    + " is not a point. Give a latitude from -90 to 90, then a longitude from -180 to 180.");
        }
        Map<String, OpenMeteoService.Point> more = new LinkedHashMap<>(points);
        if (more.put(Names.ofColumn(name), new OpenMeteoService.Point(latitude, longitude)) != null) {
            throw new MuskoxException("There is a point named " + Text.quote(name) + " already.");
        }
        return new OpenMeteo(more, variables, connection);
    }

    /** Open-Meteo's names for hourly variables, such as cloud_cover. Wind speeds are in m/s. */
    public OpenMeteo variables(String... names) {
        if (names.length == 0 || !Stream.of(names).allMatch(name -> name.matches("\\w+"))) {
            throw new MuskoxException("Name each variable as Open-Meteo does, such as temperature_2m.");
        }
        return new OpenMeteo(points, Stream.of(names).distinct().toList(), connection);
    }

    /** Another address for the service, such as your own instance's. */
    public OpenMeteo endpoint(String url) {
        return with(connection.withBaseUrl(url));
    }

    /** A customer's key, in place of the one in OPEN_METEO_API_KEY. Keep it out of notebooks that you share. */
    public OpenMeteo token(String key) {
        return with(connection.withToken(key));
    }

    /** Asks again for everything, in place of any cached reply. */
    public OpenMeteo refresh() {
        return with(connection.refreshing());
    }

    OpenMeteo with(Connection changed) {
        return new OpenMeteo(points, variables, changed);
    }

    /** Downloads the forecasts that are valid on these Central European days, both included. */
    public IssuedTable fetch(String from, String to) {
        if (points.isEmpty()) {
            throw new MuskoxException("Choose at least one point, such as at(\"hamburg\", 53.6, 10.0).");
        }
        Window days = Window.ofDays(from, to);
        List<String> columns = points.keySet().stream()
                .flatMap(point -> variables.stream().map(variable -> point + "_" + variable))
                .toList();
        List<IssuedTable.Row> rows =
                new OpenMeteoService(connection, List.copyOf(points.values()), variables).fetch(days);
        if (rows.isEmpty()) {
            throw new MuskoxException("Open-Meteo has no forecasts from " + from + " to " + to
                    + ". Its archive of earlier runs starts in 2024.");
        }
        IssuedTable table = IssuedTable.of("weather", columns, rows);
        TimeTable values = table.shortestLead();
        List<String> patchy = values.columns().stream()
                .filter(column -> !Gaps.of(values.series(column), days.start(), days.end())
                        .isEmpty())
                .toList();
        if (!patchy.isEmpty()) {
            Warnings.warn("Open-Meteo has gaps in " + Text.list(patchy, 6) + ".");
        }
        return table;
    }

    @Override
    public String toString() {
        return "Open-Meteo at " + Text.list(points.keySet(), 12) + ": " + Text.list(variables, 12);
    }
}
