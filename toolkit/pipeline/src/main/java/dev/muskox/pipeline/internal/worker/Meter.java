package dev.muskox.pipeline.internal.worker;

import com.sun.management.ThreadMXBean;
import dev.muskox.pipeline.IndexProfile;
import dev.muskox.pipeline.Profiling;
import dev.muskox.pipeline.StageProfile;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Books an index's time and memory to whichever stage is at work. */
final class Meter {
    private final Profiling level;
    private final long[] nanos;
    private final long[] allocated;
    private final long started = System.nanoTime();
    private long lastTime = started;
    private long lastAllocated;
    private long peak;
    private int current;

    /** Its own class, so that it is loaded only when memory is measured. */
    private static final class Threads {
        static final ThreadMXBean BEAN = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    }

    Meter(Profiling level, int stages) {
        this.level = level;
        nanos = new long[stages];
        allocated = new long[stages];
        lastAllocated = level == Profiling.ALL ? Threads.BEAN.getCurrentThreadAllocatedBytes() : 0;
    }

    int current() {
        return current;
    }

    void switchTo(int stage) {
        if (level != Profiling.OFF) {
            long now = System.nanoTime();
            nanos[current] += now - lastTime;
            lastTime = now;
        }
        if (level == Profiling.ALL) {
            long total = Threads.BEAN.getCurrentThreadAllocatedBytes();
            allocated[current] += total - lastAllocated;
            lastAllocated = total;
            peak = Math.max(
                    peak,
                    Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
        }
        current = stage;
    }

    @Nullable
    IndexProfile stop(int index, List<String> names) {
        switchTo(current);
        return level == Profiling.OFF
                ? null
                : new IndexProfile(
                        index,
                        lastTime - started,
                        peak,
                        level == Profiling.ALL ? GpuMemory.recent() : null,
                        IntStream.range(0, nanos.length)
                                .mapToObj(stage -> new StageProfile(names.get(stage), nanos[stage], allocated[stage]))
                                .toList());
    }
}
