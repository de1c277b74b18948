package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.steps.Grid;
import dev.muskox.arrays.internal.steps.StepFolder;
import dev.muskox.arrays.internal.steps.Tiling;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.util.Collection;
import java.util.function.Function;

/** What the sinks share. */
final class Outputs {
    private Outputs() {}

    /** Writes a variable's steps as a part, and claims their times. */
    static void stage(
            LabelledArray variable, Collection<String> namedDimensions, Function<Grid, Tiling> tiling, Task task)
            throws IOException {
        Fields.requireDimensions(variable, namedDimensions);
        Fields.times(variable).texts().forEach(time -> task.claim(variable.name() + " at " + time));
        StepFolder.write(task.part(), variable, tiling);
    }
}
