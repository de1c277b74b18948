package dev.muskox.pipeline;

import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.time.Instant;

/**
 * A thread that works on a run, here or in another process.
 *
 * @param heartbeat when it was last known to be alive; about once a second while it works
 * @param index the one that it is at, or -1
 * @param finished how many indices it has completed or failed
 * @param invocation the start or resumption of the run that it belongs to
 */
public record Worker(
        String id,
        long pid,
        String host,
        Instant started,
        Instant heartbeat,
        int index,
        int finished,
        String invocation)
        implements Serializable {

    @Override
    public String toString() {
        return id + ": " + (index < 0 ? "idle" : "index " + index) + Text.format(", %,d done", finished);
    }
}
