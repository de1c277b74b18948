package dev.muskox.core.internal.code;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.web.Secrets;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells objects apart by their values and by the user's code behind them, so that an edited lambda counts as a change. */
public final class Fingerprints {
    private Fingerprints() {}

    /** The same in every process that has the same code and values. */
    public static String of(Object value) {
        MessageDigest digest = CacheFolder.sha256();
        try (var writer = new Digester(new DigestOutputStream(OutputStream.nullOutputStream(), digest))) {
            writer.writeObject(value);
            while (!writer.code.unreadVariables.isEmpty()) {
                writer.writeObject(CodeWriter.read(writer.code.unreadVariables.remove(), null));
            }
            writer.write(writer.code.instructions.toString().getBytes(UTF_8));
        } catch (IOException | StackOverflowError e) {
            throw new MuskoxException(
                    "Cannot tell whether a stage has changed (" + e
                            + "). Make it a class that declares its settings().",
                    e);
        }
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    private static final class Digester extends CodeWriter {
        Digester(OutputStream out) throws IOException {
            super(out);
        }

        @Override
        protected void writeClassDescriptor(ObjectStreamClass type) throws IOException {
            writeUTF(UserCode.normalised(type.getName()));
        }

        @Override
        protected Object replaceObject(Object original) {
            Object value = super.replaceObject(original);
            List<@Nullable Object> parts = new ArrayList<>();
            if (value instanceof SerializedLambda lambda) {
                parts.add(UserCode.normalised(lambda.getImplClass() + "." + lambda.getImplMethodName()));
                IntStream.range(0, lambda.getCapturedArgCount()).forEach(i -> parts.add(lambda.getCapturedArg(i)));
            } else if (value instanceof String text) {
                return Secrets.forKey(text);
            } else if (value.getClass().getName().equals("java.util.CollSer")) {
                parts.addAll(inFixedOrder(value));
            } else if (value instanceof Serializable) {
                return value;
            } else if (value instanceof Optional<?> maybe) {
                parts.add(maybe.orElse(null));
            } else if (value.getClass().getModule().isNamed()) {
                // The JDK's own objects are closed. The text of most has their identity, so they never match another
                // process's.
                parts.add(value.toString());
            } else {
                Class<?> type = value.getClass();
                code.visit(type);
                parts.add(code.includes(type) ? UserCode.normalised(type.getName()) : type.getName());
                Stream.<Class<?>>iterate(
                                type, each -> each != null && !each.getModule().isNamed(), Class::getSuperclass)
                        .flatMap(each -> Stream.of(each.getDeclaredFields()))
                        .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
                                && field.trySetAccessible())
                        .sorted(Comparator.comparing(Field::getName))
                        .forEach(field -> parts.add(read(field, value)));
            }
            return parts.toArray();
        }
    }

    /** Set.of and Map.of have another order in each process. Their stand-in is closed, so it is copied with numbers for its elements. */
    private static List<?> inFixedOrder(Object standIn) {
        List<Object> elements = new ArrayList<>();
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object value) {
                elements.add(value);
                return elements.size() == 1 ? value : new AtomicInteger(elements.size() - 1);
            }
        }) {
            out.writeObject(standIn);
            out.flush();
            Function<Object, @Nullable Object> element =
                    number -> number == null ? null : elements.get(((Number) number).intValue());
            return switch (new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject()) {
                case Map<?, ?> map ->
                    sorted(map.entrySet().stream().map(entry ->
                            new Object[] {element.apply(entry.getKey()), element.apply(entry.getValue())}));
                case Set<?> set -> sorted(set.stream().map(number -> new Object[] {element.apply(number)}));
                case Object list -> ((List<?>) list).stream().map(element).toList();
            };
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("A collection of numbers can be copied", e);
        }
    }

    private static List<Object[]> sorted(Stream<Object[]> entries) {
        return entries.map(entry -> Map.entry(of(entry[0]), entry))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }
}
