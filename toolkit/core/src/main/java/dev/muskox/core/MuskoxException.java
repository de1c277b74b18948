package dev.muskox.core;

/** A problem that the user can mend. The message says what was found, where, and what to do. */
public class MuskoxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MuskoxException(String message) {
        super(message);
    }

    public MuskoxException(String message, Throwable cause) {
        super(message, cause);
    }
}
