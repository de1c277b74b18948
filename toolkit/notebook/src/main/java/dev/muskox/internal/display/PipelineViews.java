package dev.muskox.internal.display;

import dev.muskox.pipeline.PipelineStore;
import dev.muskox.pipeline.Profile;
import dev.muskox.pipeline.StageProfile;
import dev.muskox.pipeline.internal.stages.ProfileText;
import dev.muskox.plot.Chart;
import dev.muskox.plot.internal.page.Html;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** HTML for pipelines' results and profiles. */
public final class PipelineViews {
    private static final int MOST_ROWS = 20;

    private PipelineViews() {}

    public static String of(Profile profile) {
        List<StageProfile> stages = profile.stages();
        return Html.element("p", new ProfileText(profile).summary())
                + (profile.indices().isEmpty()
                        ? ""
                        : Chart.ranking(
                                        "Time in each stage",
                                        stages.stream().map(StageProfile::name).toList(),
                                        "seconds, summed over workers")
                                .bars(
                                        List.of("time"),
                                        List.of(stages.stream()
                                                .mapToDouble(stage -> (double) stage.nanos() / 1e9)
                                                .toArray()))
                                .toHtml())
                + new ProfileText(profile).tables().stream().map(Html::table).collect(Collectors.joining());
    }

    public static String of(PipelineStore store) {
        Stream<List<String>> failures = store.failures().entrySet().stream()
                .limit(MOST_ROWS)
                .map(failure -> List.of(String.valueOf(failure.getKey()), failure.getValue()));
        return Html.element("p", store.toString())
                + (store.status().failed() == 0
                        ? ""
                        : Html.table(Stream.concat(Stream.of(List.of("index", "error")), failures)
                                .toList()));
    }
}
