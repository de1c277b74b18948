package dev.muskox.cli.internal.commands;

import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.weather.TrainingSet;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code muskox dataset}. */
@Command(name = "dataset", description = "Looks into ECMWF training sets.", synopsisSubcommandLabel = "info")
public final class DatasetCommand {
    @Command(name = "info", description = "Prints the dates, the grid, the variables and their statistics.")
    void info(
            @Parameters(
                            arity = "1..*",
                            paramLabel = "CONFIG",
                            description = "A store, a name under zarr_root, or a YAML file. Several are combined.")
                    List<String> configuration,
            @Option(names = "--json", description = "Print it as JSON.") boolean json) {
        TrainingSet set = TrainingSet.open(configuration);
        Output.result((json
                        ? Json.tree(Map.of(
                                "shape",
                                set.shape(),
                                "variables",
                                set.variables(),
                                "start",
                                set.dates().getFirst().toString(),
                                "end",
                                set.dates().getLast().toString(),
                                "frequency_hours",
                                (double) set.frequency().toSeconds() / TimeText.HOUR,
                                "resolution",
                                set.resolution(),
                                "missing",
                                set.missing(),
                                "statistics",
                                set.statistics()))
                        : set)
                + "\n");
    }
}
