package dev.muskox.launcher;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs the commands that start other programs, and hands the rest to the toolkit. The scripts that start it set
 * {@code muskox.root}. With {@code muskox.answer} it writes the final command there, for sh to run in its own place.
 */
public final class Launcher {
    private static final int BAD_INPUT = 2;
    private static final Map<String, String> USAGE = Map.of(
            "test",
                    " [MODULE [CLASS...] | tests/FILE.py...]. Runs all checks and tests, or only the tests that are named.",
            "format", ". Formats the Java and Python sources.",
            "lab", " [JUPYTER_OPTION...]. Opens JupyterLab here, with the Java (Muskox) kernel.",
            "install-kernel", " [--prefix FOLDER]. Adds the Java (Muskox) kernel to your own Jupyter.",
            "install", " [MAVEN_OPTION...]. Puts the toolkit into your local Maven repository.",
            "package", " [FOLDER]. Builds an archive that runs without the sources, by default in target.",
            "jars", ". Prints the toolkit's jars with commas, for spark-submit. Put --with spark before it.");
    private static final List<String> NEED_SOURCES = List.of("test", "format", "install", "package", "lay-out");
    /** The benchmarks' own commands, and those that make an installation in which these must work. */
    private static final List<String> WITH_BENCH = List.of("bench", "accuracy", "package", "lay-out");
    /** The benchmarks whose peers have a Python environment of their own. */
    private static final Map<String, String> OWN_PEERS =
            Map.of("boosted", "mlforecast", "chronos_2", "chronos", "alchemi", "nvalchemi");

    private final Installation installation;
    private final List<String> arguments;
    /** The position of the command's name. */
    private final int first;

    private final String name;
    private final List<String> rest;
    private final Jars jars;

    private Launcher(Installation installation, List<String> arguments) throws IOException {
        this.installation = installation;
        this.arguments = arguments;
        String modules = Installation.variable("MUSKOX_WITH", "");
        int next = 0;
        for (; next < arguments.size() && arguments.get(next).equals("--with"); next += 2) {
            if (next + 1 == arguments.size()) {
                throw new Failure("--with needs a module: " + String.join(" ", Jars.OPTIONAL) + ".");
            }
            modules += "," + arguments.get(next + 1);
        }
        first = next;
        name = first < arguments.size() ? arguments.get(first) : "";
        rest = arguments.subList(Math.min(first + 1, arguments.size()), arguments.size());
        modules += wantsAtoms(name, rest) ? ",atoms" : "";
        jars = Jars.of(installation, WITH_BENCH.contains(name) ? modules + "," + Jars.BENCH : modules);
    }

    public static void main(String[] arguments) {
        int status;
        try {
            Installation installation = Installation.at(Path.of(System.getProperty("muskox.root")));
            if (System.getProperty("jdk.launcher.sourcefile") != null && !Installation.WINDOWS) {
                installation.locked(
                        "launcher",
                        () -> Packaging.compileLauncher(
                                installation.root(), installation.state().resolve("launcher.jar")));
            }
            status = new Launcher(installation, List.of(arguments)).run();
        } catch (Failure | IOException e) {
            System.err.println("Error: " + (e instanceof Failure ? e.getMessage() : e));
            status = BAD_INPUT;
        }
        // Unlike exit, this does not start the JDK's logging. Every program that was started has ended.
        Runtime.getRuntime().halt(status);
    }

    /** Some commands need the module without being told. */
    private static boolean wantsAtoms(String name, List<String> rest) throws IOException {
        boolean wants =
                name.equals("atoms") || (name.equals("bench") && (rest.contains("atoms") || rest.contains("omol")));
        for (String file : name.equals("run") ? rest : List.<String>of()) {
            wants |= (file.endsWith(".java") || file.endsWith(".jsh") || file.endsWith(".ipynb"))
                    && new File(file).canRead()
                    && Folders.read(Path.of(file)).contains("dev.muskox.atoms.");
        }
        return wants;
    }

