package dev.muskox.weather.internal.archives;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.time.MarketDays;
import dev.muskox.weather.internal.grid.Axes;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** GFS in dynamical.org's layout: (init_time, lead_time, latitude, longitude), in shards. A span is the delivery days of one run, by the hour. */
public final class GfsArchive implements Archive {
    private static final int RESET_HOURS = 6;
    private static final long OLDEST_FALLBACK = 2 * TimeText.DAY;
    private static final Pattern WIND = Pattern.compile("([uv])(\\d{2,3}m)");
    private static final Pattern RUNNING_MEAN = Pattern.compile("downward_.*|total_cloud_cover.*|categorical_.*");
    private static final String RAIN = "precipitation_surface";
    private static final Map<String, String> NAMES = new TreeMap<>(Map.of(
            "t2m",
            "temperature_2m",
            "sp",
            "pressure_surface",
            "msl",
            "pressure_reduced_to_mean_sea_level",
            "tcc",
            "total_cloud_cover_atmosphere",
            "r2m",
            "relative_humidity_2m",
            "tcwv",
            "precipitable_water_atmosphere",
            "tp",
            RAIN,
            "ssrd",
            "downward_short_wave_radiation_flux_surface",
            "strd",
            "downward_long_wave_radiation_flux_surface"));

    private final ZarrGroup group;
    private final Points points;
    private final NavigableMap<Long, Integer> runs;
    private final NavigableMap<Long, Integer> leads;
    private final long delay;
    private final int horizon;

    public GfsArchive(ZarrGroup group, Duration delay, int horizon) {
        this.horizon = horizon;
        this.group = group;
        this.delay = delay.toSeconds();
        ZarrArray lead = group.array("lead_time");
        List<Optional<Instant>> starts = new ArrayList<>();
        List<Long> stored = new ArrayList<>();
        points = Axes.points(
                group,
                () -> starts.addAll(group.array("init_time").readTimes()),
                () -> LongStream.of(lead.read().toLongs()).forEach(stored::add));
        runs = new TreeMap<>();
        IntStream.range(0, starts.size())
                .forEach(i -> starts.get(i).ifPresent(start -> runs.put(start.getEpochSecond(), i)));
        String unit = String.valueOf(lead.attributes().get("units"));
        if (!unit.matches("seconds|hours") || runs.isEmpty()) {
            throw new MuskoxException(
                    "This is not GFS in dynamical.org's layout: it needs runs in init_time, and a lead_time in seconds or hours.");
        }

        leads = new TreeMap<>();
        IntStream.range(0, stored.size())
                .forEach(i -> leads.put(stored.get(i) * (unit.equals("hours") ? TimeText.HOUR : 1), i));
    }

    public GfsArchive arrivingAfter(Duration other) {
        return new GfsArchive(group, other, horizon);
    }

    public GfsArchive reaching(int days) {
        return new GfsArchive(group, Duration.ofSeconds(delay), days);
    }

    @Override
    public String name() {
        return "gfs";
    }

    @Override
    public List<String> labels() {
        return List.of(
                group.attributes().get("title") instanceof String title
                        ? Text.printable(title)
                        : "NOAA GFS, processed by dynamical.org (CC BY 4.0)");
    }

    @Override
    public Points points() {
        return points;
    }

    @Override
    public List<String> variables() {
        return Stream.concat(
                        NAMES.keySet().stream(),
                        Stream.of("10m", "80m", "100m").flatMap(height -> Stream.of("u" + height, "v" + height)))
                .filter(this::has)
                .toList();
    }

    private static String storedName(String variable) {
        return WIND.matcher(variable).matches()
                ? WIND.matcher(variable).replaceFirst("wind_$1_$2")
                : NAMES.getOrDefault(variable, variable);
    }

    @Override
    public boolean has(String variable) {
        return variable.matches("\\w+")
                && group.findArray(storedName(variable))
                        .filter(array -> array.shape().length == 4)
                        .isPresent();
    }

