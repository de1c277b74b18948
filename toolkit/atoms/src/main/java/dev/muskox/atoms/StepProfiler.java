package dev.muskox.atoms;

import dev.muskox.atoms.internal.hooks.CsvLog;
import dev.muskox.core.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Times the way from each of its stages to the next within a step. Its CSV has {@code rank, step, stage, t_since_init_s, delta_s}. */
public final class StepProfiler implements Hook {
    /** In seconds. The deviation is the sample's. */
    public record Timing(long count, double total, double mean, double deviation, double min, double max) {

        private static Timing of(double seconds) {
            return new Timing(1, seconds, seconds, 0, seconds, seconds);
        }

        private Timing plus(double seconds) {
            double next = (total + seconds) / (double) (count + 1);
            return new Timing(
                    count + 1,
                    total + seconds,
                    next,
                    Math.sqrt((deviation * deviation * (double) (count - 1) + (seconds - mean) * (seconds - next))
                            / (double) count),
                    Math.min(min, seconds),
                    Math.max(max, seconds));
        }
    }

    private final Set<HookStage> stages;
    private final CsvLog csv;
    private final int rank;
    private final Map<String, Timing> timings = new LinkedHashMap<>();
    private @Nullable Step last;
    private long started;
    private long lastNanos;

    StepProfiler(Set<HookStage> stages, @Nullable String file, int rank) {
        this.rank = rank;
        this.stages = stages;
        csv = new CsvLog(file);
    }

    /** With none named, all stages of a step. */
    public static StepProfiler of(HookStage... stages) {
        return new StepProfiler(
                stages.length == 0
                        ? EnumSet.range(HookStage.BEFORE_STEP, HookStage.AFTER_STEP)
                        : Set.copyOf(List.of(stages)),
                null,
                0);
    }

    /** A new profiler that also writes each time to this file. */
    public StepProfiler to(String file) {
        return new StepProfiler(stages, file, rank);
    }

    @Override
    public Set<HookStage> stages() {
        return stages;
    }

    @Override
    public void open() {
        timings.clear();
        last = null;
        started = System.nanoTime();
        csv.start("rank,step,stage,t_since_init_s,delta_s");
    }

    @Override
    public void run(Step step) {
        long now = System.nanoTime();
        if (last != null && last.count() == step.count() && !step.isEntry()) {
            String name = last.stage() + "->" + step.stage();
            double seconds = (double) (now - lastNanos) / 1e9;
            timings.compute(name, (_, timing) -> timing == null ? Timing.of(seconds) : timing.plus(seconds));
            csv.add(() -> Text.format(
                    "%d,%d,%s,%.6f,%.6f", rank, step.count(), name, (double) (now - started) / 1e9, seconds));
        }
        last = step.isEntry() ? null : step;
        lastNanos = System.nanoTime();
    }

    @Override
    public void close() {
        csv.flush();
    }

    /** By names such as "BEFORE_COMPUTE->AFTER_COMPUTE". */
    public Map<String, Timing> summary() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(timings));
    }

    @Override
    public String toString() {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("from, to", "count", "mean (ms)", "deviation", "most", "total (s)")));
        timings.forEach((name, timing) -> rows.add(List.of(
                name,
                String.valueOf(timing.count()),
                Text.format("%.3f", 1e3 * timing.mean()),
                Text.format("%.3f", 1e3 * timing.deviation()),
                Text.format("%.3f", 1e3 * timing.max()),
                Text.format("%.3f", timing.total()))));
        return Text.table(rows);
    }
}
