package dev.muskox.internal.display;

import dev.muskox.plot.internal.page.Html;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Rows of cells in a box that scrolls, under a header and beside a first column that stay in view. */
final class Grids {
    static final int MOST_COLUMNS = 100;

    private static final int MOST_ROWS = 100;
    private static final int ROWS_AT_EACH_END = 5;
    private static final int ROWS_IN_VIEW = 25;

    /** Where a page drops it, as an untrusted notebook does, a plain table remains. */
    private static final String STYLE = """
            <style>
            .muskox-grid { overflow: auto; max-width: 100%; }
            .muskox-grid.muskox-long { max-height: 36em; }
            div.muskox-grid > table { table-layout: auto; margin: 0; }
            div.muskox-grid > table td { white-space: nowrap; }
            .muskox-grid th, .muskox-grid td:first-child { position: sticky; background: var(--jp-layout-color0, var(--vscode-editor-background, Canvas)); }
            .muskox-grid th { top: 0; z-index: 1; }
            .muskox-grid td:first-child, .muskox-grid th:first-child { left: 0; }
            .muskox-grid th:first-child { z-index: 2; }
            div.muskox-grid > table th.muskox-wrap { white-space: normal; min-width: 9em; max-width: 12em; vertical-align: bottom; }
            </style>""";

    private static final int LONGEST_HEADING = 20;

    private Grids() {}

    /** All rows, or of a long table the first and the last. */
    static String of(List<String> header, int rows, IntFunction<List<String>> row) {
        List<List<String>> shown = new ArrayList<>(List.of(header));
        if (rows <= MOST_ROWS) {
            IntStream.range(0, rows).mapToObj(row).forEach(shown::add);
        } else {
            IntStream.range(0, ROWS_AT_EACH_END).mapToObj(row).forEach(shown::add);
            shown.add(Collections.nCopies(header.size(), "…"));
            IntStream.range(rows - ROWS_AT_EACH_END, rows).mapToObj(row).forEach(shown::add);
        }
        return of(shown);
    }

    /** The first row is the header. Long names may break after an underscore. */
    static String of(List<List<String>> rows) {
        String table = Html.table(rows);
        for (String name : rows.getFirst()) {
            if (name.length() > LONGEST_HEADING) {
                table = table.replace(
                        Html.element("th", name),
                        "<th class=\"muskox-wrap\" title=\"" + Html.escape(name) + "\">"
                                + Html.escape(name).replace("_", "_<wbr>") + "</th>");
            }
        }
        return STYLE + "<div class=\"muskox-grid" + (rows.size() > ROWS_IN_VIEW + 1 ? " muskox-long" : "")
                + "\" tabindex=\"0\">" + table + "</div>";
    }
}
