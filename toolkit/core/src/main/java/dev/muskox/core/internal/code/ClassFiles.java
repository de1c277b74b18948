package dev.muskox.core.internal.code;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Function;

/** The bytes that a class was loaded from. */
public final class ClassFiles {
    private static volatile Function<Class<?>, Optional<byte[]>> inMemory = _ -> Optional.empty();

    private ClassFiles() {}

    /** For a loader that does not serve its classes as resources, as the kernel's does not. */
    public static void alsoLookIn(Function<Class<?>, Optional<byte[]>> finder) {
        inMemory = finder;
    }

    static Optional<byte[]> of(Class<?> type) {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return in == null ? inMemory.apply(type) : Optional.of(in.readAllBytes());
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
