package dev.muskox.pipeline.internal.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;

/** Repeats a chore no sooner than an interval, and seldom enough that it takes a small share of the time. */
final class Cadence {
    private static final int WORK_FOR_EACH_CHORE = 15;

    interface Chore {
        void run() throws IOException;
    }

    private final long interval;
    private long due;

    Cadence(Duration interval) {
        this.interval = interval.toNanos();
        due = System.nanoTime() + this.interval;
    }

    void ifDue(Chore chore) {
        long started = System.nanoTime();
        if (started - due >= 0) {
            try {
                chore.run();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            long ended = System.nanoTime();
            due = ended + Math.max(interval, WORK_FOR_EACH_CHORE * (ended - started));
        }
    }
}
