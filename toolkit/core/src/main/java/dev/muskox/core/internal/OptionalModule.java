package dev.muskox.core.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What a module that may be absent adds to notebooks and to the command line. It is found through {@link Services}. */
public interface OptionalModule {
    List<String> imports();

    /** Objects with picocli's annotations. */
    List<Object> commands();

    Map<String, Consumer<Bench>> benchmarks();

    static List<OptionalModule> present() {
        return Services.load(OptionalModule.class);
    }
}
