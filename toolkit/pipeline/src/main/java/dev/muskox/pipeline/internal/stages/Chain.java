package dev.muskox.pipeline.internal.stages;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.code.Fingerprints;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.pipeline.Accumulator;
import dev.muskox.pipeline.Filter;
import dev.muskox.pipeline.Sink;
import dev.muskox.pipeline.Source;
import dev.muskox.pipeline.Stage;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A source, its filters and a sink. Their types were checked when they were joined. */
@SuppressWarnings("unchecked")
public record Chain(List<Stage> stages) implements Serializable {
    public static String roleOf(Stage stage) {
        return stage instanceof Source<?> ? "source" : stage instanceof Sink<?> ? "sink" : "filter";
    }

    public Source<Object> source() {
        return (Source<Object>) stages.getFirst();
    }

    public Filter<Object, Object> filter(int position) {
        return (Filter<Object, Object>) stages.get(position);
    }

    public Sink<Object> sink() {
        return (Sink<Object>) stages.getLast();
    }

    public int last() {
        return stages.size() - 1;
    }

    /** By position. */
    public Map<Integer, Accumulator<Object, Serializable>> accumulators() {
        Map<Integer, Accumulator<Object, Serializable>> found = new TreeMap<>();
        for (int position = 1; position < last(); position++) {
            if (stages.get(position) instanceof Accumulator<?, ?> accumulator) {
                found.put(position, (Accumulator<Object, Serializable>) accumulator);
            }
        }
        return found;
    }

    public void merge(Map<Integer, Serializable> earlier, Map<Integer, Serializable> later) {
        later.forEach((position, state) ->
                earlier.merge(position, state, ((Accumulator<Object, Serializable>) stages.get(position))::merge));
    }

    /** A name that comes twice gets a number. */
    public List<String> names() {
        Map<String, Integer> seen = new HashMap<>();
        return stages.stream()
                .map(stage -> Text.printable(stage.name()))
                .map(name -> seen.merge(name, 1, Integer::sum) == 1 ? name : name + " " + seen.get(name))
                .toList();
    }

    /** The configuration as JSON, whose hash is the key of a run. */
    public String configuration() {
        return Documents.json(Map.of(
                "size", source().size(),
                "stages",
                        stages.stream()
                                .map(stage -> Map.of(
                                        "name",
                                        stage.name(),
                                        "settings",
                                        plain(stage.settings()),
                                        "output",
                                        stage.output().map(Chain::plain).orElse("")))
                                .toList()));
    }

    private static Object plain(@Nullable Object value) {
        return switch (value) {
            case null -> "null";
            case Path path -> path.toAbsolutePath().normalize().toString();
            case Map<?, ?> map ->
                map.entrySet().stream()
                        .collect(Collectors.toMap(
                                entry -> String.valueOf(entry.getKey()), entry -> plain(entry.getValue())));
            case Set<?> set ->
                set.stream().map(each -> plain(each).toString()).sorted().toList();
            case Collection<?> list -> list.stream().map(Chain::plain).toList();
            case Optional<?> maybe -> plain(maybe.orElse(null));
            case String text -> Secrets.forKey(text);
            case Number _, Boolean _ -> value;
            case Enum<?> _, TemporalAccessor _, TemporalAmount _ -> value.toString();
            default -> Fingerprints.of(value);
        };
    }

    /** The key of a run. */
    public static String hash(String configuration) {
        return HexFormat.of().formatHex(CacheFolder.sha256().digest(configuration.getBytes(UTF_8)));
    }
}
