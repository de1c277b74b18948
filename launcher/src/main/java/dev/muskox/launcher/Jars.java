package dev.muskox.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The toolkit's jars, with those of the optional modules that {@code --with} or MUSKOX_WITH names. */
record Jars(Installation installation, List<String> modules) {
    static final List<String> OPTIONAL = List.of("atoms", "bench", "spark");
    /** It has no libraries of its own. */
    static final String BENCH = "bench";

    /** {@code names} has commas or spaces between them. */
    static Jars of(Installation installation, String names) {
        List<String> modules = new ArrayList<>();
        for (String module : names.replace(' ', ',').split(",", -1)) {
            if (module.isEmpty() || modules.contains(module)) {
                continue;
            }
            if (!OPTIONAL.contains(module)) {
                throw new Failure(
                        "There is no module \"" + module + "\". Available: " + String.join(" ", OPTIONAL) + ".");
            }
            if (installation.packaged()
                    && !Files.isDirectory(installation.root().resolve("lib", module))) {
                throw new Failure("This installation was built without " + module + ". Build it again with MUSKOX_WITH="
                        + module + ", or with: muskox --with " + module + " package");
            }
            modules.add(module);
        }
        return new Jars(installation, modules);
    }

    static String joined(List<String> jars) {
        return String.join(File.pathSeparator, jars);
    }

    List<String> base() throws IOException {
        return installation.packaged() ? in(installation.root().resolve("lib"), "") : built("cli");
    }

    /** The module's own jar, and then the libraries that only it needs. */
    List<String> of(String module) throws IOException {
        if (installation.packaged()) {
            return in(installation.root().resolve("lib", module), "");
        }
        List<String> jars = built(module);
        List<String> base = base();
        // Spark's own logging would fill the terminal, and the toolkit has a logger already.
        jars.subList(1, jars.size())
                .removeIf(
                        jar -> base.contains(jar) || new File(jar).getName().matches("(log4j-slf4j2-impl|muskox)-.*"));
        return jars;
    }

    /** What a Spark cluster lacks: the toolkit, without Spark's libraries. */
    List<String> toolkit() throws IOException {
        List<String> jars = base();
        for (String module : modules) {
            jars.addAll(module.equals("spark") ? of(module).subList(0, 1) : of(module));
        }
        return jars;
    }

    List<String> all() throws IOException {
        List<String> jars = toolkit();
        if (modules.contains("spark")) {
            List<String> spark = of("spark");
            jars.addAll(spark.subList(1, spark.size()));
        }
        return jars;
    }

    /** Whether a build has left the module's jar, and all that it lists. */
    boolean exist(String module) throws IOException {
        for (String jar : built(module)) {
            if (!new File(jar).isFile()) {
                return false;
            }
        }
        return !own(module).isEmpty();
    }

    String version() {
        return new File(own("cli").getFirst()).getName().replaceAll("^muskox-cli-|\\.jar$", "");
    }

    private List<String> built(String module) throws IOException {
        List<String> jars = own(module);
        if (!module.equals(BENCH)) {
            jars.addAll(List.of(Folders.read(target(module).resolve("classpath.txt"))
                    .strip()
                    .split(File.pathSeparator, -1)));
        }
        return jars;
    }

    private List<String> own(String module) {
        return in(target(module), "muskox-" + module + "-");
    }

    private Path target(String module) {
        return installation.root().resolve("toolkit", module, "target");
    }

    private static List<String> in(Path folder, String start) {
        List<String> jars = new ArrayList<>();
        for (Path jar : Folders.list(folder, start, ".jar")) {
            jars.add(jar.toString());
        }
        return jars;
    }
}
