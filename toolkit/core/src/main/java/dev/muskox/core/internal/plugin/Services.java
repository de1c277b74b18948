package dev.muskox.core.internal.plugin;

import dev.muskox.core.MuskoxException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Implementations on the class path. In a notebook only the toolkit's own loader may see them, and in a script only the thread's. */
public final class Services {
    private Services() {}

    public static <T> List<T> load(Class<T> service) {
        Map<Class<?>, T> found = new LinkedHashMap<>();
        try {
            Stream.of(ServiceLoader.load(service, service.getClassLoader()), ServiceLoader.load(service))
                    .flatMap(ServiceLoader::stream)
                    .forEach(provider -> found.computeIfAbsent(provider.type(), _ -> provider.get()));
        } catch (ServiceConfigurationError e) {
            throw new MuskoxException("An extension on the class path cannot be loaded: " + e.getMessage() + ".", e);
        }
        return List.copyOf(found.values());
    }
}
