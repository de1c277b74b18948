package dev.muskox.pipeline;

import dev.muskox.core.internal.plugin.Services;
import dev.muskox.core.internal.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A source, filter or sink as job files know it.
 *
 * {@snippet :
 * Component.source("lines", "The lines of a file", String.class,
 *         List.of(Parameter.required("file", Parameter.Type.PATH, "What to read")),
 *         arguments -> {
 *             Path file = Path.of(arguments.text("file"));
 *             return Source.of(1, (_, items) -> Files.readAllLines(file).forEach(items));
 *         });
 * }
 */
public final class Component {
    /** Name yours in {@code META-INF/services/dev.muskox.pipeline.Component$Provider}. */
    public interface Provider {
        List<Component> components();
    }

    /** Where in a pipeline it goes. */
    public enum Role {
        SOURCE,
        FILTER,
        SINK
    }

    final Class<?> takes;
    final Class<?> gives;
    final Function<Arguments, ? extends Stage> factory;
    private final String name;
    private final String description;
    private final List<Parameter> parameters;

    private Component(
            String name,
            String description,
            Class<?> takes,
            Class<?> gives,
            List<Parameter> parameters,
            Function<Arguments, ? extends Stage> factory) {
        this.name = name;
        this.description = description;
        this.takes = takes;
        this.gives = gives;
        this.parameters = List.copyOf(parameters);
        this.factory = factory;
    }

    public static <T> Component source(
            String name,
            String description,
            Class<T> gives,
            List<Parameter> parameters,
            Function<Arguments, Source<T>> factory) {
        return new Component(name, description, Void.class, gives, parameters, factory);
    }

    public static <T, R> Component filter(
            String name,
            String description,
            Class<T> takes,
            Class<R> gives,
            List<Parameter> parameters,
            Function<Arguments, Filter<T, R>> factory) {
        return new Component(name, description, takes, gives, parameters, factory);
    }

    public static <T> Component sink(
            String name,
            String description,
            Class<T> takes,
            List<Parameter> parameters,
            Function<Arguments, Sink<T>> factory) {
        return new Component(name, description, takes, Void.class, parameters, factory);
    }

    /** Those of every provider on the class path: sources, then filters, then sinks. */
    public static List<Component> all() {
        return Services.load(Provider.class).stream()
                .flatMap(provider -> provider.components().stream())
                .sorted(Comparator.comparing(Component::role).thenComparing(Component::name))
                .toList();
    }

    public String name() {
        return name;
    }

    public String description() {
        return description;
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public Role role() {
        return takes == Void.class ? Role.SOURCE : gives == Void.class ? Role.SINK : Role.FILTER;
    }

    @Override
    public String toString() {
        return Text.lower(role().name()) + " " + name + " ("
                + Stream.of(takes, gives)
                        .filter(type -> type != Void.class)
                        .map(Class::getSimpleName)
                        .collect(Collectors.joining(" to "))
                + "): " + description
                + parameters.stream().map(parameter -> "\n    " + parameter).collect(Collectors.joining());
    }
}
