package dev.muskox.internal.kernel;

import static dev.muskox.internal.kernel.CellError.BOLD;
import static dev.muskox.internal.kernel.CellError.MARKED;
import static dev.muskox.internal.kernel.CellError.PLAIN;

import dev.muskox.core.internal.text.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;

/** Watches a kernel's JShell, and words its errors and warnings in terms of the user's code. */
final class Problems {
    private static final int FRAMES_AT_EACH_END = 12;
    private static final Pattern KERNEL_CLASS =
            Pattern.compile("org\\.dflib\\.jjava\\.|io\\.github\\.spencerpark\\.|dev\\.muskox\\.internal\\.kernel\\.");
    /** The class that JShell puts around a snippet. */
    private static final Pattern WRAPPER = Pattern.compile("REPL\\.\\$JShell\\$\\d+[A-Z]*[.$]");

    private final JShell shell;
    private final UnknownNames names;
    private final Queue<Snippet> accepted = new ConcurrentLinkedQueue<>();

    private Problems(JShell shell) {
        this.shell = shell;
        this.names = new UnknownNames(shell);
    }

    /** What a listener throws comes out of {@link JShell#eval}, so the kernel shows it in place of its own error. */
    static Problems watch(JShell shell) {
        System.getProperties().putIfAbsent("muskox.traces", "false");
        var problems = new Problems(shell);
        shell.onSnippetEvent(problems::notice);
        return problems;
    }

    private void notice(SnippetEvent event) {
        if (event.causeSnippet() != null || event.status() == Snippet.Status.DROPPED) {
            return;
        }
        Snippet snippet = event.snippet();
        if (event.exception() instanceof EvalException thrown) {
            CellProgress.clearAll();
            throw new CellError(failure(snippet, thrown));
        } else if (event.exception() instanceof UnresolvedReferenceException unresolved) {
            throw new CellError(undefined(unresolved.getSnippet()));
        } else if (event.status() == Snippet.Status.REJECTED) {
            throw new CellError(rejection(snippet));
        } else if (snippet instanceof VarSnippet variable && event.status() == Snippet.Status.RECOVERABLE_NOT_DEFINED) {
            // Its initialiser has not run, and will not when the type is defined.
            throw new CellError(undefined(variable));
        }
        accepted.add(snippet);
    }

    /** At the end of a cell, because a method may use one that the cell defines further down. */
    void warn() {
        List<String> warnings = new ArrayList<>();
        for (Snippet snippet = accepted.poll(); snippet != null; snippet = accepted.poll()) {
            if (snippet instanceof DeclarationSnippet declared && names.isWaiting(declared)) {
                names.explain(declared).lines().forEach(warnings::add);
            }
            Deprecations.in(shell, snippet).forEach(warnings::add);
        }
        warnings.stream().distinct().forEach(Warnings::warn);
    }

    private String undefined(DeclarationSnippet snippet) {
        return Stream.concat(
                        names.of(snippet).stream()
                                .filter(name -> name.start() >= 0)
                                .map(name -> marked(snippet.source(), name.start(), name.end())),
                        Stream.of(bold(names.explain(snippet))))
                .collect(Collectors.joining("\n"));
    }

    private String rejection(Snippet snippet) {
        String errors = shell.diagnostics(snippet)
                .filter(Diag::isError)
                .map(error -> marked(snippet.source(), (int) error.getStartPosition(), (int) error.getEndPosition())
                        + "\n" + bold(names.explain(snippet, error)))
                .collect(Collectors.joining("\n\n"));
        return errors.isEmpty() ? snippet.source().strip() + "\n" + bold("This cannot be compiled.") : errors;
    }

    /** The lines that hold the range. Carets repeat the mark for terminals and copied text. */
    static String marked(String source, int start, int end) {
        if (start < 0 || end < start || start > source.length()) {
            return source.strip();
        }
        List<String> shown = new ArrayList<>();
        int offset = 0;
        for (String line : source.split("\n", -1)) {
            if (start <= offset + line.length() && (end > offset || start == offset)) {
                int indent = line.length() - line.stripLeading().length();
                int from = Math.max(start - offset, indent);
                int to = Math.clamp(end - offset, from, line.length());
                shown.add(line.substring(0, from) + MARKED + line.substring(from, to) + PLAIN + line.substring(to));
                if (start >= offset && end <= offset + line.length()) {
                    shown.add(line.substring(0, from).replaceAll("[^\t]", " ") + "^".repeat(Math.max(1, to - from)));
                }
            }
            offset += line.length() + 1;
        }
        return String.join("\n", shown);
    }

    private String failure(Snippet snippet, EvalException thrown) {
        List<String> lines = new ArrayList<>();
        for (Throwable each = thrown; each instanceof EvalException cause; each = each.getCause()) {
            String type = cause.getExceptionClassName();
            String message = String.valueOf(cause.getMessage());
            if (type.equals("Execution Interrupted") || type.equals(Interrupts.Stop.class.getName())) {
                return (isMagic(snippet) ? "" : snippet.source().strip() + "\n") + bold("Evaluation interrupted.");
            }
            if (type.equals(CellError.class.getName())) {
                // From code that a magic such as %time has run.
                return message;
            }
            // Ours have no trace unless it is asked for.
            boolean isOurs = type.startsWith("dev.muskox.") && cause.getStackTrace().length == 0;
            if (lines.isEmpty() && (isOurs || type.equals("Execution Timeout"))) {
                return bold(message);
            }
            String heading = type + (message.equals("null") ? "" : ": " + message);
            lines.add(bold((lines.isEmpty() ? "" : "Caused by ")
                    + WRAPPER.matcher(heading).replaceAll("")));
            lines.addAll(frames(cause.getStackTrace()));
        }
        return String.join("\n", lines);
    }

    private List<String> frames(StackTraceElement[] stack) {
        List<String> lines = new ArrayList<>();
        Stream.of(stack)
                .filter(frame -> !KERNEL_CLASS.matcher(frame.getClassName()).lookingAt())
                .distinct()
                .flatMap(frame -> place(frame).stream())
                .forEach(place -> lines.add("\tat " + place));
        if (lines.size() > 3 * FRAMES_AT_EACH_END) {
            List<String> middle = lines.subList(FRAMES_AT_EACH_END, lines.size() - FRAMES_AT_EACH_END);
            String gap = "\t... " + middle.size() + " more";
            middle.clear();
            middle.add(gap);
        }
        return lines;
    }

    /** JShell names a frame in a cell by the number of its snippet, which the user never sees. */
    private Optional<String> place(StackTraceElement frame) {
        Optional<Snippet> snippet = shell.snippets()
                .filter(each -> ("#" + each.id()).equals(frame.getFileName()))
                .findFirst();
        if (snippet.isEmpty()) {
            return Optional.of(frame.toString());
        }
        String method = frame.getMethodName().matches("|lambda\\$.*") ? "" : frame.getMethodName() + ": ";
        return snippet.filter(each -> !isMagic(each))
                .flatMap(each -> each.source()
                        .lines()
                        .skip(Math.max(0, frame.getLineNumber() - 1))
                        .findFirst())
                .map(line -> method + MARKED + line.strip() + PLAIN);
    }

    /** The kernel turns a magic into a call with its arguments in Base64. */
    private static boolean isMagic(Snippet snippet) {
        return snippet.source().contains("Magic(new String(");
    }

    private static String bold(String text) {
        return text.lines().map(line -> BOLD + line + PLAIN).collect(Collectors.joining("\n"));
    }
}
