package dev.muskox.cli.internal.commands;

import static dev.muskox.Muskox.*;

import dev.muskox.Result;
import dev.muskox.Sample;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.forecast.Features;
import dev.muskox.market.IssuedTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code muskox demo}. */
@Command(name = "demo", description = "Runs the main job offline, on a generated sample, and writes an HTML report.")
public final class DemoCommand implements Runnable {
    private static final String USUAL_REPORT = "muskox-demo/report.html";

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Where to write the report (default: ${DEFAULT-VALUE}).")
    String reportFile = USUAL_REPORT;

    @Override
    public void run() {
        Output.requireWritable(reportFile, List.of());
        Sample sample = sample();
        Output.remarks(List.of(
                "Generated market data: " + sample.marketFile(), "Generated weather:     " + sample.latentStore()));
        if (reportFile.equals(USUAL_REPORT)) {
            leaveFiles(sample, Path.of(USUAL_REPORT));
        }
        IssuedTable weather = latents(sample.latentStore()).region(GERMANY).pool();
        Features data = features(market(sample.marketFile()), "price_eur_mwh")
                .standard()
                .with(weather.pca(8));
        Result result = backtest(data, "2023-10-01", "2023-12-25", naive(), ridge(), boosted(), mlp());
        Output.result(result + "\n\nReport: " + result.report(reportFile).toAbsolutePath() + "\n");
    }

    /** Under the names that the manual's commands use. A file that is there already may be the user's own, so it stays. */
    private static void leaveFiles(Sample sample, Path report) {
        try {
            for (var file : Map.of("market.csv", sample.marketFile(), "runs.csv", sample.weatherRuns())
                    .entrySet()) {
                if (!Files.exists(report.resolveSibling(file.getKey()))) {
                    AtomicFiles.write(
                            report.resolveSibling(file.getKey()), Files.readAllBytes(Path.of(file.getValue())));
                }
            }
            Path store = report.resolveSibling("latents.zarr");
            if (!Files.exists(store, LinkOption.NOFOLLOW_LINKS)) {
                Files.createSymbolicLink(store, Path.of(sample.latentStore()).toAbsolutePath());
            }
        } catch (IOException e) {
            Output.remarks(
                    List.of("Not all of the sample could be put beside the report (" + e + "). Use the paths above."));
        }
    }
}
