package dev.muskox.weather.internal.archives;

import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.weather.internal.grid.Axes;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** ERA5 in the layout of Google's ARCO store: an hourly axis that is longer than the data, and a variable for each long name. */
public final class Era5Archive implements Archive {
    /** The first, preliminary fields come about this long after their time. */
    private static final long DELAY = 5 * TimeText.DAY;

    private static final int SHORTEST_SPAN = 3;
    private static final Pattern ON_LEVEL = Pattern.compile("([uvztqw])(\\d{1,4})");
    private static final Map<String, String> LEVELS = Map.of(
            "u",
            "u_component_of_wind",
            "v",
            "v_component_of_wind",
            "z",
            "geopotential",
            "t",
            "temperature",
            "q",
            "specific_humidity",
            "w",
            "vertical_velocity");
    private static final Map<String, String> SURFACE = new TreeMap<>(Stream.of(
                    "u10m 10m_u_component_of_wind",
                    "v10m 10m_v_component_of_wind",
                    "u100m 100m_u_component_of_wind",
                    "v100m 100m_v_component_of_wind",
                    "t2m 2m_temperature",
                    "d2m 2m_dewpoint_temperature",
                    "sp surface_pressure",
                    "msl mean_sea_level_pressure",
                    "tcwv total_column_water_vapour",
                    "tcc total_cloud_cover",
                    "skt skin_temperature",
                    "sst sea_surface_temperature",
                    "lsm land_sea_mask",
                    "z geopotential_at_surface",
                    "tp total_precipitation",
                    "tp06 total_precipitation",
                    "ssrd surface_solar_radiation_downwards",
                    "ssrd06 surface_solar_radiation_downwards",
                    "strd surface_thermal_radiation_downwards")
            .map(pair -> pair.split(" ", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    /** From what is summed over the hour before to W/m2 and mm/h. */
    private static final Map<String, Double> FLUXES = Map.of("ssrd", 1 / 3600.0, "strd", 1 / 3600.0, "tp", 1000.0);

    /** {@code level} is -1 at the surface. */
    private record Stored(ZarrArray array, int level) {}

    public final ZarrStore store;
    /** The first and the last hour that has data. */
    final long first;

    final long last;
    private final ZarrGroup group;
    private final Points points;
    private final long axisStart;
    private final long lastFinal;
    private final Map<String, Optional<Stored>> opened = new ConcurrentHashMap<>();

    public Era5Archive(ZarrStore store) {
        this.store = store;
        group = store.group();
        ZarrArray times = group.array("time");
        long length = times.shape()[0];
        List<Optional<Instant>> read = new ArrayList<>();
        points = Axes.points(group, () -> read.addAll(times.readTimes(Slice.at(0, length - 1))));
        long[] ends = read.stream()
                .flatMap(Optional::stream)
                .mapToLong(Instant::getEpochSecond)
                .toArray();
        if (ends.length != 2 || ends[1] - ends[0] != (length - 1) * TimeText.HOUR) {
            throw new MuskoxException(store.location()
                    + " does not have ERA5's hourly times. For other stores, use griddedWeather(variable(...)).");
        }
        axisStart = ends[0];
        first = Math.max(axisStart, day("valid_time_start").orElse(axisStart));
        lastFinal = Math.min(
                ends[1],
                day("valid_time_stop").map(day -> day + 23 * TimeText.HOUR).orElse(ends[1]));
        last = Math.clamp(
                day("valid_time_stop_era5t")
                        .map(day -> day + 23 * TimeText.HOUR)
                        .orElse(lastFinal),
                lastFinal,
                ends[1]);
    }

    private Optional<Long> day(String attribute) {
        return Optional.ofNullable(group.attributes().get(attribute))
                .map(text -> TimeText.instant(String.valueOf(text)).getEpochSecond());
    }

    @Override
    public String name() {
        return "era5";
    }

    Optional<String> title() {
        return group.attributes().get("title") instanceof String title
                ? Optional.of(Text.printable(title))
                : Optional.empty();
    }

    @Override
    public List<String> labels() {
        return List.of(
                title().orElse("ERA5, by the Copernicus Climate Change Service"),
                "ERA5 is a reanalysis: it was not known at gate closure");
    }

    @Override
    public Points points() {
        return points;
    }

    @Override
    public List<String> variables() {
        return Stream.concat(
                        SURFACE.keySet().stream(),
                        LEVELS.keySet().stream().sorted().map(letter -> letter + 500))
                .filter(this::has)
                .toList();
    }

    @Override
    public boolean has(String variable) {
        return opened.computeIfAbsent(variable, this::open).isPresent();
    }

    private Optional<Stored> open(String variable) {
        Matcher onLevel = ON_LEVEL.matcher(variable);
        String name = onLevel.matches()
                ? Objects.requireNonNull(LEVELS.get(onLevel.group(1)))
                : SURFACE.getOrDefault(variable, variable);
        Optional<ZarrArray> array = name.matches("\\w+") ? group.findArray(name) : Optional.empty();
        if (array.isEmpty() || !onLevel.matches()) {
            return array.filter(found -> found.shape().length == 2 || found.shape().length == 3)
                    .map(found -> new Stored(found, -1));
        }
        List<Long> levels =
                LongStream.of(group.array("level").read().toLongs()).boxed().toList();
        int level = levels.indexOf(Long.valueOf(onLevel.group(2)));
        if (level < 0) {
            throw new MuskoxException("ERA5 has no level of " + onLevel.group(2) + " hPa. It has "
                    + Text.list(levels, 40) + ". Heights end in m, as in u100m.");
        }
        return Optional.of(new Stored(array.get(), level));
    }

    private Stored stored(String variable) {
        return opened.computeIfAbsent(variable, this::open)
                .orElseThrow(() -> Suggestions.unknown("variable in era5 named", variable, variables()));
    }

    public void requireValid(long firstHour, long lastHour) {
        if (firstHour < first || lastHour > last) {
            throw new MuskoxException(
                    "ERA5 has data from " + Instant.ofEpochSecond(first) + " to " + Instant.ofEpochSecond(last)
                            + ", so not at " + Instant.ofEpochSecond(firstHour < first ? firstHour : lastHour)
                            + ". For recent and coming days, use gfs().");
        }
    }

    @Override
    public List<Span> spans(long from, long until, ZoneId zone) {
        Archive.requireDays(from);
        long start = Math.floorDiv(from, TimeText.HOUR) * TimeText.HOUR;
        // The store's days are UTC's, and a delivery day may start a little before the first.
        start = start < first && until > first && first - start < TimeText.DAY ? first : start;
        requireValid(start, until - TimeText.HOUR);
        long length = TimeText.HOUR
                * Math.max(
                        SHORTEST_SPAN,
                        opened.values().stream()
                                .flatMap(Optional::stream)
                                .filter(each -> each.array().shape().length > 2)
                                .mapToInt(each -> each.array().chunkShape()[0])
                                .max()
                                .orElse(1));
        List<Span> spans = new ArrayList<>();
        for (long end; start < until; start = end) {
            end = Math.min(
                    Math.ceilDiv(until, TimeText.HOUR) * TimeText.HOUR, start + length - (start - axisStart) % length);
            spans.add(new Span(
                    LongStream.rangeClosed(start / TimeText.HOUR, end / TimeText.HOUR)
                            .map(hour -> hour * TimeText.HOUR)
                            .toArray(),
                    0,
                    null));
        }
        return spans;
    }

    @Override
    public float[] read(Span span, String variable, Cells cells) {
        Double flux = FLUXES.get(variable);
        return Cells.convert(
                stored(variable, span.edges()[0] + (flux == null ? 0 : TimeText.HOUR), span.size(), cells),
                flux == null ? 1 : flux,
                0);
    }

    /** In ERA5's own units. Names that end in 06 sum the six hours up to each time. */
    public float[] stored(String variable, long from, int hours, Cells cells) {
        if (!variable.endsWith("06") || !SURFACE.containsKey(variable)) {
            return hours(stored(variable), from, hours, cells);
        }
        float[] single = hours(stored(variable), from - 5 * TimeText.HOUR, hours + 5, cells);
        float[] sums = new float[hours * cells.size()];
        for (int i = 0; i < 6 * sums.length; i++) {
            sums[i % sums.length] += single[i % sums.length + i / sums.length * cells.size()];
        }
        return sums;
    }

    /** NaN outside the valid range. */
    private float[] hours(Stored stored, long from, int hours, Cells cells) {
        float[] values = new float[Math.multiplyExact(hours, cells.size())];
        if (stored.array().shape().length == 2) {
            float[] fixed = cells.read(stored.array(), 1);
            IntStream.range(0, hours)
                    .forEach(hour -> System.arraycopy(fixed, 0, values, hour * fixed.length, fixed.length));
            return values;
        }
        int skipped = Math.clamp((first - from) / TimeText.HOUR, 0, hours);
        int count = Math.clamp((last - from) / TimeText.HOUR + 1 - skipped, 0, hours - skipped);
        long index = (from - axisStart) / TimeText.HOUR + skipped;
        Slice times = Slice.range(index, index + count);
        float[] found = count == 0
                ? new float[0]
                : stored.level() < 0
                        ? cells.read(stored.array(), count, times)
                        : cells.read(stored.array(), count, times, Slice.at(stored.level()));
        Arrays.fill(values, Float.NaN);
        System.arraycopy(found, 0, values, skipped * cells.size(), found.length);
        return values;
    }

    @Override
    public long issuedAt(Span span, int period) {
        return span.edges()[period] + DELAY;
    }

    @Override
    public int concurrency(String variable, Cells cells) {
        ZarrArray array = stored(variable).array();
        return OpenArray.of(array)
                .concurrency(cells.slices(Collections.nCopies(array.shape().length - 2, Slice.at(0))
                        .toArray(Slice[]::new)));
    }

    @Override
    public long downloaded() {
        return Wrappers.unwrap(group).downloaded();
    }

    /** Preliminary fields are replaced later. */
    @Override
    public Optional<String> cacheKey(Span span) {
        Store files = Wrappers.unwrap(group);
        return files.connections() == 1
                ? Optional.empty()
                : Optional.of(
                        files.identity() + (span.edges()[span.size()] > lastFinal ? " preliminary " + lastFinal : ""));
    }

    @Override
    public String toString() {
        return Text.format(
                "ERA5 on %d x %d points, hourly from %s to %s",
                points.latitudes().length,
                points.longitudes().length,
                Instant.ofEpochSecond(first),
                Instant.ofEpochSecond(last));
    }
}
