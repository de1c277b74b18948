package dev.muskox.cli.internal.options;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

/** The market files of a command that needs some. */
public final class MarketOptions extends ReadingOptions {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Market files, folders of them, or patterns such as '*_Hour.csv'.")
    public List<String> files = new ArrayList<>();

    @Override
    List<String> files() {
        return files;
    }
}
