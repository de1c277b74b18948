package dev.muskox.launcher;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Another program, with its arguments and additions to its environment. */
final class Command {
    private final List<String> words = new ArrayList<>();
    private final Map<String, String> variables = new LinkedHashMap<>();
    private final ProcessBuilder builder = new ProcessBuilder().inheritIO();

    Command(Object... start) {
        with(start).set("JAVA_HOME", Installation.JDK);
    }

    static Optional<Path> onPath(String name) {
        for (String folder : Installation.variable("PATH", "").split(File.pathSeparator, -1)) {
            for (String ending : Installation.WINDOWS ? List.of(".exe", ".cmd") : List.of("")) {
                var file = new File(folder, name + ending);
                if (file.isFile() && file.canExecute()) {
                    return Optional.of(file.toPath().toAbsolutePath());
                }
            }
        }
        return Optional.empty();
    }

    /** A list stands for its items. */
    Command with(Object... more) {
        for (Object word : more) {
            if (word instanceof List<?> several) {
                with(several.toArray());
            } else {
                words.add(word.toString());
            }
        }
        return this;
    }

    Command set(String variable, Object value) {
        variables.put(variable, value.toString());
        return this;
    }

    Command in(Path folder) {
        builder.directory(folder.toFile());
        return this;
    }

    Command loggedIn(Path file) {
        builder.redirectErrorStream(true).redirectOutput(file.toFile());
        return this;
    }

    Command silent() {
        builder.redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
        return this;
    }

    /** Runs a step of the preparation, which must not take the input that is meant for the user's command. */
    boolean succeeds() {
        builder.redirectInput(Redirect.PIPE);
        try {
            return run() == 0;
        } catch (IOException cannotStart) {
            return false;
        }
    }

    /** The same, with its output on standard error, since standard output is for the user's command. */
    boolean succeedsAside() {
        builder.redirectErrorStream(true).redirectOutput(Redirect.PIPE);
        return succeeds();
    }

    /** Empty if it fails. */
    Optional<String> output() throws IOException {
        Path log = Files.createTempFile("muskox", ".txt");
        try {
            return loggedIn(log).succeeds() ? Optional.of(Folders.read(log).strip()) : Optional.empty();
        } finally {
            Files.delete(log);
        }
    }

    /** Returns the exit status. The program ends when the launcher does. */
    int run() throws IOException {
        builder.environment().putAll(variables);
        Process process = builder.command(words).start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
        process.getOutputStream().close();
        process.getInputStream().transferTo(System.err);
        return process.onExit().join().exitValue();
    }

    /** For sh, which still holds the user's arguments byte for byte: the command with those from {@code first} on. */
    String inPlaceOfShell(int first) {
        var script = new StringBuilder();
        for (Map.Entry<String, String> variable : variables.entrySet()) {
            script.append("export " + variable.getKey() + "=" + quoted(variable.getValue()) + "\n");
        }
        script.append("shift " + first + "\nexec");
        for (String word : words) {
            script.append(' ').append(quoted(word));
        }
        return script + " \"$@\"\n";
    }

    private static String quoted(String word) {
        return "'" + word.replace("'", "'\\''") + "'";
    }
}
