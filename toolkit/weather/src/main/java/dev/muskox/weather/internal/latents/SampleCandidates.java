package dev.muskox.weather.internal.latents;

import dev.muskox.core.internal.api.Wrappers;
import dev.muskox.market.TimeTable;
import dev.muskox.weather.LatentDataset;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The states and the market's values that a {@link LatentDataset} is matched from. {@code delay} is in seconds. */
public record SampleCandidates(
        LatentStore store,
        Cut cut,
        LatentSelection selection,
        List<LatentStore.State> states,
        long delay,
        TimeTable targets,
        boolean strict) {
    public static SampleCandidates of(LatentDataset dataset) {
        return Wrappers.unwrap(dataset);
    }

    public SampleCandidates only(Predicate<LatentStore.State> keep) {
        return new SampleCandidates(
                store, cut, selection, states.stream().filter(keep).toList(), delay, targets, strict);
    }

    public SampleTerms terms() {
        return new SampleTerms(
                selection,
                strict,
                targets.timeZone().getId(),
                targets.biddingZone().orElse(""),
                step());
    }

    /** The seconds of a sample's period. */
    public long step() {
        return targets.columns().stream()
                .mapToLong(name -> targets.series(name).step())
                .min()
                .orElseThrow();
    }

    public static long[] ends(long[] starts, long step) {
        return IntStream.range(0, starts.length)
                .mapToLong(i -> Math.min(starts[i] + step, i + 1 < starts.length ? starts[i + 1] : Long.MAX_VALUE))
                .toArray();
    }
}
