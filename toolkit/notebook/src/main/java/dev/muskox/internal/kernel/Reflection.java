package dev.muskox.internal.kernel;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reaches what the kernels and JShell offer no hook for. A member that has gone is an {@link IllegalStateException}. */
final class Reflection {
    private Reflection() {}

    static Object get(Object owner, String name) {
        return Objects.requireNonNull(read(field(owner.getClass(), name), owner), name);
    }

    static @Nullable Object read(Field field, @Nullable Object owner) {
        try {
            field.setAccessible(true);
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    static void set(Object owner, String name, Object value) {
        try {
            Field field = field(owner.getClass(), name);
            field.setAccessible(true);
            field.set(owner, value);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** For a method that returns a value. */
    static Object ask(Object owner, String name, Object... arguments) {
        return Objects.requireNonNull(call(owner, name, arguments), name);
    }

    static @Nullable Object call(Object owner, String name, Object... arguments) {
        Method method = Stream.concat(
                        Stream.of(owner.getClass().getMethods()),
                        lineage(owner.getClass()).flatMap(type -> Stream.of(type.getDeclaredMethods())))
                .filter(each -> each.getName().equals(name) && takes(each, List.of(arguments)))
                .findFirst()
                .orElseThrow(() -> missing(owner.getClass(), name));
        try {
            method.setAccessible(true);
            return method.invoke(owner, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    static Field field(Class<?> owner, String name) {
        return lineage(owner)
                .flatMap(type -> Stream.of(type.getDeclaredFields()))
                .filter(field -> field.getName().equals(name))
                .findFirst()
                .orElseThrow(() -> missing(owner, name));
    }

    private static boolean takes(Method method, List<Object> arguments) {
        Class<?>[] types = method.getParameterTypes();
        return types.length == arguments.size()
                && IntStream.range(0, types.length).allMatch(i -> types[i].isInstance(arguments.get(i)));
    }

    private static Stream<Class<?>> lineage(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass);
    }

    private static IllegalStateException missing(Class<?> owner, String name) {
        return new IllegalStateException(owner.getName() + " has no " + name);
    }
}
