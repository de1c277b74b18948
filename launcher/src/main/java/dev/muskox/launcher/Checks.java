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
            return;
        }
        String module = chosen.getFirst();
        boolean isPython = module.startsWith("tests");
        if (!isPython
                && (chosen.size() > 2
                        || !Files.isDirectory(installation
                                .root()
                                .resolve("toolkit")
                                .resolve(module)
                                .resolve("src/test")))) {
            throw new Failure(
                    "Name a folder of toolkit that has tests, as in \"test market\" or \"test market MergeTest\", or a file, as in \"test tests/test_docs.py\".");
        }
        python.requireSystemPython();
        installPeers();
        build.ifStale();
        if (isPython) {
            makeStartCaches();
            require("python", "-m", "pytest", chosen);
            return;
        }
        // Maven builds the modules that it needs too, whose tests the pattern leaves out.
        String own = module.equals("notebook")
                ? "dev/muskox/*Test,dev/muskox/internal/**/*Test"
                : "dev/muskox/" + module + "/**/*Test";
        if (chosen.size() == 2 && !hasTest(module, chosen.get(1))) {
            throw new Failure(module + " has no test class " + chosen.get(1) + ".");
        }
        build.run(
                build.maven(
                        "--projects",
                        "toolkit/" + module,
                        "--also-make",
                        "-Dtest=" + (chosen.size() == 2 ? chosen.get(1) : own),
                        "-Dsurefire.failIfNoSpecifiedTests=false",
                        "package"),
                Command::succeeds,
                "The tests of " + module + " failed.");
    }

    private boolean hasTest(String module, String name) throws IOException {
        try (Stream<Path> files = Files.walk(installation.root().resolve("toolkit", module, "src", "test"))) {
            return files.anyMatch(file -> file.endsWith(name + ".java"));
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
