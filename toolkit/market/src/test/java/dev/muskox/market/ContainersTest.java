package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.Python;
import dev.muskox.market.sources.MarketReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class ContainersTest extends ReaderTestBase {
    private static final String CSV =
            "timestamp,price_eur_mwh,load_actual_mw\n2023-10-29T00:00:00Z,-1.5,\n2023-10-29T01:00:00Z,75.01,2\n2023-10-29T02:00:00Z,0,3\n";

    @Test
    void whatPandasWritesReadsTheSame() {
        Python.run(folder, """
                import gzip, zipfile, openpyxl, pandas as pd
                table = pd.read_csv("%s", index_col=0, parse_dates=True).tz_convert("Europe/Berlin").rename_axis(None)
                for codec in ("snappy", "gzip", "zstd", "lz4", None):
                    table.to_parquet(f"made-{codec}.parquet", compression=codec)
                table.astype("float32").reset_index().to_parquet("made-narrow.parquet")
                table.tz_localize(None).to_parquet("made-local.parquet")
                table.to_csv("made.csv.gz"), table.to_csv("made.csv.zip")
                with pd.ExcelWriter("made.xlsx") as book:
                    pd.DataFrame({"notes": ["from 2023"]}).to_excel(book, sheet_name="notes")
                    table.tz_localize(None).to_excel(book, startrow=2, startcol=1)
                book = openpyxl.load_workbook("made.xlsx")
                book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
                book.save("made-1904.xlsx")
                with zipfile.ZipFile("made-parts.zip", "w") as parts:
                    parts.writestr("../a.csv.gz", gzip.compress(table[:2].to_csv().encode()))
                    parts.writestr("b/b.csv", table[1:].to_csv())
                    parts.writestr("README.txt", "x"), parts.writestr("__MACOSX/b/._b.csv", "x")
                """.formatted(file("in.csv", CSV)));
        assertThat(folder.toFile().list((_, name) -> name.startsWith("made")))
                .hasSize(12)
                .allSatisfy(name -> assertThat(MarketReader.defaults()
                                .read(folder + "/" + name)
                                .toCsv())
                        .as(name)
                        .isEqualTo(CSV));
    }

    @Test
    void pandasAndWeReadTheParquetThatWeWrite() {
        TimeTable table = read(CSV).resample("1min").labelled(List.of("Generated for a test"));
        table.write(folder + "/out.parquet");
        TimeTable again = MarketReader.defaults().read(folder + "/out.parquet");
        assertThat(again.toCsv()).isEqualTo(table.toCsv());
        assertThat(again.labels()).isEqualTo(table.labels());
        assertThat(
                        Python.run(
                                folder,
                                "import pandas; t = pandas.read_parquet('out.parquet'); print(t.timestamp[61], t.price_eur_mwh[61], t.load_actual_mw.count(), t.load_actual_mw.sum())"))
                .isEqualTo("2023-10-29 01:01:00+00:00 75.01 120 300.0\n");
        assertRefused(() -> table.write(folder + "/out.xlsx"), ".csv or .parquet");
    }

    @Test
    void aBombIsRefusedLongBeforeItsEnd() throws IOException {
        byte[] member = gzip(new byte[16 << 20]);
        var bomb = new ByteArrayOutputStream();
        IntStream.range(0, 20).forEach(_ -> bomb.writeBytes(member));
        assertRefused(() -> MarketReader.defaults().read(file("bomb.gz", bomb.toByteArray())), "200 times its size");
        assertRefused(
                () -> MarketReader.defaults().read(file("deep.gz", gzip(gzip(gzip(gzip(CSV.getBytes(UTF_8))))))),
                "3 archives");
    }

    @Test
    void damagedContainersAreNamed() throws IOException {
        assertRefused(
                () -> MarketReader.defaults().read(file("cut.gz", Arrays.copyOf(gzip(CSV.getBytes(UTF_8)), 40))),
                "cut.gz cannot be unpacked");
        assertRefused(() -> read("a.zip", "PK\3\4 and no more"), "a.zip cannot be unpacked");
        assertRefused(() -> read("a.parquet", "PAR1 and no more"), "not a readable Parquet");
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
