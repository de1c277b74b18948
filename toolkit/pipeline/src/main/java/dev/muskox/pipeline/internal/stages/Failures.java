package dev.muskox.pipeline.internal.stages;

import dev.muskox.core.MuskoxException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts what went wrong into words. */
public final class Failures {
    private static final Pattern FULL =
            Pattern.compile("(?i)no space left|quota exceeded|not enough space|disk is full");

    private Failures() {}

    public static String describe(Throwable failure) {
        Throwable cause =
                failure instanceof UncheckedIOException && failure.getCause() != null ? failure.getCause() : failure;
        return cause instanceof MuskoxException
                ? String.valueOf(cause.getMessage())
                : cause.getClass().getSimpleName() + (cause.getMessage() == null ? "" : ": " + cause.getMessage());
    }

    /** A full disk is no fault of one index, and would fail all the others too. */
    public static void refuseFullDisk(Throwable failure) {
        if (Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(10)
                .anyMatch(cause ->
                        FULL.matcher(String.valueOf(cause.getMessage())).find())) {
            throw failure instanceof FullDisk known ? known : new FullDisk(failure);
        }
    }

    private static final class FullDisk extends MuskoxException {
        FullDisk(Throwable cause) {
            super(
                    "The disk is full (" + LogLines.clean(describe(cause)).replaceFirst("\\.$", "")
                            + "). Make room and run again: the run resumes from its last checkpoint.",
                    cause);
        }
    }
}
