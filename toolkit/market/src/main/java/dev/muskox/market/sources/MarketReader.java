package dev.muskox.market.sources;

import dev.muskox.core.internal.Parallel;
import dev.muskox.core.internal.Progress;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.market.Conflicts;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.BiddingZone;
import dev.muskox.market.internal.export.TableExport;
import dev.muskox.market.internal.files.MarketFiles;
import dev.muskox.market.internal.read.Assembly;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.sheet.SheetReader;
import dev.muskox.market.internal.sheet.TablesawSheet;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Reads market files into one time table. Most files need no options; an error names the one that settles a doubt.
 *
 * {@snippet :
 * TimeTable table = marketReader().timeZone("UTC").read("prices.csv", "load.csv");
 * }
 */
public final class MarketReader {
    private final ReadOptions options;

    private MarketReader(ReadOptions options) {
        this.options = options;
    }

    public static MarketReader defaults() {
        return new MarketReader(ReadOptions.DEFAULTS);
    }

    /** The clock of times whose file names none; Europe/Berlin by default. Without a bidding zone it is also the market's. */
    public MarketReader timeZone(String zone) {
        return new MarketReader(new ReadOptions(
                TimeText.zone(zone), options.dayFirst(), options.decimalComma(), options.conflicts(), options.home()));
    }

    /** Whether 01/02/2024 is 1 February, for files whose dates do not show it. */
    public MarketReader dayFirst(boolean dayFirst) {
        return new MarketReader(new ReadOptions(
                options.timeZone(), dayFirst, options.decimalComma(), options.conflicts(), options.home()));
    }

    /** Whether 1,234 is a little over one, for files whose numbers do not show it. */
    public MarketReader decimalComma(boolean decimalComma) {
        return new MarketReader(new ReadOptions(
                options.timeZone(), options.dayFirst(), decimalComma, options.conflicts(), options.home()));
    }

    /** What to do where two rows or files disagree. By default that is an error. */
    public MarketReader conflicts(Conflicts conflicts) {
        return new MarketReader(new ReadOptions(
                options.timeZone(), options.dayFirst(), options.decimalComma(), conflicts, options.home()));
    }

    /** The zone whose columns get the plain names, such as {@code price_eur_mwh}. By default the first in the files. */
    public MarketReader biddingZone(String zone) {
        return home(BiddingZone.named(zone));
    }

    MarketReader home(BiddingZone zone) {
        return new MarketReader(new ReadOptions(
                options.timeZone(), options.dayFirst(), options.decimalComma(), options.conflicts(), zone));
    }

    /** Reads and merges files. A folder stands for the data files directly in it, and a pattern such as {@code *_Hour.csv} for its matches. */
    public TimeTable read(String... files) {
        return read(Stream.of(files).map(UserPaths::of).toList());
    }

    public TimeTable read(List<Path> files) {
        List<Path> all = MarketFiles.expand(files);
        try (var progress = new Progress("Reading files", all.size())) {
            List<List<Contents>> contents = Parallel.map(all.size(), index -> {
                List<Contents> read = MarketFiles.read(all.get(index), options);
                progress.advance(1);
                return read;
            });
            return assemble(contents.stream().flatMap(List::stream).toList());
        }
    }

    /** Reads a Tablesaw table as if it were a file. */
    public TimeTable read(Table table) {
        Contents contents = new SheetReader(TablesawSheet.of(table), options).read();
        return assemble(List.of(TableExport.zoneOf(table).map(contents::in).orElse(contents)));
    }

    TimeTable assemble(List<Contents> contents) {
        var assembly = new Assembly(contents, options);
        return TimeTable.assembled(
                        assembly.rows(),
                        assembly.columns(),
                        assembly.clock(),
                        assembly.home().map(BiddingZone::code))
                .labelled(contents.stream()
                        .flatMap(file -> file.labels().stream())
                        .toList());
    }
}
