package dev.muskox.launcher;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The options of every JVM that runs the toolkit. */
final class JavaOptions {
    /** A start-up cache fits only a JVM with the same collector, heap layout and modules. */
    static final List<String> ALWAYS = List.of(
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-XX:+UseParallelGC",
            "-XX:MaxRAMPercentage=60",
            "-Dstdout.encoding=UTF-8",
            "-Dstderr.encoding=UTF-8");

    private static final String VECTORS = "--add-modules=jdk.incubator.vector";

    private JavaOptions() {}

    static Command java() {
        return new Command(Installation.JDK.resolve("bin", "java"), ALWAYS);
    }

    /** {@code simulates} says whether this very process may run dynamics. The user's options come last, so that they win. */
    static List<String> of(Jars jars, boolean simulates) throws IOException {
        Installation installation = jars.installation();
        List<String> options = new ArrayList<>(List.of(
                "-Dmuskox.launcher=" + installation.starter(),
                "-Dmuskox.python=" + installation.state().resolve("python")));
        if (jars.modules().contains("spark")) {
            options.add("-Dmuskox.jars=" + Jars.joined(jars.toolkit()));
            for (String opened : List.of("java.lang", "java.lang.invoke", "java.nio", "java.util", "sun.nio.ch")) {
                options.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED");
            }
        }
        // Java warns of this module at each start, so only the programs that may run dynamics get it.
        if (jars.modules().contains("atoms")) {
            options.add("-Dmuskox.vectors=" + VECTORS);
            if (simulates) {
                options.add(VECTORS);
            }
        }
        if (Boolean.getBoolean("muskox.terminal")) {
            options.add("-Dmuskox.terminal=true");
        }
        if (Installation.WINDOWS) {
            // The toolkit calls muskox.cmd with names of files, which cmd must not take for commands.
            options.add("-Djdk.lang.Process.allowAmbiguousCommands=false");
        }
        options.addAll(users());
        return options;
    }

    /** Spaces part the options, except within single or double quotes. A backslash stands for itself, as in Windows' paths. */
    static List<String> users() {
        List<String> options = new ArrayList<>();
        var option = new StringBuilder();
        char quote = 0;
        String text = Installation.variable("MUSKOX_JAVA_OPTIONS", "") + " ";
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (quote == 0 ? next == '"' || next == '\'' : next == quote) {
                quote = quote == 0 ? next : 0;
            } else if (quote != 0 || !Character.isWhitespace(next)) {
                option.append(next);
            } else if (!option.isEmpty()) {
                options.add(option.toString());
                option.setLength(0);
            }
        }
        if (quote != 0) {
            throw new Failure("MUSKOX_JAVA_OPTIONS opens a " + quote + " and does not close it.");
        }
        return options;
    }
}
