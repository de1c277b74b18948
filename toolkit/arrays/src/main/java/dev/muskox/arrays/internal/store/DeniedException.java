package dev.muskox.arrays.internal.store;

import dev.muskox.core.MuskoxException;

/** A server refused access. */
public final class DeniedException extends MuskoxException {
    private static final long serialVersionUID = 1L;

    DeniedException(String message) {
        super(message);
    }
}
