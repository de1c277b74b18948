package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.results.SameTimeSplit;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hackathon's own question: how well does the weather at a time give a market column at that same time? There is no
 * gate closure here, so this is not a forecast that could be traded on. Earlier days train and later days test.
 *
 * {@snippet :
 * Result result = evaluate(sameTime(market, "price_eur_mwh", weather).calendar(), ridge(), boosted());
 * }
 */
public final class SameTime extends Wrapper<SameTimeSplit> {

    private final Features features;
    private final @Nullable LocalDate firstTestDay;
    private final LocalDate lastTestDay;

    private SameTime(Features features, @Nullable LocalDate firstTestDay, LocalDate lastTestDay) {
        this.features = features;
        this.firstTestDay = firstTestDay;
        this.lastTestDay = lastTestDay;
    }

    /** By default the last fifth of the times that have both weather and a target is the test. */
    public static SameTime of(TimeTable market, String target, IssuedTable weather) {
        return of(market, List.of(target), weather);
    }

    /** Each of several targets gets its own fits, and none is an input to another. */
    public static SameTime of(TimeTable market, List<String> targets, IssuedTable weather) {
        return new SameTime(Features.of(market, targets, Sources.Mode.SAME_TIME).with(weather), null, LocalDate.MAX);
    }

    /** Adds {@link Features#calendar()}. */
    public SameTime calendar() {
        return new SameTime(features.calendar(), firstTestDay, lastTestDay);
    }

    /** Adds {@link Features#holidays}. */
    public SameTime holidays(String place) {
        return new SameTime(features.holidays(place), firstTestDay, lastTestDay);
    }

    /** Adds other market columns at the same time. */
    public SameTime columns(String... columns) {
        TimeTable table = FeatureSets.only(FeatureSets.of(features).byTarget().getFirst())
                .sources()
                .table();
        for (String column : columns) {
            if (features.targets().contains(table.columnName(column))) {
                throw new MuskoxException(table.columnName(column) + " is the target, so it cannot be an input too.");
            }
        }
        return new SameTime(features.columns(columns), firstTestDay, lastTestDay);
    }

    /** Tests on these days, both included, and trains on all before them. */
    public SameTime testOn(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return new SameTime(features, TimeText.firstDay(from), TimeText.lastDay(to));
    }

    @Override
    public String toString() {
        return "Same-time question\n" + features;
    }

    @Override
    protected SameTimeSplit unwrap() {
        return new SameTimeSplit(features, firstTestDay, lastTestDay);
    }
}
