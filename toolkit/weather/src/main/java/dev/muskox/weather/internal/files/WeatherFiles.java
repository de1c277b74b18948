package dev.muskox.weather.internal.files;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.locate.Locations;
import dev.muskox.arrays.internal.locate.Unpacked;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.internal.files.Globs;
import dev.muskox.weather.internal.grib.GribFile;
import dev.muskox.weather.internal.grib.GribMessage;
import dev.muskox.weather.internal.grid.Geography;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Opens NetCDF, Zarr and GRIB files as one archive, also from folders, patterns and zips. */
public final class WeatherFiles {
    private final Map<String, List<Layer.StoredField>> sources = new LinkedHashMap<>();
    private final List<GribMessage> messages = new ArrayList<>();
    private final Set<String> labels = new LinkedHashSet<>();

    private WeatherFiles() {}

    public static FileArchive open(List<String> locations) {
        var files = new WeatherFiles();
        List<Path> paths = new ArrayList<>();
        for (String location : locations) {
            if (isStoreAddress(location)) {
                files.addGroup(location, ZarrStore.at(location).group());
            } else {
                paths.addAll(expand(UserPaths.of(location)));
            }
        }
        try (var progress = new Progress("Opening weather files", paths.size())) {
            for (Path path : paths) {
                files.add(path);
                progress.advance(1);
            }
        }
        GribLayers.byVariable(files.messages).forEach(files::add);
        if (files.sources.isEmpty()) {
            throw new MuskoxException(
                    Text.list(locations, 3) + " has no variable with a time, a latitude and a longitude.");
        }
        return new FileArchive(
                "weather", files.sources, List.copyOf(files.labels), null, GribLayers.usualDelay(files.messages));
    }

    /** Whether a location is or holds gridded weather, and not tables. */
    public static boolean isGridded(String location) {
        if (isStoreAddress(location)) {
            return true;
        }
        Path path = UserPaths.of(location);
        return (Globs.isPattern(path) ? Globs.matches(path) : List.of(path))
                .stream().flatMap(WeatherFiles::within).findAny().isPresent();
    }

    /** A web server lists no files, so an address there can only be a store's. */
    private static boolean isStoreAddress(String location) {
        return location.strip().matches("(?i)https?://.*|(s3|gs)://[^*?]*\\.(zarr|icechunk)(/[^*?]*)?");
    }

    private static List<Path> expand(Path path) {
        if (!Globs.isPattern(path) && !Files.exists(path)) {
            throw UserPaths.notFound(path);
        }
        List<Path> found = (Globs.isPattern(path) ? Globs.matches(path) : List.of(path))
                .stream().flatMap(WeatherFiles::within).distinct().toList();
        if (found.isEmpty()) {
            throw new MuskoxException(
                    path + (Files.isRegularFile(path) ? " is not" : " has no file that is")
                            + " NetCDF, GRIB or Zarr, plain or in a zip, gz or bz2. For a table of weather, use market(file) or muskox market.");
        }
        return found;
    }

    /** Publishers keep runs in a folder each, beside index files. */
    private static Stream<Path> within(Path path) {
        if (isZarr(path)) {
            return Stream.of(path);
        }
        return Files.isDirectory(path)
                ? Globs.entries(path).stream()
                        .filter(entry -> !Files.isSymbolicLink(entry) || !Files.isDirectory(entry))
                        .sorted()
                        .flatMap(WeatherFiles::within)
                : Stream.of(path)
                        .filter(file ->
                                Files.isRegularFile(file) && !Unpacked.of(file).isEmpty());
    }

    private static boolean isZarr(Path path) {
        return Files.exists(path.resolve(".zgroup"))
                || Files.exists(path.resolve("zarr.json"))
                || (path instanceof RemotePath && Files.isDirectory(path.resolve("snapshots")))
                || (Files.isRegularFile(path) && Locations.isZarrZip(path));
    }

    private void add(Path path) {
        if (isZarr(path)) {
            addGroup(path.toString(), ZarrStore.at(path).group());
            return;
        }
        for (Unpacked.Member member : Unpacked.of(path)) {
            if (member.kind() == Unpacked.Kind.GRIB) {
                messages.addAll(GribFile.messages(member.name(), member.file()));
            } else {
                addGroup(member.name(), ZarrStore.at(member.file()).group());
            }
        }
    }

    private void add(String variable, Layer.StoredField source) {
        sources.computeIfAbsent(variable, _ -> new ArrayList<>()).add(source);
    }

    private void addGroup(String name, ZarrGroup group) {
        boolean fromEcmwf = String.valueOf(group.attributes().get("history")).contains("grib_to_netcdf")
                || "ecmf".equals(group.attributes().get("GRIB_centre"));
        for (String variable : group.arrayNames()) {
            ZarrArray stored = group.array(variable);
            if (stored.shape().length < 2 || stored.type() == DataType.STRING) {
                continue;
            }
            LabelledArray array = ArrayLayers.withDates(group.variable(variable));
            if (Fields.findTimes(array).isPresent() && Geography.hasPlaces(array)) {
                var layers = new ArrayLayers(variable + " in " + name, array, fromEcmwf, boundedLength(group, array));
                add(layers.variable(), layers);
                FileArchive.titles(List.of(array)).forEach(labels::add);
            }
        }
    }

    /** By the CF conventions, a sum's period is in its time's bounds. They count if each ends at its time. */
    private static long boundedLength(ZarrGroup group, LabelledArray array) {
        Coordinate times = Fields.times(array);
        Optional<ZarrArray> axis = group.findArray(times.name());
        Optional<ZarrArray> bounds =
                axis.map(found -> found.attributes().get("bounds")).flatMap(name -> group.findArray(name.toString()));
        if (bounds.isEmpty()
                || times.size() < 2
                || !Arrays.equals(bounds.get().shape(), new long[] {times.size(), 2})) {
            return 0;
        }
        double[] stored = axis.orElseThrow().read().toDoubles();
        double[] edges = bounds.get().read().toDoubles();
        double unit = (times.seconds()[1] - times.seconds()[0]) / (stored[1] - stored[0]);
        return IntStream.range(0, stored.length)
                        .allMatch(i -> edges[2 * i + 1] == stored[i]
                                && Math.abs(edges[2 * i + 1] - edges[2 * i] - (edges[1] - edges[0])) < 1e-6)
                ? Math.round((edges[1] - edges[0]) * unit)
                : 0;
    }
}
