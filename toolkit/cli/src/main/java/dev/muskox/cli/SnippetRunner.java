package dev.muskox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.internal.kernel.Imports;
import dev.muskox.market.internal.read.Encodings;
import dev.muskox.plot.Chart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.EvalException;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.VarSnippet;

/** Runs a .jsh file. Unlike the jshell tool, it stops at the first error and says so in its exit status. */
public final class SnippetRunner {
    private static final int FAILED = 1;
    private static final Pattern EXIT = Pattern.compile("(?m)^/exit(?: +(\\d{1,3}))?\\s*$");

    private final String file;
    private final JShell shell;

    private SnippetRunner(String file, JShell shell) {
        this.file = file;
        this.shell = shell;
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
            if (event.exception() != null) {
                return fail(
                        line, "this uses something that is not defined: " + String.join(", ", unresolved()), FAILED);
            }
            if (event.status() == Snippet.Status.REJECTED) {
                return fail(
                        line,
                        shell.diagnostics(event.snippet())
                                .map(problem -> problem.getMessage(Locale.ROOT))
                                .collect(Collectors.joining("\n")),
                        FAILED);
            }
            if (event.snippet().kind() == Snippet.Kind.VAR
                    && event.status() == Snippet.Status.RECOVERABLE_NOT_DEFINED) {
                return fail(
                        line, "this uses something that is not defined: " + String.join(", ", unresolved()), FAILED);
            }
            // A chart on its own would show in a notebook, so here it goes to a file.
            if (event.snippet() instanceof ExpressionSnippet named
                    && named.subKind() == Snippet.SubKind.VAR_VALUE_SUBKIND
                    && isChart(named.typeName())) {
                return evaluate(named.name() + ".show();", line);
            }
            if (event.snippet() instanceof VarSnippet unnamed
                    && unnamed.subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND
                    && isChart(unnamed.typeName())) {
                return evaluate(unnamed.name() + ".show();", line);
            }
        }
        return 0;
    }

    private static boolean isChart(String type) {
        return type.equals(Chart.class.getSimpleName()) || type.equals(Chart.class.getName());
    }

    private List<String> unresolved() {
        return shell.snippets()
                .filter(DeclarationSnippet.class::isInstance)
                .flatMap(snippet -> shell.unresolvedDependencies((DeclarationSnippet) snippet))
                .distinct()
                .toList();
    }

    private int fail(int line, String message, int status) {
        System.err.println("Error: " + file + ", line " + line + ": " + message);
        return status;
    }
}
