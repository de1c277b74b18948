package dev.muskox.market.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.internal.layout.OpenMeteoLayout;
import dev.muskox.market.internal.names.ZoneSite;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** ECMWF's run of 00 UTC on each day, from Open-Meteo's Single Runs API. Training and forecasts so see one model at the same leads. */
public final class OpenMeteoRuns {
    public static final LocalDate FIRST_RUN = LocalDate.of(2024, 3, 14);
    /** From a run's start until it can be fetched. */
    public static final long DELAY = 7 * TimeText.HOUR;

    private static final List<String> VARIABLES = List.of("wind_speed_100m", "shortwave_radiation", "temperature_2m");
    /** A week's forecast needs eight days and an hour; the rest serve while the next runs are late. */
    private static final int DAYS = 10;

    private static final int NEEDED_HOURS = 8 * 24;
    /** So many runs absent in a row are taken for the archive's beginning. */
    private static final int LONGEST_HOLE = 14;

    /** Each is by site and by hour from the run's start: wind at 100 m in m/s, global radiation in W/m² and temperature in °C. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Run(long start, double[][] wind, double[][] radiation, double[][] temperature) {
        boolean isComplete() {
            return Stream.of(wind, radiation, temperature)
                    .flatMap(Stream::of)
                    .allMatch(hours -> hours.length >= NEEDED_HOURS
                            && DoubleStream.of(hours).limit(NEEDED_HOURS).noneMatch(Double::isNaN));
        }
    }

    private final Downloader downloader;
    private final List<ZoneSite> sites;
    private final int days;

    public OpenMeteoRuns(Connection connection, List<ZoneSite> sites, int horizon) {
        downloader = new OpenMeteoHost("single-runs").downloader(connection);
        this.sites = sites;
        days = horizon + 2 <= DAYS ? DAYS : 15;
    }

    /**
     * The runs of these days that there are, newest first.
     *
     * @param onFault hears of the first fault. If it returns, only cached runs follow.
     */
    public List<Run> fetch(LocalDate first, LocalDate last, Consumer<MuskoxException> onFault) {
        LocalDate from = Collections.max(List.of(first, FIRST_RUN));
        List<LocalDate> dates = from.isAfter(last)
                ? List.of()
                : from.datesUntil(last.plusDays(1)).toList().reversed();
        List<Run> runs = new ArrayList<>();
        int absent = 0;
        try (var progress = new Progress("Fetching weather runs from Open-Meteo", dates.size())) {
            for (LocalDate day : dates) {
                Function<WebClient.Reply, Optional<Run>> parse = reply -> parse(reply, day);
                Optional<Run> run = Optional.empty();
                try {
                    run = absent < LONGEST_HOLE ? downloader.get(query(day), OpenMeteoRuns::expiry, parse) : run;
                } catch (MuskoxException e) {
                    Cancellation.check();
                    onFault.accept(e);
                    absent = LONGEST_HOLE;
                }
                absent = absent >= LONGEST_HOLE ? absent : run.isPresent() ? 0 : absent + 1;
                run.or(() -> downloader.cached(query(day), (_, _) -> Long.MAX_VALUE, parse))
                        .ifPresent(runs::add);
                progress.advance(1);
            }
        }
        downloader.sayRemarks();
        return runs;
    }

    /** A whole run never changes. One with gaps is asked for again, ever less often. */
    private static long expiry(Run run, long fetchedAt) {
        return run.isComplete()
                ? Long.MAX_VALUE
                : fetchedAt + Math.clamp(fetchedAt - run.start() - TimeText.DAY, 1, 30 * TimeText.DAY);
    }

    private String query(LocalDate day) {
        Function<ToDoubleFunction<ZoneSite>, String> each = degrees -> sites.stream()
                .map(site -> Text.format("%.2f", degrees.applyAsDouble(site)))
                .collect(Collectors.joining(","));
        return "?"
                + Downloader.query(
                        "latitude",
                        each.apply(ZoneSite::latitude),
                        "longitude",
                        each.apply(ZoneSite::longitude),
                        "models",
                        "ecmwf_ifs",
                        "run",
                        day + "T00:00")
                + "&hourly=" + String.join(",", VARIABLES) + "&forecast_days=" + days
                + "&wind_speed_unit=ms&cell_selection=nearest";
    }

    private Optional<Run> parse(WebClient.Reply reply, LocalDate day) {
        String start = new String(reply.body(), 0, Math.min(300, reply.body().length), UTF_8);
        if (start.contains("run is not available") || start.contains("modelRunUnavailable")) {
            return Optional.empty();
        }
        long run = day.toEpochDay() * TimeText.DAY;
        return downloader
                .json(reply)
                .map(root -> {
                    List<JsonNode> points = root.isArray() ? root.valueStream().toList() : List.of(root);
                    if (points.size() != sites.size()) {
                        throw new MuskoxException("Open-Meteo sent " + Text.count(points.size(), "point") + " for "
                                + sites.size() + " in its run of " + day + ".");
                    }
                    List<double[][]> values = VARIABLES.stream()
                            .map(variable -> points.stream()
                                    .map(point -> hours(point, variable, run))
                                    .toArray(double[][]::new))
                            .toList();
                    return new Run(run, values.get(0), values.get(1), values.get(2));
                })
                .filter(found -> DoubleStream.of(found.temperature()[0]).anyMatch(Double::isFinite));
    }

    private double[] hours(JsonNode point, String variable, long run) {
        JsonNode times = point.path("hourly").path("time");
        JsonNode given = point.path("hourly").path(variable);
        String unit = point.path("hourly_units").path(variable).asText("");
        long first = time(point, times.path(0));
        if (times.isEmpty()
                || time(point, times.path(times.size() - 1)) != first + (times.size() - 1) * TimeText.HOUR
                || !unit.matches("|m/s|km/h|W/m.{1,2}|.{1,2}C")) {
            throw new MuskoxException(
                    "Open-Meteo's reply does not hold " + variable + " by the hour, in a known unit.");
        }
        int offset = (int) ((run - first) / TimeText.HOUR) + (OpenMeteoLayout.looksBack(variable) ? 1 : 0);
        double scale = unit.equals("km/h") ? 1 / 3.6 : 1;
        return IntStream.range(0, 24 * days - 1)
                .mapToObj(hour -> given.path(hour + offset))
                .mapToDouble(value -> value.isNumber() ? scale * value.asDouble() : Double.NaN)
                .toArray();
    }

    private static long time(JsonNode point, JsonNode stamp) {
        try {
            return stamp.isTextual()
                    ? LocalDateTime.parse(stamp.asText()).toEpochSecond(ZoneOffset.UTC)
                            - point.path("utc_offset_seconds").asLong()
                    : stamp.asLong();
        } catch (DateTimeParseException e) {
            throw new MuskoxException("Open-Meteo's reply has " + Text.quote(stamp.asText()) + " for a time.", e);
        }
    }
}
