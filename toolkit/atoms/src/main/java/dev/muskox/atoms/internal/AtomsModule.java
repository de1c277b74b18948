package dev.muskox.atoms.internal;

import dev.muskox.core.internal.Bench;
import dev.muskox.core.internal.OptionalModule;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The module's imports and its command. */
public final class AtomsModule implements OptionalModule {
    @Override
    public List<String> imports() {
        return List.of("import dev.muskox.atoms.*;", "import static dev.muskox.atoms.Atoms.*;");
    }

    @Override
    public List<Object> commands() {
        return List.of(new AtomsCommand());
    }

    @Override
    public Map<String, Consumer<Bench>> benchmarks() {
        return Map.of("atoms", AtomsBenchmark::run, "omol", OmolBenchmark::run);
    }
}
