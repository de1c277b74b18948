package dev.muskox.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** The Jupyter kernel: JJava from its Python package, started with the toolkit. */
final class JupyterKernel extends StartCache {

    private final Jars jars;
    private final Installation installation;
    private final PythonEnvironment python;

    JupyterKernel(Jars jars) {
        super(jars, "kernel");
        this.jars = jars;
        installation = jars.installation();
        python = PythonEnvironment.usual(installation);
    }

    /** Holds {@code kernels/java} as JJava's package brings it. */
    Path stockKernel() {
        return installation.state().resolve("jjava");
    }

    /** pip's package has its own copy, so that a kernel starts with no download. */
    private Path jar() {
        Path own = installation.root().resolve("launcher", "jjava.jar");
        return Files.exists(own) ? own : stockKernel().resolve("kernels", "java", "jjava.jar");
    }

    /** JJava's own kernel would start whichever Java is on the PATH, without the toolkit, so it is moved out of the list. */
    void needJJava() throws IOException {
        Path installed = python.need("kernel").folder().resolve("share", "jupyter", "kernels", "java");
        Path aside = stockKernel().resolve("kernels", "java");
        installation.locked("jjava", () -> {
            if (!Files.isDirectory(installed) && !Files.isDirectory(aside)) {
                python.forget("kernel");
                python.pip("uninstall", "--yes", "jjava").succeedsAside();
                python.need("kernel");
            }
            if (Files.isDirectory(installed)) {
                Folders.delete(stockKernel());
                Files.createDirectories(aside.resolveSibling(""));
                Files.move(installed, aside);
            }
        });
    }

    /** The private environment, with JupyterLab and this kernel. */
    PythonEnvironment jupyter() throws IOException {
        needJJava();
        writeSpec(python.need("notebook").folder().resolve("share", "jupyter"));
        return python;
    }

    Command lab() throws IOException {
        Command lab = jupyter()
                .python("-m", "jupyterlab", "--ip=127.0.0.1", "--MappingKernelManager.default_kernel_name=muskox")
                .set("PATH", python.programs() + File.pathSeparator + Installation.variable("PATH", ""));
        options();
        return System.getProperty("user.name").equals("root") ? lab.with("--allow-root") : lab;
    }

    void register(List<String> arguments) throws IOException {
        if (!arguments.isEmpty()
                && !(arguments.size() == 2 && arguments.getFirst().equals("--prefix"))) {
            throw new Failure("install-kernel takes only --prefix FOLDER.");
        }
        Path data = arguments.isEmpty() ? usersJupyter() : Path.of(arguments.get(1), "share", "jupyter");
        new MavenBuild(jars).ifStale();
        if (!Files.exists(jar())) {
            needJJava();
        }
        options();
        System.out.println("Installed the kernel \"Java (Muskox)\" in " + writeSpec(data));
    }

    private static Path usersJupyter() {
        Path usual = Installation.MAC
                ? Installation.HOME.resolve("Library", "Jupyter")
                : Installation.WINDOWS
                        ? Path.of(Installation.variable("APPDATA", ""), "jupyter")
                        : Installation.dataHome().resolve("jupyter");
        return Path.of(Installation.variable("JUPYTER_DATA_DIR", usual.toString()));
    }

    private Path writeSpec(Path data) {
        Path folder = data.resolve("kernels", "muskox");
        var starter = new StringBuilder();
        installation
                .starter()
                .toString()
                .chars()
                .forEach(letter -> starter.append(
                        letter < ' ' || letter == '"' || letter == '\\' ? "\\u%04x".formatted(letter) : (char) letter));
        try {
            String spec = """
            {
              "argv": ["%s", "kernel", "{connection_file}"],
              "display_name": "Java (Muskox)",
              "language": "java",
              "interrupt_mode": "message"
            }
            """.formatted(starter);
            if (!Folders.read(folder.resolve("kernel.json")).equals(spec)) {
                Folders.write(folder.resolve("kernel.json"), spec);
            }
        } catch (IOException e) {
            throw new Failure("Cannot write in " + folder + ".");
        }
        return folder;
    }

    Command start() throws IOException {
        if (!Files.exists(jar())) {
            needJJava();
        }
        List<String> options = JavaOptions.of(jars, /* simulates= */ true);
        return kernel(JavaOptions.java().with(options()), options);
    }

    private Command kernel(Command java, List<String> options) throws IOException {
        return java.with("--add-opens=jdk.jshell/jdk.jshell=ALL-UNNAMED")
                // An interrupt reaches a compiled loop only at a safepoint, and by default our collector leaves them
                // out of some.
                .with("-XX:+UseCountedLoopSafepoints", "-XX:LoopStripMiningIter=1000")
                .with("-Djava.util.logging.config.file="
                        + installation.root().resolve("environment", "logging.properties"))
                .with(options, "-jar", jar())
                .set("JJAVA_CLASSPATH", Jars.joined(jars.all()))
                .set("JJAVA_COMPILER_OPTS", "-Xlint:deprecation " + Installation.variable("JJAVA_COMPILER_OPTS", ""));
    }

    @Override
    List<String> inputs() throws IOException {
        List<String> files = jars.base();
        files.add(jar().toString());
        return files;
    }

    /** The toolkit's extension runs a few cells, and ends the process. */
    @Override
    Command rehearsal(Command java, Path scratch) throws IOException {
        Path connection = Files.writeString(scratch.resolve("connection.json"), """
            {"transport": "tcp", "ip": "127.0.0.1", "signature_scheme": "hmac-sha256", "key": "%s",
             "shell_port": 0, "iopub_port": 0, "stdin_port": 0, "control_port": 0, "hb_port": 0}
            """.formatted(UUID.randomUUID()));
        return kernel(java, List.of("-Dmuskox.rehearsal=true")).with(connection);
    }
}
