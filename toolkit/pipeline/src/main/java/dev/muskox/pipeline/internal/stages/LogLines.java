package dev.muskox.pipeline.internal.stages;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.pipeline.LogEntry;
import java.lang.System.Logger.Level;
import java.time.Instant;

/** Makes log lines that are short, printable and free of credentials. */
public final class LogLines {
    private static final int LONGEST = 2000;

    private LogLines() {}

    public static LogEntry now(Level level, String stage, String worker, int index, String message) {
        return new LogEntry(0, Instant.now(), level, stage, worker, index, clean(message));
    }

    public static String clean(String message) {
        return Text.printable(Text.shorten(Secrets.hide(message), LONGEST));
    }
}
