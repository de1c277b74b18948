package dev.muskox.internal.daily;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UnreachableException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.Conflicts;
import dev.muskox.market.MarketData;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.availability.Overlaps;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.availability.Timings;
import dev.muskox.market.internal.fetch.Endpoint;
import dev.muskox.market.internal.formats.JsonTables;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.time.TableData;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.market.sources.MarketSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A zone's prices and operators' forecasts in its data folder, brought up to date from the services that answer. */
public final class MarketHistory {
    private static final int DAYS = 730;
    /** Publishers correct values weeks later, so once a week so many days are asked for again. */
    private static final int MENDED_DAYS = 90;

    private static final int OVERLAP_DAYS = 2;
    private static final String TABLE = "market.csv";
    private static final String LOG = "fetched.json";
    private static final Map<MarketData, String> COLUMNS = new EnumMap<>(Map.of(
            MarketData.PRICES, "price_[a-z]{3}_mwh",
            MarketData.LOAD_FORECAST, "load_forecast_mw",
            MarketData.GENERATION_FORECAST, "gen_forecast_(solar|wind_onshore|wind_offshore)_mw"));

    private final DataFolder folder;
    private final BiddingZone zone;
    private final Timetable timetable;
    private final boolean refresh;
    private final List<String> notes;
    private final Set<String> unreachable = new HashSet<>();
    /** For each kind of data, the first day asked for and the day of the last check; and each source's licence. */
    private ObjectNode log = JsonNodeFactory.instance.objectNode();

    private TimeTable table;

    private MarketHistory(
            DataFolder folder, BiddingZone zone, Timetable timetable, boolean refresh, List<String> notes) {
        this.folder = folder;
        this.zone = zone;
        this.timetable = timetable;
        this.refresh = refresh;
        this.notes = notes;
        table = TableData.assembled(new long[0], Map.of(), timetable.market().clock(), Optional.of(zone.code()));
    }

    /** Adds to the notes what failed, and the licences. */
    public static TimeTable update(
            DataFolder folder, BiddingZone zone, Timetable timetable, boolean refresh, List<String> notes) {
        return folder.changing(new MarketHistory(folder, zone, timetable, refresh, notes)::update);
    }

    private TimeTable update() {
        load();
        for (MarketData kind : COLUMNS.keySet()) {
            // Sources define load and generation differently, so only prices may come from a second one.
            for (String service : services(kind).stream()
                    .limit(kind == MarketData.PRICES ? Long.MAX_VALUE : 1)
                    .toList()) {
                if (!unreachable.contains(service) && !isUpToDate(kind)) {
                    fetch(service, kind);
                }
                if (newestEnd(kind)
                        >= Rule.AUCTION.dueUntil(
                                timetable.now(),
                                timetable.market(),
                                timetable.days().end(timetable.tomorrow()))) {
                    break;
                }
            }
            if (kind == MarketData.PRICES && names(kind).findAny().isEmpty()) {
                throw new MuskoxException(
                        "No prices of " + zone.code() + " could be fetched. " + String.join(" ", notes)
                                + " \"muskox doctor --online\" checks each service. You can also give files of your own"
                                + (services(kind).contains("entsoe") ? "." : ", or a token in ENTSOE_API_KEY."));
            }
        }
        table.write(folder.path().resolve(TABLE).toString());
        AtomicFiles.write(folder.path().resolve(LOG), log.toPrettyString() + "\n");
        log.path("licences").forEach(licence -> notes.add(licence.asText()));
        return table;
    }

    private void load() {
        Path file = folder.path().resolve(TABLE);
        try {
            if (Files.exists(file)) {
                table = Warnings.heldIn(
                                new ArrayList<>(), () -> MarketReader.defaults().read(List.of(file)))
                        .timeZone(table.timeZone());
                if (JsonTables.parse(LOG, folder.read(LOG).orElse("{}").getBytes(UTF_8)) instanceof ObjectNode found) {
                    log = found;
                }
            }
        } catch (MuskoxException e) {
            Cancellation.check();
            notes.add("The stored history is damaged, so it is fetched again. " + e.getMessage());
        }
    }

    private List<String> services(MarketData kind) {
        List<String> all = new ArrayList<>(
                zone.equals(BiddingZone.DE_LU) ? List.of("smard", "energy-charts") : List.of("energy-charts", "smard"));
        if (!Objects.requireNonNullElse(System.getenv("ENTSOE_API_KEY"), "").isBlank()) {
            all.add("entsoe");
        }
        return all.stream().filter(service -> source(service, kind).isPresent()).toList();
    }

