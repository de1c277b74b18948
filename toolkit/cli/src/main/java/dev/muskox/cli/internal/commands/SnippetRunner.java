package dev.muskox.cli.internal.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.cli.Main;
import dev.muskox.core.MuskoxException;
import dev.muskox.internal.kernel.ArrayText;
import dev.muskox.internal.kernel.Imports;
import dev.muskox.internal.kernel.UnknownNames;
import dev.muskox.market.internal.read.Encodings;
import dev.muskox.plot.Chart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;

/** Runs a .jsh file. Unlike the jshell tool, it stops at the first error and says so in its exit status. */
public final class SnippetRunner {
    private static final int FAILED = 1;
    private static final Pattern EXIT = Pattern.compile("(?m)^/exit(?: +(\\d{1,3}))?\\s*$");

    private final String file;
    private final JShell shell;
    private final UnknownNames names;

    private SnippetRunner(String file, JShell shell) {
        this.file = file;
        this.shell = shell;
        this.names = new UnknownNames(shell);
    }

    public static void main(String[] args) throws IOException {
        String source =
                new String(Encodings.toUtf8(Files.readAllBytes(Path.of(args[0]))), UTF_8).replaceFirst("^#!", "//");
        Matcher exit = EXIT.matcher(source);
        boolean exits = exit.find();
        try (JShell shell = JShell.builder().executionEngine("local").build()) {
            Imports.lines().forEach(shell::eval);
            int status = new SnippetRunner(args[0], shell).run(exits ? source.substring(0, exit.start()) : source);
            System.exit(status == 0 && exits && exit.group(1) != null ? Integer.parseInt(exit.group(1)) : status);
        }
    }

    private int run(String source) {
        String snippet = "";
        List<String> lines = source.lines().toList();
        for (int number = 1; number <= lines.size(); number++) {
            snippet += lines.get(number - 1) + "\n";
            // A chain of calls may go on in the next line.
            if (number < lines.size() && lines.get(number).strip().matches("(\\.|(else|catch|finally)\\b).*")) {
                continue;
            }
            SourceCodeAnalysis.CompletionInfo part = shell.sourceCodeAnalysis().analyzeCompletion(snippet);
            for (;
                    part.completeness().isComplete();
                    part = shell.sourceCodeAnalysis().analyzeCompletion(snippet)) {
                int status = evaluate(part.source(), number);
                if (status != 0) {
                    return status;
                }
                snippet = part.remaining();
            }
            snippet = part.completeness() == SourceCodeAnalysis.Completeness.EMPTY ? "" : snippet;
        }
        return snippet.isBlank() ? 0 : fail(lines.size(), "the file ends in the middle of a statement.", FAILED);
    }

    private int evaluate(String source, int line) {
        for (SnippetEvent event : shell.eval(source)) {
            if (event.exception() instanceof EvalException thrown) {
                boolean ours = thrown.getExceptionClassName().equals(MuskoxException.class.getName());
                return fail(
                        line,
                        (ours ? "" : thrown.getExceptionClassName() + ": ") + thrown.getMessage(),
                        ours ? Main.BAD_INPUT : FAILED);
            }
            if (event.exception() instanceof UnresolvedReferenceException unresolved) {
                return fail(line, names.explain(unresolved.getSnippet()), FAILED);
            }
            if (event.status() == Snippet.Status.REJECTED) {
                return fail(
                        line,
                        shell.diagnostics(event.snippet())
                                .filter(Diag::isError)
                                .map(error -> names.explain(event.snippet(), error))
                                .collect(Collectors.joining("\n")),
                        FAILED);
            }
            if (event.snippet() instanceof VarSnippet variable
                    && event.status() == Snippet.Status.RECOVERABLE_NOT_DEFINED) {
                return fail(line, names.explain(variable), FAILED);
            }
            if (event.snippet() instanceof ExpressionSnippet named
                    && named.subKind() == Snippet.SubKind.VAR_VALUE_SUBKIND) {
                return show(named.name(), named.typeName(), line);
            }
            if (event.snippet() instanceof VarSnippet unnamed
                    && unnamed.subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND) {
                return show(unnamed.name(), unnamed.typeName(), line);
            }
        }
        return 0;
    }

    /** A chart or an array on its own would show in a notebook, and printing it would not show its contents. */
    private int show(String variable, String type, int line) {
        if (type.equals(Chart.class.getSimpleName()) || type.equals(Chart.class.getName())) {
            return evaluate(variable + ".show();", line);
        }
        String text = variable + " == null ? null : " + ArrayText.class.getName() + ".of(" + variable + ")";
        return type.endsWith("[]") ? evaluate("System.out.println(" + text + ");", line) : 0;
    }

    private int fail(int line, String message, int status) {
        System.err.println("Error: " + file + ", line " + line + ": " + message);
        return status;
    }
}
