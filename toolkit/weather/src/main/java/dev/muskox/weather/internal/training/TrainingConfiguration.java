package dev.muskox.weather.internal.training;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.pipeline.internal.jobs.Yaml;
import dev.muskox.weather.TrainingSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Opens training sets from names, lists, maps and YAML.
 *
 * @param folder what relative paths start from
 * @param root the {@code zarr_root} for names, or empty for the one in the user's settings
 */
public record TrainingConfiguration(Path folder, String root, int depth) {
    private static final int DEEPEST = 32;
    private static final Pattern YAML_FILE = Pattern.compile("(?i)(.*\\.(?:ya?ml|json))(?:#(.+))?");
    /** The options apply in this order. */
    private static final List<String> KEYS = List.of(
            "zarr_root", "dataset", "datasets", "start", "end", "frequency", "select", "drop", "reorder", "rename");

    public static TrainingSet open(Object configuration) {
        return new TrainingConfiguration(Path.of(""), "", 0).of(configuration);
    }

    private TrainingSet of(@Nullable Object configuration) {
        if (depth > DEEPEST) {
            throw new MuskoxException(
                    "The configuration is past the limit of " + DEEPEST + " levels. Does a file name itself?");
        }
        var inner = new TrainingConfiguration(folder, root, depth + 1);
        return switch (configuration) {
            case TrainingSet set -> set;
            case ZarrStore store -> whole(new TrainingStore(store));
            case Path path -> inner.named(path.toString());
            case String text -> inner.named(text);
            case List<?> list
            when !list.isEmpty() ->
                TrainingCombination.of(list.stream().map(inner::of).toList());
            case Map<?, ?> map -> inner.withOptions(map);
            case null, default ->
                throw new MuskoxException("A data set is a name, a list of data sets, or a map with \"dataset\"; got "
                        + Text.quote(Secrets.hide(String.valueOf(configuration))) + ".");
        };
    }

    private static TrainingSet whole(TrainingStore store) {
        return new TrainingSet(new TrainingData(
                store.dates,
                store.frequency,
                IntStream.range(0, store.variables.size())
                        .mapToObj(variable -> TrainingColumn.of(store, variable))
                        .toList()));
    }

    private String located(String text) {
        return text.contains("://") ? text : folder.resolve(UserPaths.of(text)).toString();
    }

    private TrainingSet named(String text) {
        Matcher yaml = YAML_FILE.matcher(text);
        if (yaml.matches() && !text.matches("(?i)https?://.*")) {
            Path file = UserPaths.of(located(yaml.group(1)));
            Yaml document =
                    yaml.group(2) == null ? Yaml.read(file) : Yaml.read(file).required(yaml.group(2));
            Object plain = document.toPlain();
            Supplier<TrainingSet> work = () -> new TrainingConfiguration(
                            Objects.requireNonNullElse(file.getParent(), Path.of("")), root, depth)
                    .of(plain);
            return depth > 2 ? work.get() : document.explaining(work);
        }
        if (text.contains("/")
                || text.matches("(?i).*\\.(zarr|zip)")
                || Files.exists(UserPaths.of(located(text)).resolve("data"))) {
            return of(ZarrStore.at(located(text)));
        }
        return of(ZarrStore.at((root.isEmpty() ? usersRoot(text) : root)
                .replaceFirst("/*(\\?|$)", Matcher.quoteReplacement("/" + text + ".zarr") + "$1")));
    }

    /** The tool's own documents spell the file both ways. */
    private static String usersRoot(String name) {
        return Stream.of("~/.ecml-tools", "~/.ecml-tool")
                .map(UserPaths::of)
                .filter(Files::exists)
                .findFirst()
                .map(file -> Yaml.read(file).required("zarr_root").location(Objects.requireNonNull(file.getParent())))
                .orElseThrow(
                        () -> new MuskoxException(
                                Text.quote(name)
                                        + " is no path, and as a name it needs \"zarr_root: FOLDER\" in ~/.ecml-tools or in the configuration."));
    }

    private TrainingSet withOptions(Map<?, ?> map) {
        if (!map.containsKey("dataset") && !map.containsKey("datasets")) {
            throw new MuskoxException("This needs \"dataset\", but has " + Text.printable(Text.list(map.keySet(), 12))
                    + ". For one section of a file, write it like config.yaml#training.");
        }
        map.keySet().stream()
                .map(String::valueOf)
                .filter(key -> !KEYS.contains(key))
                .findFirst()
                .ifPresent(key -> {
                    throw Suggestions.unknown("option", key, KEYS);
                });
        var rooted = new TrainingConfiguration(
                folder, map.get("zarr_root") == null ? root : located(String.valueOf(map.get("zarr_root"))), depth);
        TrainingSet set = rooted.of(Stream.of("datasets", "dataset")
                .map(map::get)
                .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
                .toList());
        for (String key : KEYS) {
            Object value = map.get(key);
            set = value == null ? set : apply(set, key, value);
        }
        return set;
    }

    private static TrainingSet apply(TrainingSet set, String option, Object value) {
        return switch (option) {
            case "start" -> set.start(value);
            case "end" -> set.end(value);
            case "frequency" -> set.frequency(value);
            case "select" ->
                set.select(value instanceof Set<?> ? new HashSet<>(List.of(texts(value))) : List.of(texts(value)));
            case "drop" -> set.drop(texts(value));
            case "reorder" ->
                value instanceof Map<?, ?>
                        ? set.reorder(
                                pairs(option, value, text -> text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1))
                        : set.reorder(texts(value));
            case "rename" -> set.rename(pairs(option, value, text -> text));
            default -> set;
        };
    }

    private static String[] texts(Object value) {
        return (value instanceof Collection<?> many ? many.stream() : Stream.of(value))
                .map(String::valueOf)
                .toArray(String[]::new);
    }

    private static <V> Map<String, V> pairs(String option, Object value, Function<String, V> convert) {
        if (!(value instanceof Map<?, ?> map)) {
            throw new MuskoxException(option + " takes a map, such as {2t: t2m}.");
        }
        return map.entrySet().stream()
                .collect(Collectors.toMap(
                        entry -> String.valueOf(entry.getKey()),
                        entry -> convert.apply(String.valueOf(entry.getValue()))));
    }
}
