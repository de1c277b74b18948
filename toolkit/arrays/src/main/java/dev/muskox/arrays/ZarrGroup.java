package dev.muskox.arrays;

import dev.muskox.arrays.internal.metadata.Hierarchy;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A group of arrays and other groups in a Zarr 2 or 3 store, or in a NetCDF file. Opening it reads metadata only.
 *
 * {@snippet :
 * NdArray leads = zarr("latents.zarr").group().array("leadtimes").read();
 * }
 */
public final class ZarrGroup extends Wrapper<Store> {
    private static final int MOST_DEPTH = 32;

    private final Hierarchy hierarchy;
    private final String path;
    private final int version;

    private ZarrGroup(Hierarchy hierarchy, String path, int version) {
        this.hierarchy = hierarchy;
        this.path = path;
        this.version = version;
    }

    static ZarrGroup open(Hierarchy hierarchy, String path) {
        return new ZarrGroup(
                hierarchy, path, hierarchy.groupVersion(path).orElseThrow(() -> hierarchy.notFound(path, "group")));
    }

    /** The names of the arrays directly in this group, sorted. */
    public List<String> arrayNames() {
        return hierarchy.members(path).stream()
                .filter(name -> hierarchy.isArray(Store.join(path, name)))
                .toList();
    }

    /** The names of the groups directly in this group, sorted. */
    public List<String> groupNames() {
        return hierarchy.members(path).stream()
                .filter(name -> hierarchy.groupVersion(Store.join(path, name)).isPresent())
                .toList();
    }

    /** The paths of all arrays in this group and below it. */
    public List<String> arrayPaths() {
        return Stream.concat(
                        arrayNames().stream(),
                        subgroups().entrySet().stream()
                                .flatMap(inner -> inner.getValue().arrayPaths().stream()
                                        .map(below -> inner.getKey() + "/" + below)))
                .toList();
    }

    /** The array with this name, or with this path through subgroups. */
    public ZarrArray array(String name) {
        return findArray(name)
                .orElseThrow(() ->
                        Suggestions.unknown("array in " + hierarchy.location(path) + " named", name, arrayNames()));
    }

    /** Like {@link #array}, but empty if there is none. */
    public Optional<ZarrArray> findArray(String name) {
        return ZarrArray.open(hierarchy, member(name));
    }

    public ZarrGroup group(String name) {
        return hierarchy
                .groupVersion(member(name))
                .map(format -> new ZarrGroup(hierarchy, member(name), format))
                .orElseThrow(() ->
                        Suggestions.unknown("group in " + hierarchy.location(path) + " named", name, groupNames()));
    }

    /** The array with its dimensions' coordinates, and with missing values, scale and offset decoded by the CF conventions. */
    public LabelledArray variable(String name) {
        int slash = name.lastIndexOf('/');
        return slash >= 0
                ? group(name.substring(0, slash)).variable(name.substring(slash + 1))
                : Variables.open(this, name);
    }

    /** The group's attributes, as JSON's strings, numbers, lists and maps. */
    public Map<String, Object> attributes() {
        return Json.toMap(hierarchy.attributes(path));
    }

    /** Adds these attributes to the stored ones, replacing any with the same names. */
    public ZarrGroup putAttributes(Map<String, ?> values) {
        hierarchy.putAttributes(path, version, values);
        return this;
    }

    /** Also makes the groups on the way, as do the methods that create arrays. */
    public ZarrGroup createGroup(String name) {
        makeRoomFor(name);
        hierarchy.createGroup(member(name), version);
        return group(name);
    }

    public ZarrArray createArray(String name, ArraySpec spec) {
        if (spec.version != 0 && spec.version != version) {
            throw new MuskoxException(
                    hierarchy.location(path) + " has Zarr format " + version + ", so its arrays must too.");
        }
        makeRoomFor(name);
        return ZarrArray.create(hierarchy, member(name), spec, version);
    }

    public ZarrArray createArray(String name, NdArray values) {
        return createArray(name, ArraySpec.like(values)).write(values);
    }

    /** Copies all the store's metadata into one document, so that it opens with one request. Later changes keep it current. */
    public ZarrGroup consolidate() {
        hierarchy.consolidate();
        return this;
    }

    /** Every group and array below this one, a line each. */
    public String tree() {
        return String.join(
                "\n",
                Stream.concat(Stream.of(hierarchy.location(path)), branches("  ").stream())
                        .toList());
    }

    /** The format and the attributes, and the tree. */
    public String info() {
        return tree() + "\nFormat: " + hierarchy.store().format(version)
                + (hierarchy.isConsolidated() ? ", consolidated" : "") + "\nAttributes: " + hierarchy.attributes(path);
    }

    private List<String> branches(String indent) {
        List<String> lines = new ArrayList<>();
        for (String name : arrayNames()) {
            String summary;
            try {
                summary = array(name).summary();
            } catch (MuskoxException e) {
                Cancellation.check();
                summary = String.valueOf(e.getMessage());
            }
            lines.add(Text.printable(indent + name + "  " + summary));
        }
        subgroups().forEach((name, group) -> {
            lines.add(Text.printable(indent + name + "/"));
            lines.addAll(group.branches(indent + "  "));
        });
        return lines;
    }

    private Map<String, ZarrGroup> subgroups() {
        if (path.chars().filter(c -> c == '/').count() >= MOST_DEPTH) {
            throw new MuskoxException(
                    hierarchy.store() + " is past the limit of " + MOST_DEPTH + " groups within each other.");
        }
        return new TreeMap<>(groupNames().stream().collect(Collectors.toMap(name -> name, this::group)));
    }

    private void makeRoomFor(String name) {
        hierarchy.store().requireWritable();
        if (Stream.of(name.split("/", -1))
                .anyMatch(part -> part.startsWith(".") || part.startsWith("__") || part.equals("zarr.json"))) {
            throw new MuskoxException(
                    Text.quote(name) + " cannot name a group or an array: Zarr keeps such names for itself.");
        }
        if (hierarchy.isArray(member(name))
                || hierarchy.groupVersion(member(name)).isPresent()
                || !hierarchy.store().children(member(name)).isEmpty()) {
            throw new MuskoxException(hierarchy.location(member(name)) + " exists already.");
        }
        int slash = name.lastIndexOf('/');
        if (slash > 0
                && hierarchy.groupVersion(member(name.substring(0, slash))).isEmpty()) {
            createGroup(name.substring(0, slash));
        }
    }

    private String member(String name) {
        if (Stream.of(name.split("/", -1)).anyMatch(part -> part.matches("\\.{0,2}") || part.indexOf(0) >= 0)) {
            throw new MuskoxException(
                    Text.quote(name) + " is not a path within the group: it has an empty part, or points outside.");
        }
        return Store.join(path, name);
    }

    @Override
    public String toString() {
        return tree();
    }

    @Override
    protected Store unwrap() {
        return hierarchy.store();
    }
}
