package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.steps.Grid;
import dev.muskox.arrays.internal.steps.StepFolder;
import dev.muskox.arrays.internal.steps.Tiling;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.function.Function;

/** What the sinks share. */
final class Outputs {
    private Outputs() {}

    /** Writes a variable's steps as a part, and claims their times under this title. */
    static Path stage(
            LabelledArray variable,
            String title,
            Collection<String> namedDimensions,
            Function<Grid, Tiling> tiling,
            Task task)
            throws IOException {
        Fields.requireDimensions(variable, namedDimensions);
        Fields.times(variable).texts().forEach(time -> task.claim(title + " at " + time));
        Path part = task.part();
        StepFolder.write(part, variable, tiling);
        return part;
    }
}