    private Optional<MarketSource> source(String service, MarketData kind) {
        try {
            return Optional.of(MarketSource.named(service, zone.code()).only(kind));
        } catch (MuskoxException notOffered) {
            return Optional.empty();
        }
    }

    /** Whether the whole history must be asked for. Days in this form sort as text. */
    private boolean isNew(MarketData kind) {
        LocalDate start = timetable.today().minusDays(DAYS);
        return refresh
                || log.path(Text.lower(kind.name())).path("from").asText("9").compareTo(start.toString()) > 0
                || newestEnd(kind) < timetable.days().start(start);
    }

    private boolean isDueForMending(MarketData kind) {
        return log.path(Text.lower(kind.name()))
                        .path("checked")
                        .asText()
                        .compareTo(timetable.today().minusDays(7).toString())
                <= 0;
    }

    /** Whether the last days are whole, and nothing more can be out, even a little early. */
    private boolean isUpToDate(MarketData kind) {
        long end = timetable.days().end(timetable.tomorrow());
        return !isNew(kind)
                && !isDueForMending(kind)
                && names(kind).allMatch(name -> {
                    long due = Timings.of(table)
                            .byName(name, table.series(name))
                            .dueUntil(timetable.now() + TimeText.HOUR, timetable.market(), end);
                    return !Double.isNaN(table.series(name).mean(due - OVERLAP_DAYS * TimeText.DAY, due));
                });
    }

    private void fetch(String service, MarketData kind) {
        LocalDate today = timetable.today();
        LocalDate start = today.minusDays(DAYS);
        JsonNode asked = log.path(Text.lower(kind.name()));

        boolean isNew = isNew(kind);
        boolean mends = isNew || isDueForMending(kind);
        LocalDate from = isNew
                ? start
                : Collections.min(List.of(
                        today.minusDays(mends ? MENDED_DAYS : 0),
                        timetable.days().dayOf(newestEnd(kind)).minusDays(OVERLAP_DAYS)));
        MarketSource source = source(service, kind).orElseThrow();
        // A third try at Energy-Charts would wait a minute for its turn.
        MarketSource brisk = source.retries(service.equals("energy-charts") ? 1 : 2);
        // A first fetch is long, so it resumes from the cache.
        MarketSource chosen =
                refresh ? brisk.refresh() : isNew ? brisk : brisk.refresh().timeout(Duration.ofSeconds(15));
        List<String> said = new ArrayList<>();
        try {
            add(
                    Warnings.heldIn(
                            said,
                            () -> chosen.fetch(
                                    from.toString(), timetable.tomorrow().toString())),
                    kind);
        } catch (MuskoxException e) {
            Cancellation.check();
            if (e instanceof UnreachableException) {
                unreachable.add(service);
            }
            notes.add("Not updated from " + source + ". " + e.getMessage());
            return;
        }
        if (mends) {
            log.putObject(Text.lower(kind.name()))
                    .put("from", isNew ? start.toString() : asked.path("from").asText())
                    .put("checked", today.toString());
        }
        said.stream()
                .filter(remark -> remark.startsWith(Endpoint.LICENCE))
                .forEach(licence ->
                        log.withObjectProperty("licences").put(licence.substring(0, licence.indexOf(':')), licence));
    }

    /** New values replace old ones, and where there are none the old ones stay. */
    private void add(TimeTable fetched, MarketData kind) {
        for (String name : fetched.columns()) {
            Series values = fetched.series(name);
            if (name.matches(COLUMNS.get(kind)) && !values.isEmpty()) {
                table = table.with(
                        name,
                        table.has(name)
                                ? Overlaps.merge(table.series(name), values, Conflicts.KEEP_LAST, text -> text)
                                : values);
            }
        }
    }

    private Stream<String> names(MarketData kind) {
        return table.columns().stream().filter(name -> name.matches(COLUMNS.get(kind)));
    }

    /** Up to tomorrow, since a replay may find later days stored. */
    private long newestEnd(MarketData kind) {
        return names(kind)
                .map(table::series)
                .map(series -> series.between(Long.MIN_VALUE, timetable.days().end(timetable.tomorrow())))
                .filter(series -> !series.isEmpty())
                .mapToLong(series -> series.end(series.size() - 1))
                .max()
                .orElse(0);
    }
}
