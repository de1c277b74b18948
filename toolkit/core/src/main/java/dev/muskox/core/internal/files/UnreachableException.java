package dev.muskox.core.internal.files;

import dev.muskox.core.MuskoxException;

/** A service is down, overloaded or out of reach, so the same request may work later. */
public final class UnreachableException extends MuskoxException {
    private static final long serialVersionUID = 1L;

    public UnreachableException(String message) {
        super(message);
    }
}
