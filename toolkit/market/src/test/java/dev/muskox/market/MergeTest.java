package dev.muskox.market;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.market.sources.MarketReader;
import org.junit.jupiter.api.Test;

class MergeTest extends ReaderTestBase {
    private static final String HOURS = "time,a\n2024-01-01T00:00Z,2.5\n2024-01-01T01:00Z,7\n";
    private static final String QUARTERS =
            "time,a,b\n2024-01-01T00:00Z,1,0\n2024-01-01T00:15Z,2,0\n2024-01-01T00:30Z,3,0\n2024-01-01T00:45Z,4,0\n";

    @Test
    void whereFilesOverlapAndAgreeTheFinerStays() {
        TimeTable table = MarketReader.defaults().read(file("hours.csv", HOURS), file("quarters.csv", QUARTERS));
        assertThat(table.values("a")).containsExactly(1, 2, 3, 4, 7);
        assertThat(table.resample("1h").values("a")).containsExactly(2.5, 7);
        assertThat(MarketReader.defaults().read(folder.toString()).toCsv()).isEqualTo(table.toCsv());
    }

    @Test
    void disagreementNamesBothFilesAndTheRemedy() {
        String[] files = {file("hours.csv", HOURS.replace("2.5", "9")), file("quarters.csv", QUARTERS)};
        assertRefused(
                () -> MarketReader.defaults().read(files),
                "hours.csv and",
                "quarters.csv disagree on a at 2024-01-01T00:00:00Z: 9 and 2.5",
                "--conflicts");
        assertThat(MarketReader.defaults()
                        .conflicts(Conflicts.KEEP_FIRST)
                        .read(files)
                        .resample("1h")
                        .values("a"))
                .containsExactly(9, 7);
    }

    @Test
    void tablesChangeOnlyInCopies() {
        TimeTable table = read(QUARTERS);
        table.values("a")[0] = 99;
        assertThat(table.rename("a", "Load Forecast MW").drop("b").columns()).containsExactly("load_forecast_mw");
        assertThat(table.between("2024-01-02", "2024-01-03").size()).isZero();
        assertThat(table.between("2024-01-01", "2024-01-01").values("a")).containsExactly(1, 2, 3, 4);
        assertRefused(() -> table.resample("7min"), "must divide");
        assertRefused(() -> table.select("aa"), "Did you mean a?");
    }
}
