package dev.muskox.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

/** The market files of a command that needs some. */
final class MarketOptions extends ReadingOptions {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Market files, folders of them, or patterns such as '*_Hour.csv'.")
    List<String> files = new ArrayList<>();

    @Override
    List<String> files() {
        return files;
    }
}
