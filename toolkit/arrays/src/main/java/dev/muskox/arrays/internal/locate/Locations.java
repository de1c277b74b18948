package dev.muskox.arrays.internal.locate;

import dev.muskox.arrays.internal.bucket.Bucket;
import dev.muskox.arrays.internal.netcdf.ClassicNetcdf;
import dev.muskox.arrays.internal.netcdf.Hdf5Netcdf;
import dev.muskox.arrays.internal.store.FolderStore;
import dev.muskox.arrays.internal.store.HttpStore;
import dev.muskox.arrays.internal.store.RemoteOptions;
import dev.muskox.arrays.internal.store.S3Store;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.store.ZipStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.WebClient;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the store for a location as a user writes it. */
public final class Locations {
    /** A store, and the path of a group or an array within it. */
    public record Found(Store store, String path) {}

    private static final Pattern ADDRESS = Pattern.compile("(\\w{2,})://([^/]*)/?(.*?)/*");

    /** A key that names a single file, and what follows within it. Other keys are not looked up, which saves a request. */
    private static final Pattern FILE =
            Pattern.compile("(?i)(.*?\\.(?:nc4?|cdf|netcdf|h5|hdf5|zip|gri?b2?))(?:/(.*))?");

    private Locations() {}

    public static Found find(String location, RemoteOptions options, boolean mustExist) {
        Matcher address = ADDRESS.matcher(UserPaths.asAddress(location));
        String scheme = address.matches() ? Text.lower(address.group(1)) : "";
        return switch (scheme) {
            case "http", "https" ->
                new Found(new HttpStore(WebClient.address(address.group(), "The store's location"), options), "");
            case "s3", "gs" -> inBucket(S3Store.of(scheme, address.group(2), "", options), address.group(3), mustExist);
            case "", "file", "r2" -> local(UserPaths.of(location), mustExist);
            default ->
                throw new MuskoxException(
                        "Stores at " + scheme + ":// are not supported. Use a path, http(s)://, s3:// or gs://.");
        };
    }

    private static Found inBucket(S3Store bucket, String key, boolean mustExist) {
        Matcher parts = FILE.matcher(key);
        Path file = mustExist && parts.matches() ? new Bucket(bucket).path(parts.group(1)) : null;
        return file != null && Files.isRegularFile(file)
                ? new Found(openFile(UserPaths.onDisk(file)), Objects.requireNonNullElse(parts.group(2), ""))
                : new Found(bucket.at(key), "");
    }

    private static Found local(Path path, boolean mustExist) {
        for (Path file = path; file != null; file = file.getParent()) {
            if (Files.isRegularFile(file)) {
                return new Found(openFile(file), file.relativize(path).toString());
            }
            if (mustExist
                    && Files.isDirectory(file.resolve("snapshots"))
                    && (Files.isRegularFile(file.resolve("repo"))
                            || Files.isDirectory(file.resolve("refs/branch.main")))) {
                return new Found(new FolderStore(file), file.relativize(path).toString());
            }
        }
        if (mustExist && !Files.exists(path)) {
            throw UserPaths.notFound(path);
        }
        // An array that is opened by its own path still gets its store's consolidated metadata.
        Path root = path.normalize();
        for (Path parent = root.getParent();
                mustExist
                        && parent != null
                        && (Files.exists(parent.resolve(".zgroup")) || Files.exists(parent.resolve("zarr.json")));
                parent = parent.getParent()) {
            root = parent;
        }
        return new Found(
                new FolderStore(root.toString().isEmpty() ? path : root),
                root.relativize(path.normalize()).toString());
    }

    /** Where a variable is: in a zip of several NetCDF files, as the Copernicus store delivers, the one that has it. */
    public static String holding(String location, Predicate<String> hasVariable) {
        boolean isBucketZip = location.strip().matches("(?i)s3://.*\\.zip");
        Path file = ADDRESS.matcher(location.strip()).matches() && !isBucketZip ? null : UserPaths.of(location);
        if (file == null || !Files.isRegularFile(file) || isZarrZip(file)) {
            return location;
        }
        List<Unpacked.Member> members = Unpacked.of(file);
        List<Unpacked.Member> having = members.stream()
                .filter(member -> member.kind() == Unpacked.Kind.NETCDF
                        && hasVariable.test(member.file().toString()))
                .toList();
        if (having.size() > 1) {
            throw new MuskoxException("That variable is in "
                    + Text.list(having.stream().map(Unpacked.Member::name).toList(), 3)
                    + ". Unpack the one that you mean, or pool all with griddedWeather(file).");
        }
        return (having.isEmpty() ? members : having)
                .stream().findFirst().map(member -> member.file().toString()).orElse(location);
    }

    public static boolean isZarrZip(Path file) {
        try {
            return (!(file instanceof RemotePath)
                            || FILE.matcher(file.toString()).matches())
                    && new ZipStore(UserPaths.onDisk(file)).hasDocuments();
        } catch (IOException notZip) {
            return false;
        }
    }

    private static Store openFile(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
            if (start.startsWith("PK")) {
                var zip = new ZipStore(file);
                List<Unpacked.Member> members = zip.hasDocuments() ? List.of() : Unpacked.of(file);
                if (members.size() > 1) {
                    throw new MuskoxException(
                            file + " holds " + members.size()
                                    + " files, so it is not one group. Open an array with variable(file, name), or all with griddedWeather(file).");
                }
                return members.isEmpty() ? zip : openFile(members.getFirst().file());
            }
            if (start.startsWith("CDF") || start.endsWith("HDF")) {
                return start.startsWith("CDF") ? ClassicNetcdf.open(file) : Hdf5Netcdf.open(file);
            }
            if (start.equals("GRIB")) {
                throw new MuskoxException(file
                        + " is GRIB, which has no arrays. Pool it with griddedWeather(file), or with muskox weather.");
            }
            throw new MuskoxException(file + " is a file, but neither zip nor NetCDF. A Zarr store is a folder.");
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
    }
}
