package dev.muskox.core.internal.code;

import dev.muskox.core.internal.files.UserPaths;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serializes objects, and notes the user's code that they lead to. Paths pass too, as absolute ones. */
class CodeWriter extends ObjectOutputStream {
    final UserCode code = new UserCode();
    /** Of these classes only the lambdas count, unless an instance is written too. */
    private final Set<Class<?>> lambdaHosts = new HashSet<>();

    private record PathText(String text) implements Serializable {
        @Serial
        private Object readResolve() {
            return UserPaths.of(text);
        }
    }

    CodeWriter(OutputStream out) throws IOException {
        super(out);
        enableReplaceObject(true);
    }

    @Override
    protected void annotateClass(Class<?> type) {
        if (Stream.of(type.getInterfaces())
                .anyMatch(contract -> contract.getName().startsWith("dev.muskox."))) {
            code.own(type);
        }
        if (!lambdaHosts.contains(type)) {
            code.visit(type);
        }
    }

    @Override
    protected Object replaceObject(Object value) {
        if (value instanceof SerializedLambda lambda) {
            Class<?> host = host(lambda);
            lambdaHosts.add(host);
            code.visit(lambda, host);
        } else if (lambdaHosts.contains(value.getClass())) {
            code.visit(value.getClass());
        }
        return value instanceof Path path
                ? new PathText(path.toAbsolutePath().normalize().toString())
                : value;
    }

    /** A lambda gives only the name of its class, which no loader at hand may know, but it writes the class itself. */
    private static Class<?> host(SerializedLambda lambda) {
        var found = new AtomicReference<Class<?>>();
        try (var probe = new ObjectOutputStream(OutputStream.nullOutputStream()) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object value) {
                return value instanceof Object[] ? new Object[0] : value;
            }

            @Override
            protected void annotateClass(Class<?> type) {
                if (type.getName().replace('.', '/').equals(lambda.getCapturingClass())) {
                    found.set(type);
                }
            }
        }) {
            probe.writeObject(lambda);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Objects.requireNonNull(found.get());
    }

    static @Nullable Object read(Field field, @Nullable Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The field was made accessible", e);
        }
    }
}
