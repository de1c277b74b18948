package dev.muskox.pipeline.internal.run;

import dev.muskox.core.backends.Backend;
import dev.muskox.pipeline.Profiling;
import dev.muskox.pipeline.internal.output.OutputGuard;
import dev.muskox.pipeline.internal.stages.Chain;
import java.time.Duration;

/** A pipeline's stages, and how to run them. {@code delay} is the pause before a retry. */
public record RunSettings(
        Chain chain,
        Backend backend,
        Profiling profiling,
        OutputGuard.Existing existing,
        int retries,
        Duration delay,
        boolean quiet) {}
