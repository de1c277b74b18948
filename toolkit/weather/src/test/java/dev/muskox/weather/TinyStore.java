package dev.muskox.weather;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.steps.GroupWriter;
import dev.muskox.core.internal.files.AtomicFiles;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A store of 2 x 1 x 4 x 8 states. A cell holds 1000 * state + 100 * channel + 10 * row + column. */
final class TinyStore {
    static final long MIDNIGHT = Instant.parse("2023-06-01T00:00:00Z").getEpochSecond();

    private TinyStore() {}

    /** Each pair is a state's timestamp, in hours from {@link #MIDNIGHT}, and its lead in hours. */
    static Latents write(Path folder, int... hourAndLead) {
        int count = hourAndLead.length / 2;
        var group = new GroupWriter(folder, Map.of("title", "Generated for a test"));
        List<String> time = List.of("time_idx");
        group.add(
                "latent_states_input",
                "<f4",
                List.of("time_idx", "channel", "level", "y", "x"),
                new int[] {count, 2, 1, 4, 8},
                1,
                state -> IntStream.range(0, 64)
                        .mapToDouble(i -> 1000 * state + 100 * (i / 32) + 10 * (i / 8 % 4) + i % 8)
                        .toArray());
        group.add("timestamps", "<M8[s]", time, new int[] {count}, count, state ->
                new double[] {MIDNIGHT + 3600.0 * hourAndLead[2 * state]});
        group.add("leadtimes", "<f4", time, new int[] {count}, count, state ->
                new double[] {hourAndLead[2 * state + 1] / 12.0});
        group.add("running_mean", "<f4", List.of("channel"), new int[] {2}, 2, channel -> new double[] {50 * channel});
        group.add("running_variance", "<f4", List.of("channel"), new int[] {2}, 2, channel ->
                new double[] {1 + 3 * channel});
        group.finish();
        // Opening this array would fail.
        AtomicFiles.write(folder.resolve("latent_states_target/.zarray"), "{\"dtype\": \"never read\"}");
        return Latents.open(ZarrStore.at(folder));
    }
}
