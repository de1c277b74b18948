package dev.muskox.cli.internal.commands;

import dev.muskox.cli.internal.options.MarketOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.cli.internal.output.TableOutput;
import dev.muskox.core.MuskoxException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code muskox market}. */
@Command(name = "market", sortOptions = false, description = "Merges market files and prints the time table as CSV.")
public final class MarketCommand implements Runnable {
    @Mixin
    MarketOptions market = new MarketOptions();

    @Mixin
    TableOutput output = new TableOutput();

    @Option(
            names = "--explain",
            description = "Say how each file is read: its shape, time, clock, units, and what is left out.")
    boolean explain;

    @Override
    public void run() {
        output.check(market.inputs());
        if (explain) {
            if (output.file != null || output.quality || !market.rules.isEmpty()) {
                throw new MuskoxException(
                        "--explain tells how the files themselves are read, so it goes without --output, --quality and --available.");
            }
            Output.result(market.explain() + "\n");
        } else {
            output.emit(market.read());
        }
    }
}
