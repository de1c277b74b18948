package dev.muskox.core.internal;

/** Things that the user should know but that do not stop the work. */
public final class Warnings {
    private Warnings() {}

    public static void warn(String message) {
        System.err.println("Warning: " + message);
    }
}
