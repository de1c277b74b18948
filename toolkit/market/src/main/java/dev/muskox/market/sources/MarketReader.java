package dev.muskox.market.sources;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Parallel;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.Conflicts;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.TablePrice;
import dev.muskox.market.internal.export.TableExport;
import dev.muskox.market.internal.files.MarketFiles;
import dev.muskox.market.internal.layout.PriceUnit;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.read.Assembly;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import dev.muskox.market.internal.shape.Shapes;
import dev.muskox.market.internal.sheet.TablesawSheet;
import dev.muskox.market.internal.time.TableData;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
        return new MarketReader(options.withClock(TimeText.zone(zone)));
    }

    /** Whether 01/02/2024 is 1 February, for files whose dates do not show it. */
    public MarketReader dayFirst(boolean dayFirst) {
        return new MarketReader(new ReadOptions(
                options.clock(),
                dayFirst,
                options.decimalComma(),
                options.conflicts(),
                options.home(),
                options.auction(),
                options.shape()));
    }

    /** Whether 1,234 is a little over one, for files whose numbers do not show it. */
    public MarketReader decimalComma(boolean decimalComma) {
        return new MarketReader(new ReadOptions(
                options.clock(),
                options.dayFirst(),
                decimalComma,
                options.conflicts(),
                options.home(),
                options.auction(),
                options.shape()));
    }

    /** What to do where two rows or files disagree. By default that is an error. */
    public MarketReader conflicts(Conflicts conflicts) {
        return new MarketReader(new ReadOptions(
                options.clock(),
                options.dayFirst(),
                options.decimalComma(),
                conflicts,
                options.home(),
                options.auction(),
                options.shape()));
    }

    /** The zone whose columns get the plain names, such as {@code price_eur_mwh}. By default the first in the files. It may also be a node that they name. */
    public MarketReader biddingZone(String zone) {
        return home(BiddingZone.findOrMake(zone));
    }

    /**
     * The timetable of a market that is not in the list of bidding zones. Both times are on the day before delivery.
     *
     * {@snippet :
     * marketReader().auction("America/New_York", "05:00", "11:00").biddingZone("N.Y.C.").read("damlbmp_zone.csv");
     * }
     *
     * @param timeZone of its delivery days, and of the files' times unless {@link #timeZone} says otherwise
     */
    public MarketReader auction(String timeZone, String gateClosure, String results) {
        LocalTime closes = TimeText.timeOfDay(gateClosure);
        LocalTime out = TimeText.timeOfDay(results);
        if (!out.isAfter(closes)) {
            throw new MuskoxException(
                    "An auction's results come after its gate closure at " + closes + ", so not at " + out + ".");
        }
        return new MarketReader(options.withMarket(options.home(), TimeText.zone(timeZone) + " " + closes + " " + out));
    }

    /** The column of times, or that of dates and then that of times of day or periods' numbers. Without a header, "column 2". */
    public MarketReader timeColumns(String... headings) {
        ReadOptions.Shape old = options.shape();
        return shaped(List.of(headings), old.keys(), old.values(), old.ends(), old.priceUnit());
    }

    /** The columns that tell a long table's series apart. Their cells become parts of the column names. */
    public MarketReader keyColumns(String... headings) {
        ReadOptions.Shape old = options.shape();
        return shaped(old.times(), List.of(headings), old.values(), old.ends(), old.priceUnit());
    }

    /** The only columns to read as values. */
    public MarketReader valueColumns(String... headings) {
        ReadOptions.Shape old = options.shape();
        return shaped(old.times(), old.keys(), List.of(headings), old.ends(), old.priceUnit());
    }

    /** Whether 14:00 stands for the period that ends then. */
    public MarketReader timesAreEnds(boolean ends) {
        ReadOptions.Shape old = options.shape();
        return shaped(old.times(), old.keys(), old.values(), ends, old.priceUnit());
    }

    /** The unit of prices whose file gives none, such as "GBP/MWh" or "p/kWh". They become prices for each MWh. */
    public MarketReader priceUnit(String unit) {
        if (!PriceUnit.in(unit).isComplete()) {
            throw new MuskoxException(
                    Text.quote(unit) + " is not the unit of a price. Give one like EUR/MWh, USD/MWh, ct/kWh or p/kWh.");
        }
        ReadOptions.Shape old = options.shape();
        return shaped(old.times(), old.keys(), old.values(), old.ends(), unit);
    }

    private MarketReader shaped(
            List<String> times, List<String> keys, List<String> values, @Nullable Boolean ends, String unit) {
        return new MarketReader(options.withShape(new ReadOptions.Shape(times, keys, values, ends, unit)));
    }

    MarketReader home(BiddingZone zone) {
        return new MarketReader(options.withMarket(zone, options.auction()));
    }

    /** Reads and merges files. A folder stands for the data files directly in it, and a pattern such as {@code *_Hour.csv} for its matches. */
    public TimeTable read(String... files) {
        return read(Stream.of(files).map(UserPaths::of).toList());
    }

    public TimeTable read(List<Path> files) {
        // Path.of turns an address into a folder's name.
        return assemble(contents(files.stream()
                .map(file ->
                        file.getFileSystem().equals(FileSystems.getDefault()) ? UserPaths.of(file.toString()) : file)
                .toList()));
    }

    /** Says how the files are read: their shape, time and clock, each column's unit and availability, and what is left out. */
    public String explain(String... files) {
        var assembly = new Assembly(contents(Stream.of(files).map(UserPaths::of).toList()), options);
        Map<String, Series> columns = assembly.columns();
        Optional<String> zone = assembly.home().map(BiddingZone::code);
        List<String> prices = TablePrice.candidates(columns.keySet(), zone);
        return assembly.explain(columns) + "\n\nBidding zone: " + Text.printable(zone.orElse("not known"))
                + ". Delivery days follow " + assembly.clock() + ". "
                + (prices.size() == 1
                        ? "The default target is " + prices.getFirst() + "."
                        : "There is no default target; name one.");
    }

    private List<Contents> contents(List<Path> files) {
        List<Path> all = MarketFiles.expand(files);
        try (var progress = new Progress("Reading files", all.size())) {
            List<List<Contents>> contents = Parallel.mapAsIfInOrder(all.size(), index -> {
                List<Contents> read = MarketFiles.read(all.get(index), options);
                progress.advance(1);
                return read;
            });
            return contents.stream().flatMap(List::stream).toList();
        }
    }

    /** Reads a Tablesaw table as if it were a file. */
    public TimeTable read(Table table) {
        Contents contents = Shapes.read(TablesawSheet.of(table), options);
        return assemble(List.of(TableExport.zoneOf(table).map(contents::in).orElse(contents)));
    }

    TimeTable assemble(List<Contents> contents) {
        var assembly = new Assembly(contents, options);
        return TableData.assembled(
                        assembly.rows(),
                        assembly.columns(),
                        assembly.clock(),
                        assembly.home().map(BiddingZone::code))
                .labelled(contents.stream()
                        .flatMap(file -> file.labels().stream())
                        .toList());
    }
}
