package dev.muskox.pipeline;

import java.io.Serializable;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * One line of a run's log.
 *
 * @param id rises with each line, for polling
 * @param stage the stage that wrote it, or "run"
 * @param index -1 if it is about the whole run
 */
public record LogEntry(long id, Instant time, Level level, String stage, String worker, int index, String message)
        implements Serializable {

    @Override
    public String toString() {
        return time.truncatedTo(ChronoUnit.SECONDS) + " " + level + " " + stage + (index < 0 ? "" : ", index " + index)
                + ": " + message;
    }
}