    private int run() throws IOException {
        if (USAGE.containsKey(name)
                && !rest.isEmpty()
                && List.of("-h", "--help").contains(rest.getFirst())) {
            System.out.println("Usage: muskox " + name + USAGE.get(name));
            return 0;
        }
        if (installation.packaged() && NEED_SOURCES.contains(name)) {
            throw new Failure("\"" + name + "\" needs the sources. Run it in a checkout.");
        }
        switch (name) {
            case "test" -> new Checks(installation).test(rest);
            case "format" -> new Checks(installation).format();
            case "install-kernel" -> new JupyterKernel(jars).register(rest);
            case "install" -> new Packaging(jars).install(rest);
            case "package" ->
                new Packaging(jars)
                        .archive(rest.isEmpty() ? installation.root().resolve("target") : Path.of(rest.getFirst()));
            case "jars" -> System.out.println(String.join(",", built().toolkit()));
            case "lab" -> {
                return handOver(new JupyterKernel(built()).lab(), 1);
            }
            default -> {
                return runForProgram();
            }
        }
        return 0;
    }

    /** The commands that other programs call, and then the toolkit's own. */
    private int runForProgram() throws IOException {
        return switch (name) {
            case "kernel" -> handOver(new JupyterKernel(built()).start(), 1);
            case "run-notebook" -> {
                Path script = installation.root().resolve("environment", "run_notebook.py");
                yield handOver(new JupyterKernel(jars).jupyter().python(script), 1);
            }
            case "run-peer" -> handOver(peer(rest.getFirst()), 2);
            case "pip-download" -> {
                Command pip = PythonEnvironment.usual(installation)
                        .need("kernel")
                        .pip("download", "--no-deps", "--only-binary", ":all:", "--dest", rest.get(1), rest.getFirst());
                yield pip.succeedsAside() ? 0 : BAD_INPUT;
            }
            case "python-status" -> {
                System.out.println(PythonEnvironment.usual(installation).status());
                yield 0;
            }
            case "lay-out" -> {
                new Packaging(jars).layOut(Path.of(rest.getFirst()).toAbsolutePath());
                yield 0;
            }
            default -> handOver(new CommandLine(built()).start(name, rest), 0);
        };
    }

    private Command peer(String benchmark) throws IOException {
        Path script = installation.root().resolve("scripts", "benchmarks", benchmark + ".py");
        if (benchmark.equals("startup")) {
            var kernel = new JupyterKernel(jars);
            return kernel.jupyter().python(script).set("MUSKOX_STOCK_KERNEL", kernel.stockKernel());
        }
        String own = OWN_PEERS.get(benchmark.equals("cold") && rest.contains("forecast") ? "boosted" : benchmark);
        return (own == null
                        ? PythonEnvironment.usual(installation).need("bench")
                        : PythonEnvironment.of(installation, own))
                .python(script);
    }

    private Jars built() throws IOException {
        new MavenBuild(jars).ifStale();
        return jars;
    }

    /** The command gets the user's arguments, less {@code used} of those from the command's name on. */
    private int handOver(Command command, int used) throws IOException {
        // Notebooks and scripts that it starts get the same modules, but the commands that a benchmark times run as a
        // user's do.
        List<String> inherited = new ArrayList<>(jars.modules());
        inherited.remove(Jars.BENCH);
        if (!inherited.isEmpty()) {
            command.set("MUSKOX_WITH", String.join(",", inherited));
        }
        String answer = System.getProperty("muskox.answer");
        if (answer == null) {
            return command.with(arguments.subList(first + used, arguments.size()))
                    .run();
        }
        try (var out = new FileOutputStream(answer)) {
            out.write(command.inPlaceOfShell(first + used)
                    .getBytes(Charset.forName(System.getProperty("sun.jnu.encoding"))));
        }
        return 0;
    }
}
