package dev.muskox.internal.kernel;

import dev.muskox.core.internal.code.ClassFiles;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Finds the classes that cells have compiled to, so that pipelines notice edits and Spark gets the code. The kernel offers no hook for this. */
final class CellClasses {
    private CellClasses() {}

    static void install() {
        ClassFiles.alsoLookIn(CellClasses::bytes);
    }

    private static Optional<byte[]> bytes(Class<?> type) {
        try {
            Object delegate = field(Objects.requireNonNull(type.getClassLoader()), "this$0");
            return Optional.ofNullable((byte[]) ((Map<?, ?>) field(delegate, "declaredClasses")).get(type.getName()));
        } catch (ReflectiveOperationException e) {
            return Optional.empty();
        }
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
