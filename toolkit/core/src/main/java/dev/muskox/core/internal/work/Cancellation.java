package dev.muskox.core.internal.work;

import dev.muskox.core.CancelledException;

/** Lets long loops notice an interrupt. */
public final class Cancellation {
    private Cancellation() {}

    public static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancelledException();
        }
    }

    /** What to throw in place of an {@link InterruptedException}; the thread stays interrupted. */
    public static CancelledException interrupted() {
        Thread.currentThread().interrupt();
        return new CancelledException();
    }

    /** Tidies up even after an interrupt, which would otherwise close every file channel that is touched. */
    public static void shielded(Runnable work) {
        boolean interrupted = Thread.interrupted();
        try {
            work.run();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
