package dev.muskox.cli.internal.commands;

import com.github.luben.zstd.Zstd;
import dev.muskox.Muskox;
import dev.muskox.arrays.internal.netcdf.NetcdfLibrary;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backends;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.process.Programs;
import dev.muskox.core.internal.process.PyTorchStart;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.web.NetworkSettings;
import dev.muskox.forecast.Model;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.plot.Chart;
import dev.muskox.weather.internal.grib.Decoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4Factory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code muskox doctor}. */
@Command(name = "doctor", description = "Checks Java, Python, native libraries, the GPU, the cache and credentials.")
public final class DoctorCommand implements Callable<Integer> {
    private static final int FAILED = 1;

    @Option(names = "--online", description = "Also ask each service for a day of data.")
    boolean online;

    private boolean healthy = true;

    @Override
    public Integer call() {
        check(
                "Java",
                () -> Runtime.version() + " in " + System.getProperty("java.home")
                        + Text.format(
                                ", with %s and up to %.1f GB",
                                Text.count(Runtime.getRuntime().availableProcessors(), "core"),
                                (double) Runtime.getRuntime().maxMemory() / 1e9));
        check("Python", DoctorCommand::python);
        check("Cache", DoctorCommand::cache);
        check("Compression", DoctorCommand::compression);
        check("OpenBLAS", () -> fit(Muskox.ridge()));
        check("LightGBM", () -> fit(Muskox.boosted().trees(2)));
        check("PyTorch", () -> fit(Muskox.mlp().epochs(1)));
        check("GPU", DoctorCommand::gpu);
        check("PNG", () -> "drew " + Text.count(Chart.overNumbers("Test", "").toPng(1).length, "byte"));
        optional("netCDF", NetcdfLibrary::version);
        optional("ecCodes", Decoder::version);
        optional("Spark", () -> Backends.named("spark").description());
        credentials("ENTSO-E", "ENTSOE_API_KEY");
        credentials("Open-Meteo", "OPEN_METEO_API_KEY");
        credentials("AWS", "AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY");
        credentials("R2", "R2_ACCESS_KEY", "R2_SECRET_KEY");
        if (online) {
            check("Network", NetworkSettings.SYSTEM::toString);
            ServiceProbes.all().forEach(this::check);
        }
        return healthy ? 0 : FAILED;
    }

    private void check(String name, Supplier<String> test) {
        try {
            print("ok", name, test.get());
        } catch (MuskoxException | LinkageError e) {
            healthy = false;
            print("FAILED", name, String.valueOf(e.getMessage()));
        }
    }

    /** Most work does without these, so their absence is no fault. */
    private static void optional(String name, Supplier<String> test) {
        try {
            print("ok", name, test.get());
        } catch (MuskoxException e) {
            print("-", name, String.valueOf(e.getMessage()));
        }
    }

    /** Says only whether they are set. Most work needs none, so only half a pair is a fault. */
    private void credentials(String name, String... variables) {
        List<String> unset = Stream.of(variables)
                .filter(variable ->
                        Objects.requireNonNullElse(System.getenv(variable), "").isBlank())
                .toList();
        boolean half = !unset.isEmpty() && unset.size() < variables.length;
        healthy &= !half;
        print(
                half ? "FAILED" : unset.isEmpty() ? "ok" : "-",
                name,
                unset.isEmpty() ? "set: " + String.join(", ", variables) : "not set: " + String.join(", ", unset));
    }

    private static void print(String status, String name, String finding) {
        Output.result(Text.format("%-7s%-14s%s%n", status, name, finding));
    }

    private static String gpu() {
        String device = Muskox.mlp().device();
        return device.equals("cpu")
                ? "none in use; neural models run on the CPU"
                        + PyTorchStart.whyCpu().map(". "::concat).orElse("")
                : device;
    }

    private static String python() {
        String found =
                Programs.output(List.of(Programs.LAUNCHER, "python-status")).strip();
        if (found.isEmpty()) {
            throw new MuskoxException(
                    "Notebooks need Python 3.11 or newer, with venv. On Debian or Ubuntu: sudo apt-get install python3-venv");
        }
        return found;
    }

    private static String cache() {
        Path probe = CacheFolder.resolve("doctor-" + ProcessHandle.current().pid());
        AtomicFiles.write(probe, "");
        try {
            Files.delete(probe);
            Path folder = CacheFolder.resolve("");
            return Text.format(
                    "%s can be written, and has %.1f GB free",
                    folder, (double) Files.getFileStore(folder).getUsableSpace() / 1e9);
        } catch (IOException e) {
            throw UserPaths.failure("use", probe, e);
        }
    }

    private static String compression() {
        byte[] bytes = new byte[100];
        return "zstd " + Zstd.compress(bytes).length + " and lz4 "
                + LZ4Factory.fastestInstance().fastCompressor().compress(bytes).length
                + " bytes for 100 zeros";
    }

    /** A real fit, on a month of generated values. */
    private static String fit(Model model) {
        long[] edges = LongStream.rangeClosed(0, 30 * 24)
                .map(hour -> hour * TimeText.HOUR)
                .toArray();
        Series series = Series.of(
                Arrays.copyOf(edges, edges.length - 1),
                Arrays.copyOfRange(edges, 1, edges.length),
                new SplittableRandom(0).doubles(edges.length - 1L).toArray());
        Muskox.fit(
                Muskox.features(TimeTable.empty().with(Names.PRICE, series), Names.PRICE)
                        .lags("1d", "2d"),
                model);
        return "fitted " + model.name();
    }
}
