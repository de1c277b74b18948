package dev.muskox.core.internal.work;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.CancelledException;
import dev.muskox.core.MuskoxException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ParallelTest {
    @Test
    void resultsKeepTheirOrderWhenNested() {
        assertThat(Parallel.map(3, i -> Parallel.map(2, j -> 10 * i + j)))
                .containsExactly(List.of(0, 1), List.of(10, 11), List.of(20, 21));
    }

    @Test
    void aFailureStopsTheRestAndComesOutAsItself() {
        var started = new AtomicInteger();
        assertRefused(
                () -> Parallel.forEach(1_000_000, _ -> {
                    started.incrementAndGet();
                    throw new MuskoxException("the cause");
                }),
                "the cause");
        assertThat(started.get()).isLessThanOrEqualTo(Runtime.getRuntime().availableProcessors());
    }

    @Test
    @Timeout(20)
    void anInterruptReachesTheWorkers() throws InterruptedException {
        var running = new CountDownLatch(1);
        var stopped = new CountDownLatch(1);
        var thrown = new AtomicReference<Throwable>();
        Thread caller = Thread.ofPlatform()
                .uncaughtExceptionHandler((_, e) -> thrown.set(e))
                .start(() -> Parallel.forEach(2, _ -> {
                    running.countDown();
                    while (!Thread.currentThread().isInterrupted()) {
                        Thread.onSpinWait();
                    }
                    stopped.countDown();
                    Cancellation.check();
                }));
        running.await();
        caller.interrupt();
        stopped.await();
        caller.join();
        assertThat(thrown.get()).isInstanceOf(CancelledException.class);
    }
}
