package dev.muskox.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A private Python environment, for the commands that need Jupyter or the test peers. */
record PythonEnvironment(Installation installation, Path folder, String constraints) {
    private static final String PROBE =
            "import ensurepip, platform, sys; print(platform.python_version()); sys.exit(sys.version_info < (3, 11))";

    static PythonEnvironment usual(Installation installation) {
        return new PythonEnvironment(installation, installation.state().resolve("python"), "constraints");
    }

    /** For a peer whose packages clash with the others'. */
    static PythonEnvironment of(Installation installation, String peer) throws IOException {
        return new PythonEnvironment(installation, installation.state().resolve("python-" + peer), peer).need(peer);
    }

    Path programs() {
        return folder.resolve(Installation.WINDOWS ? "Scripts" : "bin");
    }

    /** A module is compiled when it is first imported, and not all of them at the install, so Python must keep the result. */
    Command python(Object... arguments) {
        return new Command(programs().resolve("python")).with(arguments).set("PYTHONDONTWRITEBYTECODE", "");
    }

    /** Makes sure that {@code environment/NAME.txt} is installed. */
    PythonEnvironment need(String name) throws IOException {
        installation.locked("python", () -> install(name));
        return this;
    }

    void forget(String name) throws IOException {
        Files.deleteIfExists(folder.resolve("has-" + name));
    }

    private void install(String name) throws IOException {
        // An environment holds its own path, so it does not survive a move of the checkout.
        String root = installation.root().toString();
        if (!Files.exists(programs().resolve(Installation.WINDOWS ? "python.exe" : "python"))
                || !Folders.read(folder.resolve("made-in")).equals(root)) {
            if (!new Command(requireSystemPython(), "-m", "venv", "--clear", folder).succeedsAside()) {
                throw new Failure("Python could not make an environment in " + folder + ".");
            }
            Folders.write(folder.resolve("made-in"), root);
        }
        String wanted = Folders.shortKey(Folders.read(list(name)) + Folders.read(list(constraints)));
        if (Folders.read(folder.resolve("has-" + name)).equals(wanted)) {
            return;
        }
        System.err.println("Installing the Python packages in environment/" + name + ".txt...");
        if (!pip("install", "--no-compile", "-r", list(name), "-c", list(constraints))
                .succeedsAside()) {
            throw new Failure("pip could not install environment/" + name + ".txt.");
        }
        Folders.write(folder.resolve("has-" + name), wanted);
    }

    Command pip(Object... arguments) {
        return python("-m", "pip", "--quiet", "--disable-pip-version-check").with(arguments);
    }

    private Path list(String name) {
        return installation.root().resolve("environment", name + ".txt");
    }

    String requireSystemPython() {
        return systemPython()
                .orElseThrow(
                        () -> new Failure(
                                "This command needs Python 3.11 or newer, with venv. On Debian or Ubuntu: sudo apt-get install python3-venv"));
    }

    private Optional<String> systemPython() {
        List<String> names = new ArrayList<>();
        // Icechunk 2 needs Python 3.12.
        if (constraints.equals("icechunk")) {
            names.addAll(List.of("python3.12", "python3.13"));
            Folders.list(Installation.HOME.resolve(".pyenv", "versions"), "", "").stream()
                    .filter(version -> version.toFile().getName().matches("3\\.1[23]\\..*"))
                    .forEach(version ->
                            names.add(version.resolve("bin", "python").toString()));
        }
        names.addAll(List.of(
                Installation.variable("MUSKOX_PYTHON", "python3"),
                "python3",
                "python3.13",
                "python3.12",
                "python3.11",
                "python"));
        return names.stream()
                .filter(name -> new Command(name, "-c", PROBE).silent().succeeds())
                .findFirst();
    }

    /** For {@code muskox doctor}; empty without a Python that serves. */
    String status() throws IOException {
        Optional<String> python = systemPython();
        return python.isEmpty()
                ? ""
                : "Python " + new Command(python.get(), "-c", PROBE).output().orElse("")
                        + (Files.exists(folder.resolve("has-notebook"))
                                ? ", with JupyterLab in " + folder
                                : "; JupyterLab is installed on first use");
    }
}
