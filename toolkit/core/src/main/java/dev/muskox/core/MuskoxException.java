package dev.muskox.core;

import org.jspecify.annotations.Nullable;

/** A problem that the user can mend. The message says what was found, where, and what to do. */
public class MuskoxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MuskoxException(String message) {
        this(message, null);
    }

    /** A notebook shows the message alone, unless the system property muskox.traces is true. */
    public MuskoxException(String message, @Nullable Throwable cause) {
        super(message, traces() ? cause : null, true, traces());
    }

    private static boolean traces() {
        return !"false".equals(System.getProperty("muskox.traces"));
    }
}
