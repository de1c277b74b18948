package dev.muskox.cli;

import dev.muskox.market.TimeTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "market", sortOptions = false, description = "Merges market files and prints the time table as CSV.")
final class MarketCommand implements Runnable {
    @Mixin
    MarketOptions market = new MarketOptions();

    @Override
    public void run() {
        TimeTable table = market.read();
        Output.remarks(table.labels());
        Output.result(table.toCsv());
    }
}
