package dev.muskox.core.internal.work;

import dev.muskox.core.internal.text.Text;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Progress on standard error: lines that update in a terminal, and the first of them every ten seconds in a log. */
final class ConsoleProgress implements Progress.Display {
    private static final String LINE_UP = "\033[A";
    private static final String ERASE_BELOW = "\r\033[J";
    // A line that wrapped could not be drawn over.
    private static final String WITHOUT_WRAP = "\033[?7l%s\033[?7h";
    private static final long LOG_NANOS = 10_000_000_000L;

    // Java cannot tell whether standard error is a terminal, so the launcher says.
    private final boolean terminal = Boolean.getBoolean("muskox.terminal");
    private long nextLog = System.nanoTime();
    private String undo = "";

    @Override
    public void show(String text, double share) {
        if (terminal) {
            System.err.print(undo + Text.format(WITHOUT_WRAP, text));
            undo = LINE_UP.repeat((int) text.lines().count() - 1) + ERASE_BELOW;
        } else if (System.nanoTime() - nextLog >= 0) {
            System.err.println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " "
                    + text.lines().findFirst().orElse(""));
            nextLog = System.nanoTime() + LOG_NANOS;
        }
    }

    @Override
    public void clear() {
        System.err.print(undo);
        undo = "";
    }
}
