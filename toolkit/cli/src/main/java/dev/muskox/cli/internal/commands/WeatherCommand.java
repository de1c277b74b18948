package dev.muskox.cli.internal.commands;

import dev.muskox.cli.internal.options.GridOptions;
import dev.muskox.cli.internal.output.TableOutput;
import dev.muskox.weather.Region;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code muskox weather}. */
@Command(
        name = "weather",
        sortOptions = false,
        description = "Pools gridded weather over a region and prints the time table as CSV.")
public final class WeatherCommand implements Runnable {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "NetCDF, GRIB or Zarr, also in a zip, gz or bz2; folders of them, or patterns.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--region",
            paramLabel = "NAME|S,N,W,E",
            description =
                    "germany, france, iberia, nordics, europe, or a box in degrees (default: all that the files cover).")
    String region = "globe";

    @Option(
            names = "--arrives-after",
            paramLabel = "LENGTH",
            description = "How long after its start a run can be read (default: 8h for ECMWF, else 6h).")
    @Nullable
    String delay;

    @Mixin
    GridOptions grid = new GridOptions();

    @Mixin
    TableOutput output = new TableOutput();

    @Override
    public void run() {
        output.check(files);
        output.emit(grid.open(files, Region.parse(region), delay).toTimeTable());
    }
}
