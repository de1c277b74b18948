package dev.muskox.cli.internal.commands;

import dev.muskox.Outlook;
import dev.muskox.cli.internal.options.DailyOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.cli.internal.serve.Tariff;
import dev.muskox.core.internal.text.Choices;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code muskox tomorrow}. */
@Command(
        name = "tomorrow",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Updates a zone's data, and prints the coming days' prices with bands.")
public final class TomorrowCommand implements Runnable {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description =
                    "csv (the default), from tomorrow on; or the JSON of evcc or emhass, per kWh and from now on.")
    String format = "csv";

    @Mixin
    DailyOptions options = new DailyOptions();

    @Override
    public void run() {
        int chosen = Choices.of("--format", format, "csv", "evcc", "emhass");
        Outlook outlook = options.daily().tomorrow();
        Output.remarks(List.of(outlook.toString()));
        Tariff tariff = new Tariff(outlook, Map.of(), outlook.issuedAt());
        Output.result(
                chosen == 0 ? outlook.toTimeTable().toCsv() : (chosen == 1 ? tariff.evcc() : tariff.emhass()) + "\n");
    }
}
