package dev.muskox.pipeline;

import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.pipeline.internal.jobs.Yaml;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A component's values from a job file, checked against its parameters and with their defaults filled in. */
public final class Arguments {
    private final Map<String, Object> values = new HashMap<>();

    /** {@code others} are keys that the caller reads itself. */
    Arguments(Yaml map, List<Parameter> parameters, Path folder, String... others) {
        Map<String, Yaml> given = map.entries(Stream.concat(parameters.stream().map(Parameter::name), Stream.of(others))
                .toList());
        for (Parameter parameter : parameters) {
            Yaml value = given.get(parameter.name());
            if (value == null && parameter.fallback() == null) {
                throw map.error("this needs " + parameter + ".");
            }
            if (value != null || !"".equals(parameter.fallback())) {
                values.put(
                        parameter.name(),
                        convert(
                                value != null
                                        ? value
                                        : Yaml.parse(
                                                "The default of " + parameter.name(),
                                                String.valueOf(parameter.fallback())),
                                parameter.type(),
                                folder));
            }
        }
    }

    private static Object convert(Yaml value, Parameter.Type type, Path folder) {
        return switch (type) {
            case TEXT -> value.text();
            case PATH -> value.location(folder);
            case INTEGER -> value.integer();
            case NUMBER -> value.number();
            case FLAG -> value.flag();
            case TEXTS -> value.items().stream().map(Yaml::text).toList();
            case LENGTHS ->
                value.entries().entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, entry -> entry.getValue().integer()));
        };
    }

    /** Whether the parameter has a value or a default. */
    public boolean has(String name) {
        return values.containsKey(name);
    }

    /** A text, or a path. */
    public String text(String name) {
        return (String) get(name);
    }

    public int integer(String name) {
        return (Integer) get(name);
    }

    public double number(String name) {
        return (Double) get(name);
    }

    public boolean flag(String name) {
        return (Boolean) get(name);
    }

    @SuppressWarnings("unchecked")
    public List<String> texts(String name) {
        return (List<String>) values.getOrDefault(name, List.of());
    }

    @SuppressWarnings("unchecked")
    public Map<String, Integer> lengths(String name) {
        return (Map<String, Integer>) values.getOrDefault(name, Map.of());
    }

    private Object get(String name) {
        return Optional.ofNullable(values.get(name))
                .orElseThrow(() -> Suggestions.unknown("argument", name, values.keySet()));
    }
}
