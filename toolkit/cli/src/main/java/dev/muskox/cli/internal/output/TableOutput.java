package dev.muskox.cli.internal.output;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.TimeTable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command's time table goes. */
public final class TableOutput {
    @Option(names = "--output", paramLabel = "FILE", description = "Write a .csv or .parquet file instead of printing.")
    public @Nullable String file;

    @Option(
            names = "--fill-forward",
            paramLabel = "LENGTH",
            description = "Carry values into gaps for at most this long, such as 3h.")
    @Nullable
    String fillLimit;

    @Option(names = "--quality", description = "Print coverage, gaps, flat lines and outliers instead of the values.")
    public boolean quality;

    /** Before any long work. */
    public void check(List<String> inputs) {
        if (file != null) {
            if (!Text.lower(file).matches(".*\\.(csv|parquet)")) {
                throw new MuskoxException("--output must end with .csv or .parquet.");
            }
            Output.requireWritable(file, inputs);
        }
    }

    public void emit(TimeTable read) {
        TimeTable table = fillLimit == null ? read : read.fillForward(fillLimit);
        if (file != null) {
            table.write(file);
        }
        if (quality) {
            Output.result(table.quality() + "\n");
        } else if (file == null) {
            Output.remarks(table.labels());
            Output.result(table.toCsv());
        }
    }
}
