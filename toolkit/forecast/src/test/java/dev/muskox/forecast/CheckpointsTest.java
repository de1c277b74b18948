package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.internal.results.Evaluation;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class CheckpointsTest {
    private final AtomicInteger fits = new AtomicInteger();
    private final AtomicBoolean failing = new AtomicBoolean(true);

    /** Slow enough to be worth a checkpoint, and fails on the last day until told not to. */
    private Model model(String fingerprint) {
        return new Model() {
            @Override
            public String name() {
                return "slow";
            }

            @Override
            public Optional<String> fingerprint() {
                return Optional.of(fingerprint);
            }

            @Override
            public Predictor fit(Inputs inputs, double[] targets) {
                fits.incrementAndGet();
                if (failing.get()) {
                    LockSupport.parkNanos(1_200_000_000L);
                }
                return test -> {
                    if (failing.get() && test.day(0).getMonthValue() == 12) {
                        LockSupport.parkNanos(200_000_000L);
                        throw new MuskoxException("Stopped.");
                    }
                    return test.level();
                };
            }
        }.scheduled(Schedule.DEFAULT.refitEvery("30d"));
    }

    private Evaluation backtest(Features features, Model model) {
        fits.set(0);
        return Tables.backtest(features, "2023-11-01", "2023-12-30", model);
    }

    @Test
    void onlyTheSameModelOnTheSameDataResumesAndOnlyOnce() {
        Features features = Oracle.market(_ -> 1);
        assertRefused(() -> backtest(features, model("a")), "Stopped");
        failing.set(false);
        backtest(features, model("b"));
        assertThat(fits).hasValue(2);
        backtest(Oracle.market(time -> time.getDayOfYear() == 200 ? 2 : 1), model("a"));
        assertThat(fits).hasValue(2);
        Evaluation resumed = backtest(features, model("a"));
        assertThat(fits).hasValue(1);
        assertThat(resumed.notes()).anyMatch(note -> note.startsWith("Resumed with 1 fit"));
        assertThat(backtest(features, model("a")).forecasts().toCsv())
                .isEqualTo(resumed.forecasts().toCsv());
        assertThat(fits).hasValue(2);
    }
}
