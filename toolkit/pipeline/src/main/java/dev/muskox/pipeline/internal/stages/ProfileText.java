package dev.muskox.pipeline.internal.stages;

import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.IndexProfile;
import dev.muskox.pipeline.Profile;
import dev.muskox.pipeline.StageProfile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A profile for people, in a terminal or a cell. */
public record ProfileText(Profile profile) {
    private static final int SLOWEST_SHOWN = 5;
    private static final double MILLION = 1e6;

    /** The whole run in a line. */
    public String summary() {
        return profile.indices().isEmpty()
                ? "No index was profiled."
                : Text.format(
                                "%,d indices in %,.2f s; %,.2f ms each",
                                profile.indices().size(),
                                (double) profile.elapsed().toMillis() / 1e3,
                                (double) profile.mean().toNanos() / MILLION)
                        + (profile.peakBytes() == 0
                                ? ""
                                : Text.format("; heap up to %,.0f MB", (double) profile.peakBytes() / MILLION))
                        + (profile.gpuBytes().isEmpty()
                                ? ""
                                : Text.format(
                                        "; GPU up to %,.0f MB",
                                        (double) profile.gpuBytes().getAsLong() / MILLION));
    }

    /** The stages, and the slowest indices, as text for people. Each table has a header. */
    public List<List<List<String>>> tables() {
        if (profile.indices().isEmpty()) {
            return List.of();
        }
        List<List<String>> byStage =
                new ArrayList<>(List.of(List.of("stage", "share", "ms an index", "MB allocated an index")));
        profile.stages()
                .forEach(stage -> byStage.add(List.of(
                        stage.name(),
                        Text.format(
                                "%.0f%%",
                                100.0
                                        * (double) stage.nanos()
                                        / (double) Math.max(1, profile.total().toNanos())),
                        millions(stage.nanos() / profile.indices().size()),
                        millions(stage.allocatedBytes() / profile.indices().size()))));
        List<List<String>> slowest = new ArrayList<>(List.of(Stream.concat(
                        Stream.of("slowest index", "ms"),
                        profile.stages().stream().map(StageProfile::name))
                .toList()));
        profile.indices().stream()
                .sorted(Comparator.comparingLong(IndexProfile::nanos).reversed())
                .limit(SLOWEST_SHOWN)
                .forEach(each -> slowest.add(Stream.concat(
                                Stream.of(String.valueOf(each.index()), millions(each.nanos())),
                                each.stages().stream().map(stage -> millions(stage.nanos())))
                        .toList()));
        return List.of(byStage, slowest);
    }

    private static String millions(long count) {
        return Text.format("%,.2f", (double) count / MILLION);
    }
}
