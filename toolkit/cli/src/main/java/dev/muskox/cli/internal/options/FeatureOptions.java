package dev.muskox.cli.internal.options;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.SameTime;
import dev.muskox.forecast.Schedule;
import dev.muskox.internal.daily.DataFolder;
import dev.muskox.internal.daily.ZoneWeather;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code backtest} and {@code forecast} share: the data, the target, and what may be known. */
public final class FeatureOptions {
    @Mixin
    MarketOptions market = new MarketOptions();

    @Mixin
    public WeatherOptions weather = new WeatherOptions();

    @Option(
            names = "--target",
            paramLabel = "COLUMN",
            description = "What to forecast (default: the table's price). A backtest takes several, with commas.")
    String target = "price";

    @Option(
            names = "--known-ahead",
            split = ",",
            paramLabel = "COLUMN",
            description =
                    "Columns to take on trust for every delivery day; \"all\" is every column with no rule of its own.")
    List<String> knownAhead = new ArrayList<>();

    @Option(
            names = "--zones",
            split = ",",
            paramLabel = "ZONE",
            description = "Forecast these bidding zones, or \"all\", each with the others' data at hand.")
    public List<String> zones = new ArrayList<>();

    @Option(names = "--strict", description = "Use no input that was not out at the issue time.")
    boolean strict;

    @Option(
            names = "--horizon",
            paramLabel = "N",
            description = "Delivery days from each issue time, up to 14 (default: 1).")
    public @Nullable Integer horizon;

    @Option(
            names = "--issued-at",
            paramLabel = "HH:MM",
            description =
                    "The issue time, on the market's clock on the day before the first delivery day (default: gate closure).")
    @Nullable
    String issuedAt;

    @Option(
            names = "--holidays",
            paramLabel = "PLACE",
            description = "A country such as FR, a state such as DE-BY, or none (default: the market's country).")
    @Nullable
    String holidays;

    @Option(
            names = "--window",
            paramLabel = "LENGTH",
            description = "The most history that a fit uses (default: each model's own, mostly 730d).")
    @Nullable
    String window;

    @Mixin
    ModelOptions models = new ModelOptions();

    private LocalDate firstDay = LocalDate.EPOCH;
    private LocalDate lastDay = LocalDate.EPOCH;
    private @Nullable TimeTable table;
    private @Nullable List<IssuedTable> weatherTables;

    /** Read once, however often it is asked for. */
    public TimeTable table() {
        if (table == null) {
            table = market.read();
        }
        return table;
    }

    public List<IssuedTable> weatherTables() {
        if (weatherTables == null) {
            List<IssuedTable> all = new ArrayList<>(weather.tables(market.reader()));
            weather.services().forEach(service -> all.add(fetch(service)));
            weatherTables = all;
        }
        return weatherTables;
    }

    /** From a year before the first day, as far as the table reaches. */
    private IssuedTable fetch(String service) {
        if (zones.size() > 1 || zones.contains("all")) {
            throw new MuskoxException(
                    "--weather " + service + " is for one zone's sites. Run it for each, with --zone.");
        }
        BiddingZone zone = BiddingZone.findOrMake(
                zones.stream()
                        .findFirst()
                        .or(table()::biddingZone)
                        .orElseThrow(
                                () -> new MuskoxException(
                                        "--weather " + service
                                                + " takes the bidding zone's sites, but the files do not say which it is. Name it with --zone.")));
        int reach = horizon == null ? 1 : horizon;
        LocalDate start = LocalDate.ofInstant(table().timestamps().getFirst(), table().timeZone())
                .plusDays(1);
        LocalDate from = Collections.max(
                List.of(firstDay.minusDays(ZoneWeather.TRAINING_DAYS), Collections.min(List.of(start, firstDay))));
        return new ZoneWeather(service, zone, DataFolder.usualRoot(), weather.refresh).between(from, lastDay, reach);
    }

    /** The first delivery days of the forecasts, for which a service's weather is fetched. */
    public void forDays(String from, String to) {
        firstDay = TimeText.firstDay(from);
        lastDay = TimeText.lastDay(to);
    }

    /** A comma may also be part of one column's name. */
    public List<String> targets() {
        return table().has(target)
                ? List.of(target)
                : Stream.of(target.split(",", -1)).map(String::strip).toList();
    }

    public Features features() {
        Features features = Features.of(table(), targets()).horizon(horizon == null ? 1 : horizon);
        features = issuedAt == null ? features : features.issuedAt(issuedAt);
        features = features.knownAhead(knownAhead.stream().map(String::strip).toArray(String[]::new))
                .standard();
        features = holidays == null ? features : features.holidays(holidays);
        features = strict ? features.strict() : features;
        for (IssuedTable each : weatherTables()) {
            features = features.with(each);
        }
        return zones.isEmpty() ? features : features.zones(zones.toArray(String[]::new));
    }

    public SameTime sameTime() {
        if (strict || !knownAhead.isEmpty() || window != null || horizon != null || issuedAt != null) {
            throw new MuskoxException(
                    "--same-time has no gate closure and one fit, so --strict, --known-ahead, --window, --horizon and --issued-at do not apply.");
        }
        if (!zones.isEmpty()) {
            throw new MuskoxException("--same-time takes one zone. Choose it with --zone.");
        }
        List<String> columns = targets().stream().map(table()::columnName).toList();
        if (weatherTables().size() != 1) {
            throw new MuskoxException("--same-time needs --latents STORE, or else --weather FILE.");
        }
        SameTime question = SameTime.of(table(), columns, weatherTables().getFirst());
        return holidays == null ? question.calendar() : question.holidays(holidays);
    }

    /** The files that a command must not write over. */
    public List<String> inputs() {
        return Stream.concat(market.files.stream(), weather.files.stream()).toList();
    }

    public Schedule schedule() {
        return window == null ? Schedule.DEFAULT : Schedule.DEFAULT.window(window);
    }

    public Forecaster model(String name) {
        return models.model(name, weather);
    }
}
