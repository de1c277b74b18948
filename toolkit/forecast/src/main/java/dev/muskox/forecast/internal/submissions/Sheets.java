package dev.muskox.forecast.internal.submissions;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.internal.files.MarketFiles;
import dev.muskox.market.internal.names.CsvText;
import dev.muskox.market.internal.read.Archives;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Encodings;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.sheet.CsvParser;
import dev.muskox.market.internal.sheet.Sheet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The cells of a submission, whatever its format. */
final class Sheets {
    private static final Pattern NO_TABLE_OF_TEXT = Pattern.compile("\\s*(<|\\{|\\[\\s*[\\[{]|```)");

    private Sheets() {}

    /** {@code zone} is that of times which name none. */
    static Sheet read(Path file, ZoneId zone) {
        String source = String.valueOf(file.getFileName());
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = Archives.unpack(source, Limits.readAll(source, in)).stream()
                    .reduce((_, _) -> {
                        throw new MuskoxException(source + " holds several files. Unpack it, and score those.");
                    })
                    .orElseThrow()
                    .bytes();
        } catch (IOException e) {
            throw UserPaths.failure("read", source, e);
        }
        if (Archives.isZip(bytes)
                || Encodings.startsWith(bytes, 'P', 'A', 'R', '1')
                || Encodings.startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            return throughMarketReader(source, bytes, zone);
        }
        byte[] text = Encodings.toUtf8(bytes);
        return NO_TABLE_OF_TEXT
                        .matcher(new String(text, 0, Math.min(text.length, 200), UTF_8))
                        .lookingAt()
                ? throughMarketReader(source, bytes, zone)
                : CsvParser.parse(source, text);
    }

    /** It refuses a bad cell or rows that disagree. Times that name no zone are handed on without one. */
    private static Sheet throughMarketReader(String source, byte[] bytes, ZoneId zone) {
        List<Contents> tables = MarketFiles.read(source, bytes, ReadOptions.DEFAULTS.withClock(zone));
        if (tables.size() > 1) {
            throw new MuskoxException(source + " holds several tables. Save each as a file of its own.");
        }
        Contents table = tables.getFirst();
        var elsewhere = new ReadOptions(
                ZoneOffset.ofHours(-11), null, null, Conflicts.KEEP_FIRST, null, null, ReadOptions.DEFAULTS.shape());
        boolean hasZone = Arrays.equals(
                table.rows(),
                MarketFiles.read(source, bytes, elsewhere).getFirst().rows());
        var sheet = new Sheet.Builder(source).numberedAs("period");
        sheet.add("timestamp");
        table.readings().forEach(reading -> sheet.add(reading.quantity().name()));
        sheet.endRow(0);
        int count = 0;
        for (long time : table.rows()) {
            Instant start = Instant.ofEpochSecond(time);
            sheet.add(
                    hasZone
                            ? start.toString()
                            : LocalDateTime.ofInstant(start, zone).toString());
            for (Contents.Reading reading : table.readings()) {
                Series series = reading.series();
                sheet.add(CsvText.number(series.mean(time, time + 1)));
            }
            sheet.endRow(++count);
        }
        return sheet.build();
    }
}
