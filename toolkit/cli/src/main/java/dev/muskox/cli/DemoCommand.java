package dev.muskox.cli;

import static dev.muskox.Muskox.*;

import dev.muskox.Result;
import dev.muskox.Sample;
import dev.muskox.forecast.Features;
import dev.muskox.market.IssuedTable;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Runs the main job offline, on a generated sample, and writes an HTML report.")
final class DemoCommand implements Runnable {
    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Where to write the report (default: ${DEFAULT-VALUE}).")
    String reportFile = "muskox-demo/report.html";

    @Override
    public void run() {
        Output.requireWritable(reportFile, List.of());
        Sample sample = sample();
        Output.remarks(List.of(
                "Generated market data: " + sample.marketFile(), "Generated weather:     " + sample.latentStore()));
        IssuedTable weather = latents(sample.latentStore()).region(GERMANY).pool();
        Features data = features(market(sample.marketFile()), "price_eur_mwh")
                .standard()
                .with(weather.pca(8));
        Result result = backtest(data, "2023-10-01", "2023-12-25", naive(), ridge(), boosted(), mlp());
        Output.result(result + "\n\nReport: " + result.report(reportFile).toAbsolutePath() + "\n");
    }
}
