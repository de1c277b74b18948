package dev.muskox.launcher;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/** {@code muskox test} and {@code muskox format}. */
final class Checks {
    private final Installation installation;
    private final Jars jars;
    private final MavenBuild build;
    private final PythonEnvironment python;

    Checks(Installation installation) {
        this.installation = installation;
        jars = new Jars(installation, Jars.OPTIONAL);
        build = new MavenBuild(jars);
        python = PythonEnvironment.usual(installation);
    }

    /** With no arguments, everything. Else pytest's arguments, or a module of the toolkit and perhaps one of its test classes. */
    void test(List<String> chosen) throws IOException {
        if (chosen.isEmpty()) {
            testAll();
        } else if (chosen.getFirst().startsWith("tests")) {
            prepare();
            makeStartCaches();
            require("python", "-m", "pytest", chosen);
        } else {
            String module = chosen.getFirst();
            // Maven builds the modules that this one needs too, so its tests are named one by one.
            String tests = String.join(",", testClasses(module, chosen.subList(1, chosen.size())));
            prepare();
            build.run(
                    build.maven(
                            "--projects",
                            "toolkit/" + module,
                            "--also-make",
                            "-Dtest=" + tests,
                            "-Dsurefire.failIfNoSpecifiedTests=false",
                            "package"),
                    Command::succeeds,
                    "The tests of " + module + " failed.");
        }
    }

    private void prepare() throws IOException {
        python.requireSystemPython();
        installPeers();
        build.ifStale();
    }

    /** The named ones, or all of the module's. */
    private List<String> testClasses(String module, List<String> names) throws IOException {
        Path folder = installation.root().resolve("toolkit").resolve(module).resolve("src/test/java");
        if (!Files.isDirectory(folder)) {
            throw new Failure(
                    "toolkit/" + module
                            + " has no tests. Name a module, as in \"test market\", or a file, as in \"test tests/test_docs.py\".");
        }
        try (Stream<Path> files = Files.walk(folder)) {
            List<String> found = files.filter(file -> names.isEmpty()
                            ? file.toString().endsWith("Test.java")
                            : names.stream().anyMatch(name -> file.endsWith(name + ".java")))
                    .map(file -> folder.relativize(file).toString())
                    .toList();
            if (found.size() < Math.max(1, names.size())) {
                throw new Failure("toolkit/" + module + " lacks one of the test classes " + names + ".");
            }
            return found;
        }
    }

    /** Tests compare what commands say, so the caches that announce themselves are made first. */
    private void makeStartCaches() throws IOException {
        new CommandLine(new Jars(installation, List.of())).options();
        new JupyterKernel(new Jars(installation, List.of())).options();
    }

    private void testAll() throws IOException {
        Path tools = Path.of("environment", "test-tools.sh");
        if (!new Command("sh", tools).in(installation.root()).succeedsAside()) {
            System.err.println(
                    "Warning: " + tools + " failed. Tests that need what it installs are skipped, or say so.");
        }
        python.requireSystemPython();
        // The build needs no Python, so the two download side by side.
        CompletableFuture<Void> peers = CompletableFuture.runAsync(this::installPeers);
        build.run(
                build.maven("-Pchecks", "--threads", 2, "-DskipTests", "clean", "package"),
                Command::succeeds,
                "The build or its checks failed.");
        try {
            peers.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Failure failure ? failure : e;
        }
        require("shellcheck", "--external-sources", "muskox", ".ci/run", "launcher/jdk.sh", tools);
        require("ruff", "format", "--check");
        require("ruff", "check");
        require("python", "-m", "mypy");
        build.run(
                build.maven("-Pchecks", "--threads", 2, "-Dspotless.check.skip", "-Dcheckstyle.skip", "verify"),
                Command::succeeds,
                "The Java tests failed.");
        makeStartCaches();
        require("python", "-m", "pytest", "--numprocesses", 2, "--dist", "loadfile", "--no-loadscope-reorder");
    }

    private void installPeers() {
        try {
            new JupyterKernel(jars).jupyter().need("test");
            PythonEnvironment.of(installation, "ecml");
            PythonEnvironment.of(installation, "icechunk");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void format() throws IOException {
        python.need("test");
        require("ruff", "format");
        if (!build.maven("-Pchecks", "--quiet", "spotless:apply").succeeds()) {
            throw new Failure("Spotless failed.");
        }
    }

    private void require(String program, Object... arguments) {
        Command command = program.equals("python")
                ? python.python()
                : new Command(python.programs().resolve(program));
        if (!command.with(arguments).in(installation.root()).succeeds()) {
            throw new Failure((program.equals("python") ? arguments[1] : program) + " failed.");
        }
    }
}
