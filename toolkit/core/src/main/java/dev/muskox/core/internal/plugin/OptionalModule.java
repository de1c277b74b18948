package dev.muskox.core.internal.plugin;

import java.util.List;

/** What a module that may be absent adds to notebooks and to the command line. It is found through {@link Services}. */
public interface OptionalModule {
    List<String> imports();

    /** Objects with picocli's annotations. */
    List<Object> commands();

    static List<OptionalModule> present() {
        return Services.load(OptionalModule.class);
    }
}
