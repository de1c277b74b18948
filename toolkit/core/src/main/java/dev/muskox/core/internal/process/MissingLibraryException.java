package dev.muskox.core.internal.process;

import dev.muskox.core.MuskoxException;

/** A native library does not load here, so the models that need none can go on without those that do. */
public final class MissingLibraryException extends MuskoxException {
    public MissingLibraryException(String message) {
        super(message);
    }

    public MissingLibraryException(String message, Throwable cause) {
        super(message, cause);
    }
}
