package dev.muskox.market.internal.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RateLimitTest {
    @Test
    void noSpanHoldsMoreThanItsShare() {
        var limit = new RateLimit(2, Duration.ofNanos(100));
        assertThat(LongStream.of(0, 10, 20, 20, 20, 500).map(now -> now + limit.reserve("a", now, 1)))
                .containsExactly(0L, 10L, 100L, 110L, 200L, 500L);
        assertThat(limit.reserve("another host", 20, 1)).isZero();
        assertThat(limit.reserve("another host", 30, 1.5)).isEqualTo(90);
    }
}
