package dev.muskox.weather.internal.latents;

import dev.muskox.arrays.ArraySpec;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.chunks.OpenArray;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Copies a selection into a local store with one uncompressed chunk for each state. The chunks that are there are its progress. */
public final class LatentCopy {
    /** Not the hackathon's name, so that no reader takes a region for the globe. */
    static final String STATES = "latent_states_region";

    static final String COMPLETE = "muskox_complete";
    private static final String SOURCE = "muskox_source";

    private final LatentStore source;
    private final Cut cut;
    private final int[] states;
    private final CopyContents part;

    public LatentCopy(LatentStore source, Cut cut, int[] states, CopyContents part) {
        this.source = source;
        this.cut = cut;
        this.states = states;
        this.part = part;
    }

    public void to(Path folder) {
        String key = key();
        if (!Files.exists(folder)) {
            AtomicFiles.createFolder(folder, draft -> create(ZarrStore.at(draft).createGroup(2), key));
        }
        Map<String, Object> found = Files.exists(folder.resolve(".zgroup"))
                ? ZarrStore.at(folder).group().attributes()
                : Map.of();
        if (!key.equals(found.get(SOURCE))) {
            throw new MuskoxException(folder
                    + (found.containsKey(SOURCE)
                            ? " is a copy of other states, or their store has changed since. Delete it, or name another folder."
                            : " exists, and is no copy of latent states. Name a new folder."));
        }
        ZarrGroup group = ZarrStore.at(folder).group();
        try {
            if (fill(group.array(STATES), Files.getFileStore(folder).getUsableSpace())
                    || !found.containsKey(COMPLETE)) {
                AtomicFiles.sync(folder);
                group.putAttributes(Map.of(COMPLETE, true));
            }
        } catch (IOException e) {
            throw UserPaths.failure("write", folder, e);
        }
    }

    /** Differs between selections, and after any of their chunks is rewritten. */
    private String key() {
        return CacheFolder.key(
                OpenArray.of(source.states)
                        .inventory(source.slices(cut, states))
                        .fingerprint(),
                Arrays.toString(states),
                Arrays.toString(source.seconds(states)),
                Arrays.toString(source.leads(states)),
                part.toAttribute().toString());
    }

    private void create(ZarrGroup group, String key) {
        Map<String, Object> attributes = new HashMap<>(Map.of(SOURCE, key, CopyContents.ATTRIBUTE, part.toAttribute()));
        source.labels().forEach(title -> attributes.put("title", title));
        group.putAttributes(attributes);
        int[] shape = cut.shape();
        DataType type = source.states.type();
        group.createArray(
                STATES,
                ArraySpec.of(type, states.length, shape[0], shape[1], shape[2], shape[3])
                        .chunks(1, shape[0], shape[1], shape[2], shape[3])
                        .codecs()
                        .fill(type.isFloating() ? Double.NaN : 0)
                        .dimensions("time_idx", "channel", "level", "y", "x"));
        group.createArray(
                        "timestamps",
                        ArraySpec.of(DataType.DATETIME64, states.length)
                                .timeUnit("s")
                                .dimensions("time_idx"))
                .write(NdArray.of(source.seconds(states)));
        vector(group, "leadtimes", "time_idx", source.leads(states));
        for (String name : List.of("running_mean", "running_variance")) {
            if (source.has(name)) {
                vector(group, name, "original_channel", source.perChannel(name));
            }
        }
    }

    private static void vector(ZarrGroup group, String name, String dimension, double[] values) {
        group.createArray(
                        name,
                        ArraySpec.of(DataType.FLOAT64, values.length)
                                .fill(Double.NaN)
                                .dimensions(dimension))
                .write(NdArray.of(values));
    }

    /** Whether there was anything left to copy. */
    private boolean fill(ZarrArray copy, long freeBytes) {
        Set<String> absent = Set.copyOf(OpenArray.of(copy).inventory().absent());
        int together = source.statesPerRead(cut);
        List<List<Integer>> reads = List.copyOf(IntStream.range(0, states.length)
                .filter(position -> absent.contains(STATES + "/" + position + ".0.0.0.0"))
                .boxed()
                .collect(Collectors.groupingBy(
                        position -> states[position] / together, TreeMap::new, Collectors.toList()))
                .values());
        double bytes =
                (double) absent.size() * (double) cut.size() * copy.type().size();
        if (bytes > (double) freeBytes) {
            throw new MuskoxException(Text.format(
                    "The copy needs %,.1f GB, and its disk has %,.1f GB free. Choose a smaller region, or fewer channels or days.",
                    bytes / 1e9, (double) freeBytes / 1e9));
        }
        try (var progress = new Progress("Copying states", absent.size())) {
            Parallel.forEach(reads.size(), OpenArray.of(source.states).concurrency(), number -> {
                Cancellation.check();
                int[] positions =
                        reads.get(number).stream().mapToInt(Integer::intValue).toArray();
                int[] wanted = IntStream.of(positions)
                        .map(position -> states[position])
                        .toArray();
                copy.write(source.states.read(source.slices(cut, wanted)), Slice.at(positions));
                progress.advance(positions.length);
            });
        }
        return !reads.isEmpty();
    }
}
