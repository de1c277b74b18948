package dev.muskox;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Quantiles;
import dev.muskox.forecast.internal.periods.Issue;
import dev.muskox.internal.daily.DailyInputs;
import dev.muskox.internal.daily.DataFolder;
import dev.muskox.internal.daily.MarketHistory;
import dev.muskox.internal.daily.Timetable;
import dev.muskox.internal.daily.TrackRecord;
import dev.muskox.internal.daily.ZoneWeather;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.MarketRules;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The daily forecast of one bidding zone, with its options. It is strict, keeps the zone's history and each forecast in your data
 * folder, and does without whatever source is late.
 *
 * {@snippet :
 * daily("FR").model(best()).horizon(3).tomorrow();
 * }
 */
public final class Daily {
    private static final String NO_WEATHER = "none";

    private final @Nullable BiddingZone zone;
    private final @Nullable TimeTable given;
    private Forecaster model = Models.boosted().quantiles();
    private int horizon = 7;
    private String source;
    private List<IssuedTable> runs = List.of();
    private @Nullable String now;
    private boolean refresh;
    private Path root = DataFolder.usualRoot();

    Daily(@Nullable BiddingZone zone, @Nullable TimeTable given) {
        this.zone = zone;
        this.given = given;
        source = given == null ? "open-meteo" : NO_WEATHER;
    }

    private Daily changing(Consumer<Daily> change) {
        var copy = new Daily(zone, given);
        copy.model = model;
        copy.horizon = horizon;
        copy.source = source;
        copy.runs = runs;
        copy.now = now;
        copy.refresh = refresh;
        copy.root = root;
        change.accept(copy);
        return copy;
    }

    /** By default {@code boosted}. A model without quantiles gets them. */
    public Daily model(Forecaster chosen) {
        return changing(copy -> copy.model = chosen instanceof Quantiles ? chosen : chosen.quantiles());
    }

    /** The delivery days from tomorrow on; by default 7. */
    public Daily horizon(int days) {
        if (days < 1 || days > Issue.LONGEST_HORIZON) {
            throw new MuskoxException(
                    "A forecast covers 1 to " + Issue.LONGEST_HORIZON + " delivery days, not " + days + ".");
        }
        return changing(copy -> copy.horizon = days);
    }

    /** "open-meteo", "gfs" or "none". The default is Open-Meteo for a zone, and none for a table of your own. */
    public Daily weather(String name) {
        if (Text.lower(name).equals("era5")) {
            throw new MuskoxException(
                    "ERA5 says what the weather was, a week late, so it cannot serve a forecast. Choose open-meteo or gfs.");
        }
        List<String> choices = List.of("open-meteo", "gfs", NO_WEATHER);
        if (!choices.contains(Text.lower(name))) {
            throw Suggestions.unknown("source of weather", name, choices);
        }
        return changing(copy -> copy.source = Text.lower(name));
    }

    /** Weather runs of your own, in place of a service's. */
    public Daily weather(IssuedTable... own) {
        return weather(NO_WEATHER).changing(copy -> copy.runs = List.of(own));
    }

    /** Replays a moment, such as "2024-06-11T08:00Z". Without an offset it is on the market's clock. Replays have a record of their own. */
    public Daily now(String moment) {
        TimeText.instant(moment);
        return changing(copy -> copy.now = moment.strip());
    }

    /** Fetches the whole history again. */
    public Daily refresh() {
        return changing(copy -> copy.refresh = true);
    }

    /** In place of MUSKOX_DATA, or else {@code ~/.local/share/muskox}. */
    public Daily dataFolder(String folder) {
        return changing(copy -> copy.root = UserPaths.requireDisk(UserPaths.of(folder), "The data folder"));
    }

    /** Updates the data, forecasts, and keeps the forecast. */
    public Outlook tomorrow() {
        return issue(gather());
    }

    /** The same, but gives the earlier outlook back if no input has changed since. */
    public Outlook tomorrow(Outlook earlier) {
        DailyInputs inputs = gather();
        return earlier.fingerprint.equals(fingerprint(inputs)) ? earlier : issue(inputs);
    }

    private String fingerprint(DailyInputs inputs) {
        return inputs.fingerprint() + " " + model + " " + horizon;
    }

    private Timetable timetable(MarketRules market) {
        return new Timetable(
                market,
                (now == null ? Instant.now() : TimeText.instant(now, market.clock())).getEpochSecond(),
                now != null);
    }

    private DailyInputs gather() {
        List<String> said = new ArrayList<>();
        Timetable timetable = timetable(
                given != null
                        ? MarketRules.of(given)
                        : MarketRules.ofZone(Optional.of(zone().code())).orElseThrow());
        TimeTable table = given != null ? given : MarketHistory.update(folder(), zone(), timetable, refresh, said);
        List<IssuedTable> weather = source.equals(NO_WEATHER)
                ? runs
                : new ZoneWeather(source, zone(), root, refresh)
                        .at(timetable, horizon, said).stream().toList();
        return new DailyInputs(table, weather, timetable, horizon, said);
    }

    private BiddingZone zone() {
        if (zone == null) {
            throw new MuskoxException(
                    "The table does not say which bidding zone it is of. Name it with --zone, or marketReader().biddingZone(...).");
        }
        return zone;
    }

    private DataFolder folder() {
        return DataFolder.of(root, zone == null ? "unknown" : zone.plainCode());
    }

    private Outlook issue(DailyInputs inputs) {
        Timetable timetable = inputs.timetable;
        Forecast coming = Muskox.forecast(
                inputs.features().horizon(horizon).issuedAt(inputs.issueTime()),
                timetable.tomorrow().toString(),
                model);
        Optional<Forecast> today = timetable.covers(inputs.published, timetable.today())
                ? Optional.empty()
                : Optional.of(
                        Muskox.forecast(inputs.features(), timetable.today().toString(), model));
        List<String> notes = new ArrayList<>(inputs.notes);
        boolean generated = coming.toTimeTable().labels().stream()
                .anyMatch(label -> Text.lower(label).contains("generated"));
        String series = Names.slug(model.name())
                + (given == null ? "" : "-own-files")
                + (generated ? "-generated" : "")
                + (timetable.replay() ? "-replayed" : "");
        var record = new TrackRecord(folder(), series, timetable, inputs.published);
        try {
            record.keep(Outlook.marked(coming.toTimeTable()));
        } catch (MuskoxException e) {
            Cancellation.check();
            notes.add("This forecast was not kept. " + e.getMessage());
        }
        return new Outlook(coming, today, inputs, record.scores(notes), notes, model.name(), fingerprint(inputs));
    }

    @Override
    public String toString() {
        return "Daily forecast of " + (zone == null ? "your table" : zone.code()) + " for " + Text.count(horizon, "day")
                + " by " + model.name() + ". Call tomorrow().";
    }
}
