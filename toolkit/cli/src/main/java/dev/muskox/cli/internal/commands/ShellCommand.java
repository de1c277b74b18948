package dev.muskox.cli.internal.commands;

import dev.muskox.core.internal.process.Programs;
import dev.muskox.internal.kernel.Imports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.Callable;
import jdk.jshell.tool.JavaShellToolBuilder;
import picocli.CommandLine.Command;

/** {@code muskox shell}. */
@Command(name = "shell", description = "Opens JShell with the toolkit imported.")
public final class ShellCommand implements Callable<Integer> {
    /** JShell's own feedback cuts a value after 1,000 characters, which is less than a table. */
    private static final String FEEDBACK = """
            /set mode muskox normal -quiet
            /set truncation muskox 20000 expression,varvalue
            /set format muskox display "{value}{post}" added,modified,replaced-expression,varvalue-primary
            /set feedback muskox
            """;

    @Override
    public Integer call() throws Exception {
        Path startup = Files.createTempFile("muskox", ".jsh");
        startup.toFile().deleteOnExit();
        Files.writeString(startup, String.join("\n", Imports.lines()) + "\n" + FEEDBACK);
        List<String> arguments =
                new ArrayList<>(List.of("--class-path", Programs.CLASS_PATH, "--startup", startup.toString()));
        Programs.javaOptions().forEach(option -> arguments.add("-R" + option));
        return JavaShellToolBuilder.builder().persistence(new HashMap<>()).start(arguments.toArray(String[]::new));
    }
}
