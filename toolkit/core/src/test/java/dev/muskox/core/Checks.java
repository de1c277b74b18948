package dev.muskox.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Assertions that every module's tests need. */
public final class Checks {
    private Checks() {}

    /** The work must end in one of our errors, whose message has all these parts. */
    public static void assertRefused(ThrowingCallable work, String... parts) {
        assertThatThrownBy(work).isInstanceOf(MuskoxException.class).hasMessageContainingAll(parts);
    }

    /** What the work prints on standard error. */
    public static String standardError(Runnable work) {
        PrintStream original = System.err;
        var captured = new ByteArrayOutputStream();
        System.setErr(new PrintStream(captured, true, UTF_8));
        try {
            work.run();
        } finally {
            System.setErr(original);
        }
        return captured.toString(UTF_8);
    }
}
