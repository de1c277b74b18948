package dev.muskox.market.internal.sheet;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.market.internal.layout.Heading;
import dev.muskox.market.internal.layout.Layout;
import dev.muskox.market.internal.layout.PriceUnit;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.ReadOptions;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The clock of a sheet's times, and whether they are starts or ends. What is only likely gets a warning. */
final class FileClock {
    private static final String REMEDY = " (in Java, marketReader().timeZone(...)).";

    final ZoneId zone;
    final boolean declared;
    private final String source;
    private final WallTimes wall;
    private final ReadOptions options;
    private final List<String> words;
    private String endsBy;

    FileClock(Sheet sheet, Outline outline, TimeColumns columns, WallTimes wall, Layout layout, ReadOptions options) {
        source = sheet.source();
        this.wall = wall;
        this.options = options;
        List<String> headings = IntStream.of(columns.date, columns.clock, columns.period)
                .filter(column -> column != TimeColumns.NONE)
                .mapToObj(column -> outline.headings().get(column).text())
                .toList();
        List<String> titles = outline.preamble().stream()
                .map(cells -> String.join(" ", cells))
                .toList();
        words = Stream.concat(headings.stream(), titles.stream()).toList();
        Optional<ZoneId> named = Optional.ofNullable(wall.zone)
                .or(layout::timeZone)
                .or(() -> Stream.concat(
                                headings.stream(),
                                titles.stream().filter(line -> Names.slug(line).matches(".*(time_?zone|zeitzone).*")))
                        .flatMap(text -> FileZones.in(text).stream())
                        .findFirst())
                .or(() -> titles.reversed().stream()
                        .filter(line -> !sheet.steps().isEmpty() && !Outline.isAboutTheExport(line))
                        .flatMap(line -> FileZones.inTitle(line).stream())
                        .findFirst());
        declared = named.isPresent();
        zone = named.orElse(options.timeZone());
        if (wall.numbered != null && !options.clockIsAssumed()) {
            // Services spell a bare date as midnight UTC.
            Arrays.setAll(wall.offsets, i -> wall.offsets[i] == 0 ? Stamp.NO_OFFSET : wall.offsets[i]);
        }
        endsBy = columns.endsBy;
        Boolean given = options.shape().ends();
        if (given != null) {
            endsBy = given ? "as given" : "";
        } else if (endsBy.isEmpty() && !columns.namedAsStart && wall.numbered == null) {
            guessEnds();
        }
        wall.areEnds = !endsBy.isEmpty() && wall.numbered == null;
    }

    /** Whole days whose first time is just after midnight, and whose last is midnight, are named by their ends. */
    private void guessEnds() {
        if (wall.endsDaysAt24) {
            endsBy = "24:00 without 00:00";
            return;
        }
        long first = Math.min(wall.local[0], wall.local[wall.local.length - 1]);
        long last = Math.max(wall.local[0], wall.local[wall.local.length - 1]);
        long step = first % TimeText.DAY;
        if (last % TimeText.DAY != 0
                || step == 0
                || step > TimeText.HOUR
                || last - first < 22 * TimeText.HOUR
                || wall.offsets[0] == 0
                || LongStream.of(wall.local).noneMatch(time -> time == first + step)
                || LongStream.of(wall.local).anyMatch(time -> time % step != 0)) {
            return;
        }
        // Hours from 01:00 to 00:00 are also what a shift by an hour leaves, so they stay as they are.
        endsBy = step < TimeText.HOUR ? "the first and last times" : "";
        Warnings.warn(source + " runs from " + LocalTime.ofSecondOfDay(step)
                + " to midnight, as if its times were the ends of periods. They are read as "
                + (endsBy.isEmpty()
                        ? "starts. If they are ends, pass --stamps end"
                        : "ends. If they are starts, pass --stamps start")
                + " (in Java, marketReader().timesAreEnds(...)).");
    }

    /** Says so where the default clock is used although the file seems to be from elsewhere. */
    void warnIfForeign(List<Contents.Reading> readings, List<Heading> headings) {
        if (declared
                || !options.clockIsAssumed()
                || wall.hasOffsets()
                || (!wall.hasTimeOfDay && wall.numbered == null)) {
            return;
        }
        Instant sample = Instant.ofEpochSecond(wall.local[0]);
        Stream.of(
                        words.stream()
                                .flatMap(text -> FileZones.overseasIn(text).stream())
                                .map(word -> "it mentions " + word),
                        Stream.concat(
                                        Stream.ofNullable(options.home()),
                                        readings.stream()
                                                .limit(1)
                                                .flatMap(reading -> Stream.ofNullable(
                                                        reading.quantity().zone())))
                                .filter(place -> wall.numbered == null
                                        || !place.auction().equals("-"))
                                .filter(place -> !place.timeZone()
                                        .getRules()
                                        .getOffset(sample)
                                        .equals(zone.getRules().getOffset(sample)))
                                .map(place -> "the local time of " + place.code() + " is " + place.timeZone()),
                        headings.stream()
                                .filter(heading -> PriceUnit.in(heading.text()).isComplete()
                                        && PriceUnit.in(heading.text())
                                                .currency()
                                                .matches("gbp|dollar|usd|cad|aud|nzd|jpy|try"))
                                .map(heading -> Text.quote(heading.text()) + " is in another currency"),
                        headings.stream()
                                .map(Heading::slug)
                                .filter(slug ->
                                        slug.matches("rrp|lb?mp.*|settlement_?(period|point.*)|trading_?period"))
                                .map(slug -> "it has the column " + slug),
                        readings.stream()
                                .limit(1)
                                .filter(reading -> wall.numbered != null
                                        && reading.series().step() == TimeText.HOUR / 2)
                                .map(_ -> "its days have half-hours"),
                        Stream.of("its dates have the month first").filter(_ -> Boolean.FALSE.equals(wall.dayFirst)))
                .flatMap(hints -> hints)
                .findFirst()
                .ifPresent(hint -> Warnings.warn(source + " names no time zone and is read in " + zone + ", but " + hint
                        + ". If the file has another clock, pass that as --tz" + REMEDY));
    }

    /** Two lines of the account. */
    List<String> account(TimeColumns columns) {
        return List.of(
                "Time: " + columns
                        + (wall.numbered != null
                                ? ""
                                : wall.areEnds
                                        ? ", the end of each period (" + endsBy + ")"
                                        : ", the start of each period"),
                "Clock: "
                        + (wall.hasOffsets()
                                ? "each time has its offset from UTC"
                                : zone
                                        + (declared
                                                ? ", by the file"
                                                : options.clockIsAssumed() ? ", assumed" : ", as given"))
                        + (wall.dayFirst == null
                                ? ""
                                : wall.dayFirst ? "; dates have the day first" : "; dates have the month first"));
    }
}
