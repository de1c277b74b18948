package dev.muskox.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.Cancellation;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The GPU memory of this process, as nvidia-smi reports it. That is slow, so it is asked at most once a second. */
final class GpuMemory {
    private static final long FRESH_NANOS = 1_000_000_000L;
    private static final int PATIENCE_SECONDS = 2;

    private static boolean absent;
    private static long due = System.nanoTime();
    private static long bytes;

    private GpuMemory() {}

    static synchronized @Nullable Long recent() {
        if (!absent && System.nanoTime() - due >= 0) {
            absent = !ask();
            due = System.nanoTime() + FRESH_NANOS;
        }
        return absent ? null : bytes;
    }

    private static boolean ask() {
        try {
            Process query = new ProcessBuilder(
                            "nvidia-smi", "--query-compute-apps=pid,used_memory", "--format=csv,noheader,nounits")
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try {
                if (!query.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || query.exitValue() != 0) {
                    return false;
                }
                bytes = Pattern.compile("(?m)^" + ProcessHandle.current().pid() + ", *(\\d{1,9})")
                        .matcher(new String(query.getInputStream().readAllBytes(), UTF_8))
                        .results()
                        .mapToLong(mebibytes -> Long.parseLong(mebibytes.group(1)) << 20)
                        .sum();
                return true;
            } finally {
                query.destroy();
            }
        } catch (IOException e) {
            return false;
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }
}
