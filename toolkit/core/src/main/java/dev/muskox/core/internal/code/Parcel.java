package dev.muskox.core.internal.code;

import dev.muskox.core.MuskoxException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An object packed for another process, with the user's classes and variables that it needs, such as a notebook's. */
public final class Parcel implements Serializable {
    private final byte[] bytes;
    private final Map<String, byte[]> classFiles = new HashMap<>();
    /** The user's classes as this process has them, for replies that mention them. */
    private transient @Nullable Map<String, Class<?>> known;

    public Parcel(Object value) {
        var buffer = new ByteArrayOutputStream();
        Map<String, Class<?>> classes = new HashMap<>();
        String variable = "";
        try (var writer = new CodeWriter(buffer)) {
            writer.writeObject(value);
            while (!writer.code.unreadVariables.isEmpty()) {
                Field field = writer.code.unreadVariables.remove();
                if (!Modifier.isFinal(field.getModifiers())) {
                    variable = " in the variable " + field.getName();
                    writer.writeObject(field.getDeclaringClass().getName() + " " + field.getName());
                    writer.writeObject(CodeWriter.read(field, null));
                }
            }
            writer.writeObject(null);
            writer.code.classFiles().forEach((type, file) -> {
                classes.put(type.getName(), type);
                classFiles.put(type.getName(), file);
            });
        } catch (IOException e) {
            throw new MuskoxException(
                    "This work cannot be sent to another process: "
                            + UserCode.normalised(String.valueOf(e.getMessage())) + variable
                            + " is not Serializable. Make it so, create it inside the work, or use threads.",
                    e);
        }
        known = classes;
        bytes = buffer.toByteArray();
    }

    /** Classes that the loader has are used as they are, with their own variables. */
    public Object open(ClassLoader parent) {
        return open(new Loader(parent, Map.of(), classFiles));
    }

    /** Opens what came back for this parcel. */
    public Object openReply(Parcel reply) {
        return reply.open(new Loader(Parcel.class.getClassLoader(), Objects.requireNonNull(known), reply.classFiles));
    }

    private Object open(Loader loader) {
        try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
                try {
                    return Class.forName(type.getName(), false, loader);
                } catch (ClassNotFoundException e) {
                    return super.resolveClass(type);
                }
            }
        }) {
            Object value = in.readObject();
            while (in.readObject() instanceof String variable) {
                Object held = in.readObject();
                Class<?> owner = loader.loadClass(variable.substring(0, variable.indexOf(' ')));
                if (loader.equals(owner.getClassLoader())) {
                    Field field = owner.getDeclaredField(variable.substring(variable.indexOf(' ') + 1));
                    field.setAccessible(true);
                    field.set(null, held);
                }
            }
            return value;
        } catch (IOException | ReflectiveOperationException e) {
            throw new MuskoxException(
                    "Work from another process cannot be opened here (" + e + "). Both need the same jars.", e);
        }
    }

    private static final class Loader extends ClassLoader {
        private final Map<String, Class<?>> known;
        private final Map<String, byte[]> files;

        Loader(ClassLoader parent, Map<String, Class<?>> known, Map<String, byte[]> files) {
            super(parent);
            this.known = known;
            this.files = files;
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (known.containsKey(name)) {
                return known.get(name);
            }
            byte[] file = Optional.ofNullable(files.get(name)).orElseThrow(() -> new ClassNotFoundException(name));
            return defineClass(name, file, 0, file.length);
        }

        @Override
        public @Nullable InputStream getResourceAsStream(String name) {
            byte[] file = files.get(name.replaceFirst("\\.class$", "").replace('/', '.'));
            return file == null ? super.getResourceAsStream(name) : new ByteArrayInputStream(file);
        }
    }
}
