package dev.muskox.market;

import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.sources.MarketReader;
import java.nio.charset.Charset;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same three rows, as spreadsheets, editors and locales leave them. */
class SavedByPeopleTest extends ReaderTestBase {
    private static final String CLEAN =
            "timestamp,größe,load_actual_mw\n2024-01-31T22:00:00Z,-1.5,1234.5\n2024-01-31T23:00:00Z,,2000\n2024-02-01T00:00:00Z,3,0\n";
    private static final String EXPECTED = CLEAN.replace("größe", "grosse");

    static Stream<String> spellings() {
        return Stream.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.strip(),
                CLEAN.replace(",", "\t"),
                CLEAN.replace(",", " , ").replace("\n", ",\n\n"),
                "sep=;\n" + CLEAN.replace(',', ';').replace('.', ',').replace("1234", "1.234"),
                "My export\nFrom,2024-01-31\nTo,2024-02-01\n\n" + CLEAN + "Total,1.5,3234.5\n",
                CLEAN.replace("timestamp,größe,load_actual_mw", "\"Timestamp\",\"GRÖSSE\",\"Load actual (MW)\""),
                CLEAN.replace("load_actual_mw", "Actual Load\n,,GW")
                        .replace("1234.5", "1.2345")
                        .replace("2000", "2"),
                CLEAN.replace("-1.5", "−1.5")
                        .replace(",,", ",N/A,")
                        .replace("1234.5", "\"1,234.5\"")
                        .replace("2000", "2e3"),
                CLEAN.replace("-1.5", "(1.5)").replace("2000", "2 000 MW"),
                CLEAN + CLEAN,
                CLEAN.replace(',', '|'),
                ",Values,Values\n" + CLEAN.replace("timestamp", ""),
                "größe,load_actual_mw,\n-1.5,1234.5,2024-01-31T22:00Z\n,2000,2024-01-31T23:00Z\n3,0,2024-02-01T00:00Z",
                "größe,Date,load_actual_mw\n3,2/1/2024 1:00 AM,0\n,2/1/2024 12:00 AM,2000\n-1.5,1/31/2024 11:00 PM,1234.5\n",
                ",Date,Hour,größe,load_actual_mw\n0,31 Jan 2024,24,-1.5,1234.5\n1,1 Feb 2024,1,,2000\n2,1 Feb 2024,2,3,0\n",
                "time,größe,load_actual_mw\n1706738400,-1.5,1234.5\n1706742000,,2000\n1706745600,3,0\n",
                "Time (UTC),größe,load_actual_mw\n45322.9166667,-1.5,1234.5\n45322.9583333,,2000\n45323,3,0\n");
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void readLikeTheCleanFile(String text) {
        assertThat(read(text).toCsv()).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32", "windows-1252"})
    void anyEncodingReads(String encoding) {
        byte[] bytes = ((encoding.matches("UTF-8|UTF-32") ? "\ufeff" : "") + CLEAN).getBytes(Charset.forName(encoding));
        assertThat(MarketReader.defaults().read(file("data.csv", bytes)).toCsv())
                .isEqualTo(EXPECTED);
    }

    @Test
    void aColumnOfTextIsLeftOutWithAWarning() {
        String text = "timestamp,a,note\n2024-01-01T00:00Z,1,\"two\nlines, \"\"quoted\"\"\"\n2024-01-01T01:00Z,2,x\n";
        assertThat(standardError(() -> assertThat(read(text).columns()).containsExactly("a")))
                .contains("\"note\" holds text");
    }

    @Test
    void headingsCannotBecomeFormulas() {
        assertThat(read("timestamp,=cmd|'/c calc'!A1\n2024-01-01T00:00Z,1\n").toCsv())
                .startsWith("timestamp,cmd_c_calc_a1\n");
    }
}
