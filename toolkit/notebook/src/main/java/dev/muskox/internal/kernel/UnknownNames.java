package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SourceCodeAnalysis;

/** Says which names in a snippet are not defined, and what may have been meant. For cells and for .jsh files. */
public final class UnknownNames {
    private static final Pattern SYMBOL = Pattern.compile("(?m)^ +symbol: +(.*)");
    private static final Pattern KIND_AND_NAME = Pattern.compile("(\\w+) (?:<.*>)?([\\p{javaJavaIdentifierPart}]+)");

    private static final Pattern DECLARED = Pattern.compile("[\\w>\\]]\\s+(\\w+)\\s*[=,:)]");

    private final JShell shell;

    /** {@code kind} is the compiler's word, such as "method". {@code start} is negative if the place is not known. */
    record Name(String kind, String text, int start) {
        int end() {
            return start + text.length();
        }
    }

    public UnknownNames(JShell shell) {
        this.shell = shell;
    }

    /** The compiler's message, with a suggestion if it is about a name. */
    public String explain(Snippet snippet, Diag error) {
        String message = error.getMessage(Locale.ROOT);
        Matcher symbol = SYMBOL.matcher(message);
        if (error.getCode().equals("compiler.err.report.access") && message.matches("\\w+ .*")) {
            // Such as table.columns, where a method has the field's name.
            Name field =
                    find("variable " + message.replaceFirst(" .*", ""), snippet.source(), (int) error.getPosition());
            return withoutPackages(message) + "." + suggestion(field, snippet.source());
        }
        if (!error.getCode().matches("compiler\\.err\\.(cant\\.resolve.*|invalid\\.mref)") || !symbol.find()) {
            return message.replaceAll("\\R +location: .*", "").strip();
        }
        Name name = find(symbol.group(1), snippet.source(), (int) error.getPosition());
        Optional<DeclarationSnippet> waiting = waiting(name);
        if (waiting.isPresent()) {
            return explain(waiting.get());
        }
        Matcher owner = Pattern.compile("location: (?:variable \\S+ of type|class|interface) (\\S+)")
                .matcher(message);
        return (isMember(name, snippet.source()) && owner.find()
                        ? withoutPackages(owner.group(1)) + " has no "
                                + name.kind().replace("variable", "field") + " " + name.text() + "."
                        : "The " + name.kind() + " " + name.text() + " is not defined.")
                + suggestion(name, snippet.source());
    }

    /** JShell accepts a method or class that uses unknown names, in case they are defined later. */
    public String explain(DeclarationSnippet snippet) {
        List<Name> names = of(snippet);
        if (names.isEmpty()) {
            return snippet.name() + " no longer compiles: "
                    + shell.diagnostics(snippet)
                            .filter(Diag::isError)
                            .map(error -> explain(snippet, error))
                            .collect(Collectors.joining("\n"));
        }
        return names.stream()
                .map(name -> snippet.name() + " uses the " + name.kind() + " " + name.text()
                        + (waiting(name).isPresent()
                                ? ", which is not defined until the names in it are."
                                : ", which is not defined." + suggestion(name, snippet.source())))
                .distinct()
                .collect(Collectors.joining("\n"));
    }

    boolean isWaiting(DeclarationSnippet snippet) {
        Snippet.Status status = shell.status(snippet);
        return status == Snippet.Status.RECOVERABLE_DEFINED || status == Snippet.Status.RECOVERABLE_NOT_DEFINED;
    }

    List<Name> of(DeclarationSnippet snippet) {
        return shell.unresolvedDependencies(snippet)
                .map(symbol -> find(symbol, snippet.source(), 0))
                .distinct()
                .toList();
    }

    static String withoutPackages(String text) {
        return text.replaceAll("\\b(?:[a-z]\\w*\\.)+(?=[A-Z])", "");
    }

    private Optional<DeclarationSnippet> waiting(Name name) {
        return shell.snippets()
                .filter(DeclarationSnippet.class::isInstance)
                .map(DeclarationSnippet.class::cast)
                .filter(other -> other.name().equals(name.text())
                        && shell.status(other) == Snippet.Status.RECOVERABLE_NOT_DEFINED)
                .findFirst();
    }

    private static Name find(String symbol, String source, int from) {
        Matcher parts = KIND_AND_NAME.matcher(symbol);
        if (!parts.find()) {
            return new Name("name", symbol, -1);
        }
        String call = parts.group(1).equals("method") ? "(?=\\s*\\()|(?<=::)" + Pattern.quote(parts.group(2)) : "";
        Matcher place = Pattern.compile("(?<![\\w$])" + Pattern.quote(parts.group(2)) + "(?![\\w$])" + call)
                .matcher(CellText.codeOnly(source));
        return new Name(
                parts.group(1), parts.group(2), place.find(Math.clamp(from, 0, source.length())) ? place.start() : -1);
    }

    private static boolean isMember(Name name, String source) {
        return name.start() > 0 && source.substring(0, name.start()).strip().matches("(?s).*(\\.|::)");
    }

    /** The candidates are what Tab offers at that place, so they include imported and inherited names. */
    private String suggestion(Name name, String source) {
        // Any name is within two edits of a very short one.
        if (name.start() < 0 || name.text().length() < (isMember(name, source) ? 3 : 4)) {
            return "";
        }
        Map<String, String> known = new TreeMap<>();
        for (SourceCodeAnalysis.Suggestion offer :
                shell.sourceCodeAnalysis().completionSuggestions(source, name.start(), new int[1])) {
            String text = offer.continuation();
            boolean isMethod = text.contains("(");
            boolean fits = switch (name.kind()) {
                case "method" -> isMethod || source.startsWith("::", name.start() - 2);
                case "class" -> !isMethod && Character.isUpperCase(text.charAt(0));
                default ->
                    isMember(name, source)
                            || (text.matches("\\w+")
                                    && Character.isUpperCase(text.charAt(0))
                                            == Character.isUpperCase(name.text().charAt(0)));
            };
            if (fits && !text.startsWith("$")) {
                String bare = text.replaceFirst("[(\\s].*", "");
                known.put(bare, isMethod && !name.kind().equals("method") ? bare + "()" : bare);
            }
        }
        if (name.kind().equals("variable") && !isMember(name, source)) {
            // JShell offers no parameters in a method that is cut off at the cursor.
            DECLARED.matcher(CellText.codeOnly(source).substring(0, name.start()))
                    .results()
                    .forEach(local -> known.put(local.group(1), local.group(1)));
        }
        return nearest(name.text(), known)
                .filter(match -> !match.equals(name.text()))
                .map(match -> " Did you mean " + match + "?")
                .orElse("");
    }

    private static Optional<String> nearest(String name, Map<String, String> known) {
        Matcher hint = Pattern.compile("Did you mean (\\S+)\\?")
                .matcher(String.valueOf(
                        Suggestions.unknown("name", name, known.keySet()).getMessage()));
        return hint.find() ? Optional.ofNullable(known.get(hint.group(1))) : Optional.empty();
    }
}
