package dev.muskox.core.internal.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A C library that is the system's, or comes with a jar or a Python package. */
@SuppressWarnings("restricted")
public final class NativeLibrary {
    private final SymbolLookup symbols;
    private final Map<String, MethodHandle> functions = new ConcurrentHashMap<>();

    private NativeLibrary(SymbolLookup symbols) {
        this.symbols = symbols;
    }

    /**
     * The library that the environment variable names, or else the first that loads.
     *
     * @param stem such as libnetcdf
     * @param versions the numbers that follow ".so." in systems' packages
     * @param probe a function that it must have
     */
    public static Optional<NativeLibrary> find(String variable, String stem, List<Integer> versions, String probe) {
        String named = System.getenv(variable);
        Stream<String> usual = Stream.concat(
                Stream.concat(Stream.of(stem + ".so"), versions.stream().map(version -> stem + ".so." + version)),
                Stream.of("/opt/homebrew/lib/", "/usr/local/lib/", "").map(folder -> folder + stem + ".dylib"));
        Stream<String> inPython = Stream.of(
                        System.getProperty("muskox.python"),
                        System.getenv("VIRTUAL_ENV"),
                        System.getenv("CONDA_PREFIX"))
                .filter(Objects::nonNull)
                .flatMap(prefix -> filesIn(Path.of(prefix, "lib"), stem + "(-\\w+)?").stream());
        return (named != null ? Stream.of(named) : Stream.concat(usual, inPython))
                .flatMap(name -> load(name).or(() -> loadWithNeighbours(name)).stream())
                .filter(library -> library.find(probe).isPresent())
                .findFirst()
                .map(NativeLibrary::new);
    }

    /** Throws {@link UnsatisfiedLinkError} with the system's own reason. */
    public static NativeLibrary open(Path file) {
        return new NativeLibrary(load(file.toString()).orElseGet(() -> {
            // A lookup does not say why it failed.
            System.load(file.toString());
            return SymbolLookup.loaderLookup();
        }));
    }

    private static List<String> filesIn(Path folder, String stem) {
        try (Stream<Path> found = Files.find(
                folder, 5, (path, _) -> String.valueOf(path.getFileName()).matches(stem + "\\.(so|dylib).*"))) {
            return found.map(Path::toString).sorted().toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    private static Optional<SymbolLookup> load(String name) {
        try {
            return Optional.of(SymbolLookup.libraryLookup(name, Arena.global()));
        } catch (IllegalArgumentException absent) {
            return Optional.empty();
        }
    }

    /** ECMWF's wheels leave it to Python to load the eckit package's libraries first, and those need each other. */
    private static Optional<SymbolLookup> loadWithNeighbours(String name) {
        Path eckit = Path.of(name).resolveSibling("../../eckitlib");
        List<String> waiting = new ArrayList<>(
                Files.isDirectory(eckit) ? filesIn(eckit, "libeckit(_geo|_codec|_maths|_spec)?") : List.of());
        boolean progress = true;
        while (progress) {
            progress = waiting.removeIf(each -> load(each).isPresent());
        }
        return load(name);
    }

    public boolean has(String function) {
        return symbols.find(function).isPresent();
    }

    /** Arguments are Integer for int, Long for long and size_t, Double for double, and segments for pointers. */
    public Object call(String function, MemoryLayout result, Object... arguments) {
        MethodHandle handle = functions.computeIfAbsent(
                function,
                _ -> Linker.nativeLinker()
                        .downcallHandle(
                                symbols.findOrThrow(function),
                                FunctionDescriptor.of(
                                        result,
                                        Stream.of(arguments)
                                                .map(argument -> switch (argument) {
                                                    case Integer _ -> ValueLayout.JAVA_INT;
                                                    case Long _ -> ValueLayout.JAVA_LONG;
                                                    case Double _ -> ValueLayout.JAVA_DOUBLE;
                                                    default -> ValueLayout.ADDRESS;
                                                })
                                                .toArray(MemoryLayout[]::new))));
        try {
            return handle.invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new IllegalStateException("A C function throws nothing", e);
        }
    }

    public String text(String function, Object... arguments) {
        return ((java.lang.foreign.MemorySegment) call(function, ValueLayout.ADDRESS, arguments))
                .reinterpret(Integer.MAX_VALUE)
                .getString(0);
    }
}
