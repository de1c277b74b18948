package dev.muskox.market.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.shape.Records;
import dev.muskox.market.internal.sheet.Sheet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** Text in angle brackets: ENTSO-E's documents, other XML, and the HTML or XML tables that portals name .xls. */
public final class Markup {
    private static final Pattern ROOT = Pattern.compile("<(?![?!])(?:[\\w.-]+:)?([\\w.-]+)");
    private static final Pattern HTML = Pattern.compile("(?i)html|head|meta|body|style|div|table");

    private static final int MOST_TABLES = 200;

    private Markup() {}

    public static List<Contents> read(String source, byte[] text, ReadOptions options) {
        String opening = new String(text, 0, Math.min(text.length, 1 << 14), UTF_8).replaceAll("(?s)<!--.*?-->", "");
        String root = ROOT.matcher(opening)
                .results()
                .findFirst()
                .map(found -> found.group(1))
                .orElse("");
        if (root.endsWith("_MarketDocument")) {
            return List.of(EntsoeXml.parse(source, text).contentsOrFail());
        }
        List<Sheet> sheets = root.equals("Workbook")
                ? sheets(source, Jsoup.parse(new String(text, UTF_8), Parser.xmlParser()), "Table", "Row")
                : HTML.matcher(root).matches() && !opening.contains("</Table>")
                        ? sheets(source, Jsoup.parse(new String(text, UTF_8)), "table", "tr")
                        : List.of(Records.sheet(source, XmlTree.parse(source, text), "XML"));
        if (sheets.isEmpty()) {
            throw new MuskoxException(source + " is a web page with no table. The download may have failed.");
        }
        return Workbooks.tablesOf(source, sheets, options);
    }

    private static List<Sheet> sheets(String source, Element document, String tableTag, String rowTag) {
        List<Sheet> sheets = new ArrayList<>();
        List<Element> tables = document.getElementsByTag(tableTag);
        if (tables.size() > MOST_TABLES) {
            throw new MuskoxException(source + " is past the limit of " + MOST_TABLES + " tables in a page.");
        }
        // A table around others only lays the page out.
        for (Element table : tables.stream()
                .filter(each -> each.getElementsByTag(tableTag).size() == 1)
                .toList()) {
            // The numbers are as the page showed them, so a point may set off thousands.
            var sheet = new Sheet.Builder(source).numberedAs("row").withLocalNumbers(rowTag.equals("tr"));
            Map<Integer, Integer> spannedUntil = new HashMap<>();
            int number = 0;
            for (Element row : table.getElementsByTag(rowTag)) {
                Cancellation.check();
                List<String> cells = new ArrayList<>();
                number++;
                for (Element cell : row.children()) {
                    while (spannedUntil.getOrDefault(cells.size(), 0) >= number
                            || cells.size() < count(cell, "ss:Index") - 1) {
                        cells.add("");
                    }
                    spannedUntil.put(cells.size(), number + count(cell, "rowspan") - 1);
                    cells.add(cell.text());
                    cells.addAll(Collections.nCopies(
                            Math.max(count(cell, "colspan") - 1, count(cell, "ss:MergeAcross")), ""));
                    Limits.requireCells(source, 1, cells.size());
                }
                sheet.addRow(cells, number);
            }
            sheets.add(sheet.build());
        }
        return sheets;
    }

    private static int count(Element cell, String attribute) {
        return cell.attr(attribute).matches("\\d{1,4}") ? Integer.parseInt(cell.attr(attribute)) : 0;
    }
}
