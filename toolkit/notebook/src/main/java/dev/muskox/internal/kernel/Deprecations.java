package dev.muskox.internal.kernel;

import java.util.Locale;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;

/** The compiler's warnings of deprecated names, which kernels drop. */
final class Deprecations {
    private Deprecations() {}

    static Stream<String> in(JShell shell, Snippet snippet) {
        return shell.diagnostics(snippet)
                .filter(problem -> problem.getCode().startsWith("compiler.warn.has.been.deprecated"))
                .map(problem -> problem.getMessage(Locale.ROOT))
                // When they run, the toolkit's own deprecated methods say what to use instead.
                .filter(message -> !(snippet.subKind().isExecutable() && message.contains(" in dev.muskox.")))
                .map(message -> UnknownNames.withoutPackages(message) + ". Shift-Tab on it says more.");
    }
}