    @Override
    public List<Span> spans(long from, long until, ZoneId zone) {
        Archive.requireDays(from);
        var days = new MarketDays(zone);
        List<Span> spans = new ArrayList<>();
        List<LocalDate> without = new ArrayList<>();
        for (LocalDate day : days.dayOf(from).datesUntil(days.dayOf(until)).toList()) {
            long start = Math.floorDiv(days.start(day), TimeText.HOUR) * TimeText.HOUR;
            long latest = MarketRules.onClock(zone).gateClosure(day) - delay;
            Span span = null;
            for (long run :
                    runs.subMap(latest - OLDEST_FALLBACK, true, latest, false).keySet()) {
                long end = Math.min(days.end(day.plusDays(horizon - 1L)), run + leads.lastKey());
                span = start - run >= leads.firstKey() && end > days.end(day) - TimeText.HOUR
                        ? new Span(
                                LongStream.iterate(start, time -> time <= end, time -> time + TimeText.HOUR)
                                        .toArray(),
                                run,
                                span)
                        : span;
            }
            Optional.ofNullable(span).ifPresentOrElse(spans::add, () -> without.add(day));
        }
        if (!without.isEmpty()) {
            String problem = "GFS has no run that had arrived by the gate closure of " + Text.list(without, 3)
                    + ". Its runs start from " + Instant.ofEpochSecond(runs.firstKey()) + " to "
                    + Instant.ofEpochSecond(runs.lastKey()) + ".";
            if (spans.isEmpty()) {
                throw new MuskoxException(problem);
            }
            Warnings.warn(problem);
        }
        return spans;
    }

    @Override
    public float[] read(Span span, String variable, Cells cells) {
        String name = storedName(variable);
        ZarrArray array = group.array(name);
        int size = cells.size();
        long[] stored = leads
                .subMap(
                        Objects.requireNonNull(leads.floorKey(span.edges()[0] - span.run())), true,
                        Objects.requireNonNull(leads.ceilingKey(span.edges()[span.size()] - span.run())), true)
                .keySet()
                .stream()
                .mapToLong(lead -> lead)
                .toArray();
        float[] atLeads = cells.read(
                array,
                stored.length,
                Slice.at(Objects.requireNonNull(runs.get(span.run()))),
                Slice.at(LongStream.of(stored)
                        .mapToInt(lead -> Objects.requireNonNull(leads.get(lead)))
                        .toArray()));
        float[] values = new float[span.size() * size];
        boolean isRunningMean = RUNNING_MEAN.matcher(name).matches();
        double most = name.startsWith("downward") ? Double.MAX_VALUE : name.startsWith("total") ? 100 : 1;
        for (int period = 0, step = 0; period < span.size(); period++) {
            // After 120 hours, a step of the store holds three periods.
            long lead = span.edges()[period] - span.run();
            step += stored[step + 1] <= lead ? 1 : 0;
            double length = (double) (stored[step + 1] - stored[step]) / TimeText.HOUR;
            double share = (double) (lead - stored[step]) / TimeText.HOUR / length;
            // The mean at a step's end covers the hours since the last reset, and that at its start these fewer.
            long earlier = stored[step] / TimeText.HOUR % RESET_HOURS;
            for (int cell = 0; cell < size; cell++) {
                double before = atLeads[step * size + cell];
                double after = atLeads[(step + 1) * size + cell];
                values[period * size + cell] = (float)
                        (isRunningMean
                                ? Math.clamp(
                                        (((double) earlier + length) * after
                                                        - (earlier == 0 ? 0 : (double) earlier * before))
                                                / length,
                                        0,
                                        most)
                                : name.equals(RAIN) ? after : share == 0 ? before : before + share * (after - before));
            }
        }
        boolean celsius = String.valueOf(array.attributes().get("units")).matches("(?i).*celsius|°?C");
        return Cells.convert(
                values,
                variable.equals("tcc") ? 0.01 : variable.equals("tp") ? 3600 : 1,
                celsius && NAMES.containsKey(variable) ? 273.15 : 0);
    }

    @Override
    public long issuedAt(Span span, int period) {
        return span.run() + delay;
    }

    @Override
    public int concurrency(String variable, Cells cells) {
        return OpenArray.of(group.array(storedName(variable))).concurrency();
    }

    @Override
    public long downloaded() {
        return Wrappers.unwrap(group).downloaded();
    }

    @Override
    public Optional<String> cacheKey(Span span) {
        return Optional.of(Wrappers.unwrap(group))
                .filter(files -> files.connections() > 1)
                .map(Store::identity);
    }

    @Override
    public String toString() {
        return Text.format(
                "GFS on %d x %d points, with %s from %s to %s",
                points.latitudes().length,
                points.longitudes().length,
                Text.count(runs.size(), "run"),
                Instant.ofEpochSecond(runs.firstKey()),
                Instant.ofEpochSecond(runs.lastKey()));
    }
}
