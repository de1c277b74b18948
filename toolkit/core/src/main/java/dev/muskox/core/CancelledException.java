package dev.muskox.core;

/** Long work stopped because its thread was interrupted. */
public final class CancelledException extends MuskoxException {
    private static final long serialVersionUID = 1L;

    public CancelledException() {
        super("Interrupted.");
    }
}
