package dev.muskox.core.backends;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.plugin.Services;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The back ends by name: sequential, threads, auto, spark, and any of your own. */
public final class Backends {
    private static final Map<String, Backend> REGISTERED = new ConcurrentHashMap<>();

    private Backends() {}

    /** Available or not: see {@link Backend#obstacle}. */
    public static List<Backend> all() {
        Map<String, Backend> byName = new LinkedHashMap<>();
        Stream.of(
                        List.of(sequential(), threads(), auto()),
                        Services.load(Backend.class),
                        new TreeMap<>(REGISTERED).values(),
                        List.of(new AbsentSpark()))
                .<Backend>flatMap(Collection::stream)
                .forEach(backend -> byName.putIfAbsent(backend.name(), backend));
        return List.copyOf(byName.values());
    }

    /** Refuses one that is not available, and says why. */
    public static Backend named(String name) {
        List<Backend> all = all();
        Backend found = all.stream()
                .filter(backend -> backend.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown(
                        "back end", name, all.stream().map(Backend::name).toList()));
        found.obstacle().ifPresent(reason -> {
            throw new MuskoxException("The back end " + name + " is not available. " + reason);
        });
        return found;
    }

    /** Its name must be new. */
    public static synchronized void register(Backend backend) {
        if (all().stream().anyMatch(other -> other.name().equals(backend.name()))) {
            throw new MuskoxException("There is a back end named " + Text.quote(backend.name()) + " already.");
        }
        REGISTERED.put(backend.name(), backend);
    }

    /** One task at a time. */
    public static Backend sequential() {
        return new LocalBackend(LocalBackend.Kind.SEQUENTIAL, 1);
    }

    /** One thread for each core. */
    public static Backend threads() {
        return new LocalBackend(LocalBackend.Kind.THREADS, 0);
    }

    /** Threads, unless another back end {@linkplain Backend#isPreferred is preferred} here. */
    public static Backend auto() {
        return new LocalBackend(LocalBackend.Kind.AUTO, 0);
    }

    /** Stands in for the optional module, so that its name is listed with the way to get it. */
    private record AbsentSpark() implements Backend {
        private static final String REMEDY =
                "Start with \"./muskox --with spark\", or add the artifact dev.muskox:muskox-spark.";

        @Override
        public String name() {
            return "spark";
        }

        @Override
        public String description() {
            return "Apache Spark, here or on a cluster";
        }

        @Override
        public Optional<String> obstacle() {
            return Optional.of(REMEDY);
        }

        @Override
        public <T, R> Session<T, R> start(Work<T, R> work) {
            throw new MuskoxException(REMEDY);
        }
    }
}
