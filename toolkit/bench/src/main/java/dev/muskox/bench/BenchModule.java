package dev.muskox.bench;

import dev.muskox.core.internal.plugin.OptionalModule;
import java.util.List;

/** The commands {@code bench} and {@code accuracy}. The launcher adds this module's jar for them alone. */
public final class BenchModule implements OptionalModule {
    @Override
    public List<String> imports() {
        return List.of();
    }

    @Override
    public List<Object> commands() {
        return List.of(new BenchCommand(), new AccuracyCommand());
    }
}
