package dev.muskox.core.internal.api;

/** Apart from {@link Wrapper}, whose static methods every released class would inherit. */
public final class Wrappers {
    private Wrappers() {}

    public static <T> T unwrap(Wrapper<T> released) {
        return released.unwrap();
    }
}
