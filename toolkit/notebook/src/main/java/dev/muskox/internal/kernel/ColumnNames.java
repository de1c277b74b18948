package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Features;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** What Tab offers between quotes: the columns of the tables and features in variables. It runs none of the user's code. */
final class ColumnNames {
    private static final Pattern WORD = Pattern.compile("\\p{javaJavaIdentifierPart}+");

    private final JShell shell;
    private final ClassLoader loader;

    ColumnNames(JShell shell, ClassLoader loader) {
        this.shell = shell;
        this.loader = loader;
    }

    /** Names as they are written in a string. Those of the variables that the statement mentions come before all others. */
    List<String> completing(String before, String typed) {
        Map<String, Object> variables = variables();
        // A semicolon within a lambda's braces does not end the statement.
        String code = CellText.codeOnly(before);
        int end = code.length();
        for (int call = CellText.openCall(code, end); call >= 0; call = CellText.openCall(code, call)) {
            end = call;
        }
        List<Object> mentioned = WORD.matcher(code.substring(code.lastIndexOf(';', end) + 1))
                .results()
                .map(MatchResult::group)
                .map(variables::get)
                .filter(Objects::nonNull)
                .toList();
        List<String> near = matching(mentioned.reversed(), typed);
        // Features are made from the columns of some table, and those are what their methods take.
        return near.isEmpty() || mentioned.stream().anyMatch(Features.class::isInstance)
                ? Stream.concat(near.stream(), matching(variables.values(), typed).stream())
                        .distinct()
                        .toList()
                : near;
    }

    private static List<String> matching(Collection<Object> values, String typed) {
        String wanted = Text.lower(typed);
        List<String> containing = values.stream()
                .flatMap(value -> columns(value).stream())
                .map(name -> name.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r"))
                .filter(name -> Text.lower(name).contains(wanted))
                .distinct()
                .toList();
        List<String> starting = containing.stream()
                .filter(name -> Text.lower(name).startsWith(wanted))
                .toList();
        return starting.isEmpty() ? containing : starting;
    }

    private static List<String> columns(Object value) {
        return switch (value) {
            case TimeTable table -> table.columns();
            case IssuedTable table -> table.columns();
            case Table table -> table.columnNames();
            case Features features ->
                features.targets().stream()
                        .flatMap(
                                target -> Stream.concat(Stream.of(target), features.forTarget(target).names().stream()))
                        .toList();
            default -> List.of();
        };
    }

    private Map<String, Object> variables() {
        Map<String, Object> values = new HashMap<>();
        shell.variables()
                .filter(variable -> variable.subKind() != Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND
                        && shell.status(variable) == Snippet.Status.VALID)
                .forEach(variable -> values.compute(variable.name(), (_, _) -> value(variable)));
        return values;
    }

    /** JShell itself gives only a value's text. */
    private @Nullable Object value(VarSnippet variable) {
        try {
            Class<?> holder = loader.loadClass((String) Reflection.ask(variable, "classFullName"));
            return Reflection.read(holder.getDeclaredField(variable.name()), null);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }
}
