package dev.muskox.arrays.internal.netcdf;

import dev.muskox.core.MuskoxException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the netCDF C library, which alone can write dimension scales and an unlimited dimension. It is not thread-safe. */
@SuppressWarnings("restricted")
public final class NetcdfLibrary {
    private static final String VARIABLE = "MUSKOX_NETCDF";
    private static final List<String> USUAL = List.of(
            "libnetcdf.so",
            "libnetcdf.so.22",
            "libnetcdf.so.19",
            "libnetcdf.so.18",
            "libnetcdf.so.15",
            "/opt/homebrew/lib/libnetcdf.dylib",
            "/usr/local/lib/libnetcdf.dylib",
            "libnetcdf.dylib");

    private static @Nullable SymbolLookup symbols;
    private static final Map<String, MethodHandle> FUNCTIONS = new HashMap<>();

    private NetcdfLibrary() {}

    /** Refuses with the way to get it. */
    public static synchronized String version() {
        return text(function("nc_inq_libvers", ValueLayout.ADDRESS, List.of()), List.of())
                .replaceFirst(" of .*", "");
    }

    private static SymbolLookup symbols() {
        if (symbols == null) {
            String named = System.getenv(VARIABLE);
            symbols = (named != null ? Stream.of(named) : Stream.concat(USUAL.stream(), inPythonWheel()))
                    .flatMap(NetcdfLibrary::load)
                    .findFirst()
                    .orElseThrow(() -> new MuskoxException("Writing NetCDF needs the netCDF C library, which "
                            + (named != null ? VARIABLE + " does not name" : "is not installed")
                            + ". Run \"sudo apt-get install libnetcdf-dev\" or \"brew install netcdf\", or set "
                            + VARIABLE + " to its file."));
            // After a write has failed, HDF5's own tidying at exit crashes the process.
            if (symbols.find("H5dont_atexit").isPresent()) {
                invoke(function("H5dont_atexit", ValueLayout.JAVA_INT, List.of()), List.of());
            }
        }
        return symbols;
    }

    /** The Python package netCDF4 brings a copy, and the launcher's environment may have that. */
    private static Stream<String> inPythonWheel() {
        Path packages = Path.of(System.getProperty("muskox.python", ""), "lib");
        if (System.getProperty("muskox.python") == null || !Files.isDirectory(packages)) {
            return Stream.empty();
        }
        try (Stream<Path> found = Files.find(
                packages, 5, (path, _) -> String.valueOf(path.getFileName()).matches("libnetcdf.*\\.(so|dylib).*"))) {
            return found.map(Path::toString).toList().stream();
        } catch (IOException | UncheckedIOException e) {
            return Stream.empty();
        }
    }

    private static Stream<SymbolLookup> load(String name) {
        try {
            return Stream.of(SymbolLookup.libraryLookup(name, Arena.global()))
                    .filter(library -> library.find("nc_create").isPresent());
        } catch (IllegalArgumentException absent) {
            return Stream.empty();
        }
    }

    /** Calls a function that returns a status. Arguments are Integer for int, Long for size_t, and segments for pointers. */
    static synchronized int status(String name, Object... arguments) {
        return (Integer) invoke(function(name, ValueLayout.JAVA_INT, List.of(arguments)), List.of(arguments));
    }

    static synchronized String explain(int status) {
        return text(function("nc_strerror", ValueLayout.ADDRESS, List.of(status)), List.of(status));
    }

    private static String text(MethodHandle function, List<?> arguments) {
        return ((MemorySegment) invoke(function, arguments))
                .reinterpret(Integer.MAX_VALUE)
                .getString(0);
    }

    private static MethodHandle function(String name, MemoryLayout result, List<?> arguments) {
        SymbolLookup library = symbols();
        return FUNCTIONS.computeIfAbsent(
                name,
                _ -> Linker.nativeLinker()
                        .downcallHandle(
                                library.findOrThrow(name),
                                FunctionDescriptor.of(
                                        result,
                                        arguments.stream()
                                                .map(argument -> argument instanceof Integer
                                                        ? ValueLayout.JAVA_INT
                                                        : argument instanceof Long
                                                                ? ValueLayout.JAVA_LONG
                                                                : ValueLayout.ADDRESS)
                                                .toArray(MemoryLayout[]::new))));
    }

    private static Object invoke(MethodHandle function, List<?> arguments) {
        try {
            return function.invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new IllegalStateException("A C function throws nothing", e);
        }
    }
}
