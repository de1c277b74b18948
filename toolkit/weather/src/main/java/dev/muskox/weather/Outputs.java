package dev.muskox.weather;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.arrays.internal.steps.Grid;
import dev.muskox.arrays.internal.steps.StepFolder;
import dev.muskox.arrays.internal.steps.Tiling;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Secrets;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.pipeline.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.function.Function;

/** What the sinks share. */
final class Outputs {
    private Outputs() {}

    static Path path(String output) {
        if (output.isBlank() || output.contains("://")) {
            throw new MuskoxException("An output is a path on a disk that all workers see, not "
                    + Text.quote(Secrets.hide(output)) + ".");
        }
        return UserPaths.of(output).toAbsolutePath().normalize();
    }

    /** Writes a variable's steps as a part, and claims their times. */
    static void stage(
            LabelledArray variable, Collection<String> namedDimensions, Function<Grid, Tiling> tiling, Task task)
            throws IOException {
        Fields.requireDimensions(variable, namedDimensions);
        Fields.times(variable).texts().forEach(time -> task.claim(variable.name() + " at " + time));
        StepFolder.write(task.part(), variable, tiling);
    }
}
