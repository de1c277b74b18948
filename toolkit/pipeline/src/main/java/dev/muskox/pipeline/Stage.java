package dev.muskox.pipeline;

import dev.muskox.core.internal.code.Fingerprints;
import dev.muskox.pipeline.internal.stages.Chain;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** What sources, filters and sinks share. Workers use one stage at once, so keep what changes in {@link Task#local}. */
public interface Stage extends Serializable {
    /** The name in profiles and logs. */
    default String name() {
        String name = getClass().getSimpleName();
        return getClass().isHidden() || name.isEmpty() ? Chain.roleOf(this) : name;
    }

    /**
     * All that decides its results, and no credentials. A run resumes only while every stage's name and settings stay the
     * same. By default they are a fingerprint of the stage's fields, of your code in it, and of the variables that this reads.
     */
    default Map<String, ?> settings() {
        return Map.of("fingerprint", Fingerprints.of(this));
    }

    /** The file or folder that it fills. A run locks it, and refuses it if it holds something else. */
    default Optional<Path> output() {
        return Optional.empty();
    }
}
