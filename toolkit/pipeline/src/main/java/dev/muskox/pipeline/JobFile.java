package dev.muskox.pipeline;

import dev.muskox.core.backends.Backend;
import dev.muskox.core.backends.Backends;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.internal.jobs.Yaml;
import dev.muskox.pipeline.internal.stages.Chain;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Reads a pipeline from YAML. Paths in it are relative to the file.
 *
 * {@snippet lang = yaml :
 * source: {type: time-steps, store: era5.zarr, variables: [t2m]}
 * filters:
 *   - {type: moments, output: stats.zarr}
 * sink: {type: zarr, output: t2m.zarr}
 * }
 */
public final class JobFile {
    private static final List<Parameter> OPTIONS = List.of(
            Parameter.optional("backend", Parameter.Type.TEXT, "auto", "Where the indices run"),
            Parameter.optional("workers", Parameter.Type.INTEGER, "", "How many run at once"),
            Parameter.optional("retries", Parameter.Type.INTEGER, "0", "How often an index that fails is tried again"),
            Parameter.optional("retry-delay", Parameter.Type.NUMBER, "1", "Seconds before each retry"),
            Parameter.optional("database", Parameter.Type.PATH, "", "By default the job file's name, ending in .db"),
            Parameter.optional("profile", Parameter.Type.TEXT, "all", "all, time or off"));

    private JobFile() {}

    public static Pipeline read(String file) {
        return read(file, Map.of());
    }

    /** With other values for some of the top-level settings, such as {@code Map.of("backend", "sequential")}. */
    public static Pipeline read(String file, Map<String, String> overrides) {
        Path path = UserPaths.of(file).toAbsolutePath();
        Path folder = Objects.requireNonNullElse(path.getParent(), path);
        Yaml job = Yaml.read(UserPaths.of(file));
        var options = new Arguments(job.overridden(overrides), OPTIONS, folder, "source", "filters", "sink", "options");
        List<Component> known = Component.all();
        List<Yaml> steps = new ArrayList<>(List.of(job.required("source")));
        job.optional("filters").ifPresent(filters -> steps.addAll(filters.items()));
        steps.add(job.required("sink"));
        List<Supplier<Stage>> factories = new ArrayList<>();
        Class<?> flowing = Void.class;
        for (Yaml step : steps) {
            Component component = component(
                    step,
                    factories.isEmpty()
                            ? Component.Role.SOURCE
                            : factories.size() == steps.size() - 1 ? Component.Role.SINK : Component.Role.FILTER,
                    known);
            if (!component.takes.isAssignableFrom(flowing)) {
                throw step.error(component.name() + " takes " + component.takes.getSimpleName()
                        + ", but the step before it gives " + flowing.getSimpleName() + ".");
            }
            flowing = component.gives;
            var arguments = new Arguments(step, component.parameters(), folder, "type");
            factories.add(() -> step.explaining(() -> component.factory.apply(arguments)));
        }
        Backend backend = backend(job, options, overrides.containsKey("backend"));
        return new Pipeline(new Chain(factories.stream().map(Supplier::get).toList()))
                .on(backend)
                .retries(
                        options.integer("retries"), Duration.ofMillis(Math.round(1000 * options.number("retry-delay"))))
                .profiling(Choices.of("profile", options.text("profile"), Profiling.class))
                .database(
                        options.has("database")
                                ? options.text("database")
                                : path.toString().replaceFirst("(?i)\\.ya?ml$", "") + ".db");
    }

    private static Component component(Yaml step, Component.Role role, List<Component> known) {
        Yaml type = step.required("type");
        String name = type.text();
        List<Component> fitting =
                known.stream().filter(component -> component.role() == role).toList();
        return type.explaining(() -> fitting.stream()
                .filter(component -> component.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown(
                        Text.lower(role.name()),
                        name,
                        fitting.stream().map(Component::name).toList())));
    }

    /** The file's options are for the file's back end alone. */
    private static Backend backend(Yaml job, Arguments options, boolean overridden) {
        Backend backend = Backends.named(options.text("backend"));
        if (!overridden
                || job.optional("backend").map(Yaml::text).orElse("auto").equals(backend.name())) {
            for (var option :
                    job.optional("options").map(Yaml::entries).orElse(Map.of()).entrySet()) {
                backend = backend.option(option.getKey(), option.getValue().text());
            }
        }
        return options.has("workers") && !(overridden && backend.name().equals("sequential"))
                ? backend.workers(options.integer("workers"))
                : backend;
    }
}
