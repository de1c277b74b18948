package dev.muskox.internal.kernel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import jdk.jshell.JShell;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Documentation;

/** What Shift-Tab shows. JShell reads the comments from sources, which the build puts into the toolkit's jars. */
final class Javadocs {
    private static final String SOURCES = "META-INF/sources";

    private final SourceCodeAnalysis analysis;
    private boolean hasSources;

    Javadocs(JShell shell) {
        analysis = shell.sourceCodeAnalysis();
    }

    /** For the method whose name the cursor touches, else for the call that it is in, else for the name that it touches. */
    Optional<String> at(String cell, int cursor) {
        addSources();
        String code = CellText.codeOnly(cell);
        int end = cursor;
        while (end < code.length() && Character.isJavaIdentifierPart(code.charAt(end))) {
            end++;
        }
        boolean touchesName = end > 0 && Character.isJavaIdentifierPart(code.charAt(end - 1));
        int call = CellText.openCall(code, cursor);
        List<String> questions = new ArrayList<>();
        if (touchesName) {
            questions.add(cell.substring(0, end) + "(");
        }
        if (call >= 0) {
            questions.add(cell.substring(0, call + 1));
        }
        if (touchesName) {
            questions.add(cell.substring(0, end));
        } else if (end > 0 && code.charAt(end - 1) == ')') {
            questions.add(cell.substring(0, CellText.openCall(code, end - 1) + 1));
        }
        return questions.stream()
                .map(this::ask)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .map(Javadocs::layOut);
    }

    private List<Documentation> ask(String code) {
        List<Documentation> found = analysis.documentation(code, code.length(), true);
        if (!found.isEmpty()) {
            return found;
        }
        // JShell reads the cell as the body of a method, which cannot hold imports, methods or magics.
        String last = code.replaceAll("(?m)^\\s*%.*", "");
        for (var part = analysis.analyzeCompletion(last);
                part.completeness().isComplete() && !part.remaining().isBlank();
                part = analysis.analyzeCompletion(last)) {
            last = part.remaining();
        }
        return last.equals(code) ? found : analysis.documentation(last, last.length(), true);
    }

    /** A tooltip is small, so an overload with an example comes first. */
    private static String layOut(List<Documentation> overloads) {
        return overloads.stream()
                .sorted(Comparator.comparing((Documentation each) ->
                                !String.valueOf(each.javadoc()).contains("{@snippet"))
                        .thenComparingInt(each -> each.signature().length()))
                .map(each -> CellError.BOLD
                        + UnknownNames.withoutPackages(each.signature())
                        + CellError.PLAIN
                        + (each.javadoc() == null ? "" : "\n" + JavadocText.of(each.javadoc())))
                .collect(Collectors.joining("\n\n"));
    }

    /** On first use, so that the kernel's start pays nothing. JShell looks only for the JDK's own sources. */
    private void addSources() {
        if (hasSources) {
            return;
        }
        hasSources = true;
        List<Object> roots = new ArrayList<>((List<?>) Reflection.ask(analysis, "findSources"));
        try {
            for (URL url : Collections.list(Javadocs.class.getClassLoader().getResources(SOURCES))) {
                roots.add(
                        url.openConnection() instanceof JarURLConnection jar
                                ? FileSystems.newFileSystem(
                                                Path.of(jar.getJarFileURL().toURI()))
                                        .getPath("/", SOURCES)
                                : Path.of(url.toURI()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
        Reflection.set(analysis, "availableSources", roots);
    }
}
