package dev.muskox.weather;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Loopback;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.market.TimeTable;
import dev.muskox.market.sources.MarketReader;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Python's stores on a loopback server, with an empty cache for each test. */
abstract class Served {
    @TempDir
    static Path folder;

    @TempDir
    Path cache;

    Loopback server;

    @BeforeEach
    void serve() {
        System.setProperty(CacheFolder.PROPERTY, cache.toString());
        server = new Loopback().serving(folder);
    }

    @AfterEach
    void stop() {
        server.close();
        System.clearProperty(CacheFolder.PROPERTY);
    }

    ZarrStore served(String name) {
        return ZarrStore.at(server.url() + "/" + name);
    }

    /** Every column of a CSV file that Python wrote, to float32's precision. */
    static void assertEqualsFile(TimeTable found, String file) {
        TimeTable wanted = MarketReader.defaults()
                .timeZone("UTC")
                .read(folder.resolve(file).toString());
        assertThat(found.timestamps()).isEqualTo(wanted.timestamps());
        for (String column : wanted.columns()) {
            double largest = DoubleStream.of(wanted.values(column))
                    .map(Math::abs)
                    .filter(Double::isFinite)
                    .max()
                    .orElseThrow();
            assertThat(found.values(column)).as(column).containsExactly(wanted.values(column), within(5e-6 * largest));
        }
    }
}
