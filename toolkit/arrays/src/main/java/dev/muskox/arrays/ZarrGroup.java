package dev.muskox.arrays;

import dev.muskox.arrays.internal.metadata.ArrayMetadata;
import dev.muskox.arrays.internal.metadata.Hierarchy;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.arrays.internal.store.FolderStore;
import dev.muskox.core.internal.Suggestions;
import dev.muskox.core.internal.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A group of arrays in a Zarr 2 or 3 store on disk. Opening it reads metadata only.
 *
 * {@snippet :
 * NdArray leads = ZarrGroup.open(Path.of("latents.zarr")).array("leadtimes").read();
 * }
 */
public final class ZarrGroup {
    private final Hierarchy hierarchy;

    private ZarrGroup(Hierarchy hierarchy) {
        this.hierarchy = hierarchy;
    }

    public static ZarrGroup open(Path folder) {
        return new ZarrGroup(Hierarchy.ofGroup(FolderStore.open(folder)));
    }

    /** The names of the arrays directly in this group, sorted. */
    public List<String> arrayNames() {
        return hierarchy.arrayNames();
    }

    /** The array with this name, or with this path through subgroups. */
    public ZarrArray array(String name) {
        ArrayMetadata metadata = hierarchy
                .array(name)
                .orElseThrow(() -> Suggestions.unknown("array in " + hierarchy.store() + " named", name, arrayNames()));
        return new ZarrArray(hierarchy.store(), name, metadata, false);
    }

    /** The group's attributes, as JSON's strings, numbers, lists and maps. */
    public Map<String, Object> attributes() {
        return Json.toMap(hierarchy.attributes());
    }

    @Override
    public String toString() {
        return "Zarr group " + hierarchy.store() + ": " + Text.list(arrayNames(), 20);
    }
}
