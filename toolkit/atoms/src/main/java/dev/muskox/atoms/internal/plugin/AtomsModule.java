package dev.muskox.atoms.internal.plugin;

import dev.muskox.core.internal.plugin.OptionalModule;
import java.util.List;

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
}
