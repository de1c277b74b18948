package dev.muskox.core.internal;

/** Progress on standard error: one line that updates in a terminal, and a line every ten seconds in a log. */
final class ConsoleProgress implements Progress.Display {
    private static final String ERASE_LINE = "\r\033[K";
    private static final long LOG_NANOS = 10_000_000_000L;

    // Java cannot tell whether standard error is a terminal, so the launcher says.
    private final boolean terminal = Boolean.getBoolean("muskox.terminal");
    private long nextLog = System.nanoTime();
    private boolean drawn;

    @Override
    public void show(String line, double share) {
        if (terminal) {
            System.err.print(ERASE_LINE + line);
            drawn = true;
        } else if (System.nanoTime() - nextLog >= 0) {
            System.err.println(line);
            nextLog = System.nanoTime() + LOG_NANOS;
        }
    }

    @Override
    public void clear() {
        if (drawn) {
            System.err.print(ERASE_LINE);
        }
    }
}
