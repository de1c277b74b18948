package dev.muskox.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Starts the toolkit's own commands. */
final class CommandLine extends StartCache {
    private static final long SMALL_FILES = 20_000_000;

    private final Jars jars;

    CommandLine(Jars jars) {
        super(jars, "commands");
        this.jars = jars;
    }

    Command start(String name, List<String> arguments) throws IOException {
        List<String> options = JavaOptions.of(jars, name.equals("bench"));
        return JavaOptions.java()
                .with(options(), compilers(name, arguments), options)
                .with("-cp", Jars.joined(jars.all()), "dev.muskox.cli.Main");
    }

    /** In a run of a second or two, the optimising compiler takes half of all the time, and its code comes too late. */
    private static List<String> compilers(String name, List<String> arguments) {
        if (name.equals("forecast")) {
            return List.of(
                    "-XX:Tier4InvocationThreshold=200000",
                    "-XX:Tier4MinInvocationThreshold=20000",
                    "-XX:Tier4CompileThreshold=400000",
                    "-XX:Tier4BackEdgeThreshold=1000000");
        }
        long bytes = 0;
        for (String argument : arguments) {
            bytes += new File(argument).isFile() ? new File(argument).length() : 0;
        }
        return name.equals("market") && bytes > 0 && bytes < SMALL_FILES
                ? List.of("-XX:TieredStopAtLevel=1")
                : List.of();
    }

    @Override
    List<String> inputs() throws IOException {
        return jars.base();
    }

    @Override
    Command rehearsal(Command java, Path scratch) throws IOException {
        return java.with("-cp", Jars.joined(inputs()), "dev.muskox.cli.Rehearsal");
    }
}
