package dev.muskox.market;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.market.sources.MarketReader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Reads small files that a test spells out. */
abstract class ReaderTestBase {
    @TempDir
    Path folder;

    String file(String name, String text) {
        return file(name, text.getBytes(UTF_8));
    }

    String file(String name, byte[] bytes) {
        AtomicFiles.write(folder.resolve(name), bytes);
        return folder.resolve(name).toString();
    }

    TimeTable read(String text) {
        return read("data.csv", text);
    }

    TimeTable read(String name, String text) {
        return MarketReader.defaults().read(file(name, text));
    }

    static List<String> times(TimeTable table) {
        return table.timestamps().stream()
                .map(time -> time.toString().replace(":00Z", ""))
                .toList();
    }
}
