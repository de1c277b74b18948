package dev.muskox.core.internal.text;

import java.util.List;
import java.util.function.Supplier;

/** Things that the user should know but that do not stop the work. */
public final class Warnings {
    private static final ScopedValue<List<String>> HELD = ScopedValue.newInstance();

    private Warnings() {}

    public static void warn(String message) {
        say("Warning: ", message);
    }

    /** For what is no fault, such as a licence's terms. */
    public static void note(String message) {
        say("", message);
    }

    private static void say(String prefix, String message) {
        if (HELD.isBound()) {
            HELD.get().add(message);
        } else {
            System.err.println(prefix + message);
        }
    }

    /** Puts this thread's warnings in a list instead, so that those of parallel tasks can be given in a fixed order. */
    public static <T> T heldIn(List<String> held, Supplier<T> work) {
        return ScopedValue.where(HELD, held).call(work::get);
    }
}
