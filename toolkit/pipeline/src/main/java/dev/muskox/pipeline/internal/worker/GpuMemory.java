package dev.muskox.pipeline.internal.worker;

import dev.muskox.core.internal.process.Programs;
import java.util.Optional;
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
        Optional<String> answer = Programs.ask(
                PATIENCE_SECONDS,
                "nvidia-smi",
                "--query-compute-apps=pid,used_memory",
                "--format=csv,noheader,nounits");
        bytes = Pattern.compile("(?m)^" + ProcessHandle.current().pid() + ", *(\\d{1,9})")
                .matcher(answer.orElse(""))
                .results()
                .mapToLong(mebibytes -> Long.parseLong(mebibytes.group(1)) << 20)
                .sum();
        return answer.isPresent();
    }
}
