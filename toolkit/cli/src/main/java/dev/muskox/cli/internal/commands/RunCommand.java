package dev.muskox.cli.internal.commands;

import dev.muskox.cli.internal.output.Output;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.process.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code muskox run}. */
@Command(
        name = "run",
        description =
                "Runs .java, .jsh or .ipynb files with the toolkit. It stops at the first error, and never changes its inputs.")
public final class RunCommand implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "What follows FILE... -- is passed to each .java file.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--output",
            paramLabel = "FOLDER",
            description = "Save each executed notebook, with its outputs, in this folder.")
    @Nullable
    String output;

    @Option(names = "--static", description = "Keep only the image of each chart in those notebooks, to commit them.")
    boolean staticCharts;

    @Spec
    @Nullable
    CommandSpec spec;

    private List<String> arguments = List.of();

    @Override
    public Integer call() {
        List<String> typed =
                Objects.requireNonNull(spec).commandLine().getParseResult().originalArgs();
        int passed = typed.contains("--") ? typed.size() - typed.indexOf("--") - 1 : 0;
        // With no file before it, "--" only ends the options.
        int fileCount = passed < files.size() ? files.size() - passed : files.size();
        arguments = files.subList(fileCount, files.size());
        if (staticCharts && output == null) {
            throw new MuskoxException("--static needs --output FOLDER.");
        }
        List<List<String>> commands = files.stream()
                .limit(fileCount)
                .map(UserPaths::of)
                .map(this::command)
                .toList();
        for (List<String> command : commands) {
            int status = Programs.run(command);
            if (status != 0) {
                return status;
            }
        }
        return 0;
    }

    private List<String> command(Path file) {
        UserPaths.requireDisk(file, "A script or a notebook");
        if (!Files.isRegularFile(file)) {
            throw Files.exists(file) ? new MuskoxException(file + " is not a file.") : UserPaths.notFound(file);
        }
        String name = file.toString();
        // A leading dot keeps a name that starts with a dash from passing as an option.
        String argument = Path.of(".").resolve(file).toString();
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "java" ->
                Programs.java(
                        Stream.concat(Stream.of(argument), arguments.stream()).toArray(String[]::new));
            case "jsh" -> Programs.java(SnippetRunner.class.getName(), name);
            case "ipynb" -> notebookCommand(file, argument);
            default ->
                throw new MuskoxException("Cannot run " + file + ". Its name must end with .java, .jsh or .ipynb.");
        };
    }

    private List<String> notebookCommand(Path file, String argument) {
        List<String> command = new ArrayList<>(List.of(Programs.LAUNCHER, "run-notebook", argument));
        if (output != null) {
            String copy = UserPaths.requireDisk(UserPaths.of(output), "An executed notebook")
                    .toAbsolutePath()
                    .resolve(file.getFileName())
                    .toString();
            Output.requireWritable(copy, files);
            command.addAll(List.of(copy, staticCharts ? "static" : "live"));
        }
        return command;
    }
}
