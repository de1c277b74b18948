package dev.muskox.atoms;

/** The points of a step at which hooks run, in their order. */
public enum HookStage {
    BEFORE_STEP,
    BEFORE_PRE_UPDATE,
    AFTER_PRE_UPDATE,
    BEFORE_COMPUTE,
    AFTER_COMPUTE,
    BEFORE_POST_UPDATE,
    AFTER_POST_UPDATE,
    AFTER_STEP,
    /** For the systems that have just converged. As at any stage, a hook with a frequency of n sees only every nth step. */
    ON_CONVERGE
}
