package dev.muskox.launcher;

/** Ends the launcher with one message. */
final class Failure extends RuntimeException {
    Failure(String message) {
        super(message);
    }
}
