package dev.muskox.torch;

/** The moments of a fit at which a {@link TrainingHook} can run, in their order. A step learns from one batch of rows. */
public enum TrainingStage {
    /** Before a batch is looked at. There is no loss and no gradient yet. */
    BEFORE_STEP,
    /** The batch's loss and gradients are known. A stop here leaves the weights as they were. */
    AFTER_BACKWARD,
    /** The weights have been updated. */
    AFTER_STEP,
    /** After a pass over the rows, also one that a hook has cut short. */
    AFTER_EPOCH,
    /** Once, whatever the frequency, when the fit has run its course or was stopped. Not after an error. */
    AFTER_FIT
}
