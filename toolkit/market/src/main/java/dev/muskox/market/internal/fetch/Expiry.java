package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.time.Gaps;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Until when a cached reply is used without asking again. Times are seconds since 1970. */
interface Expiry<T> {
    long of(T reply, long fetchedAt);

    /**
     * Publishers fill gaps and correct values weeks later. So a reply about the last week is not kept, one with gaps is kept for a day,
     * one about the last 90 days for a week, and any other for good.
     */
    static <T> Expiry<T> ofPeriodUntil(long end, Predicate<T> isComplete) {
        return (reply, fetchedAt) -> {
            long age = fetchedAt - end;
            if (age < 7 * TimeText.DAY) {
                return Long.MIN_VALUE;
            }
            return !isComplete.test(reply)
                    ? fetchedAt + TimeText.DAY
                    : age < 90 * TimeText.DAY ? fetchedAt + 7 * TimeText.DAY : Long.MAX_VALUE;
        };
    }

    static <T> Expiry<T> ofReadings(Window window, Function<T, List<Contents.Reading>> readings) {
        // Plants report their own consumption only while they have some.
        return ofPeriodUntil(
                window.end(),
                reply -> !readings.apply(reply).isEmpty()
                        && readings.apply(reply).stream()
                                .allMatch(reading -> reading.quantity().name().contains("_consumption_")
                                        || (!reading.series().isEmpty()
                                                && Gaps.of(reading.series(), window.start(), window.end())
                                                        .isEmpty())));
    }
}
