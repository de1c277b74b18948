package dev.muskox.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "market", sortOptions = false, description = "Merges market files and prints the time table as CSV.")
final class MarketCommand implements Runnable {
    @Mixin
    MarketOptions market = new MarketOptions();

    @Mixin
    TableOutput output = new TableOutput();

    @Override
    public void run() {
        output.check(market.inputs());
        output.emit(market.read());
    }
}
