package dev.muskox.internal.kernel;

import dev.muskox.core.internal.plugin.OptionalModule;
import java.util.List;
import java.util.stream.Stream;

/** What notebooks, the shell and .jsh scripts have imported from the start. */
public final class Imports {
    private static final List<String> ALWAYS = List.of(
            "import static dev.muskox.Muskox.*;",
            "import dev.muskox.*;",
            "import dev.muskox.arrays.*;",
            "import dev.muskox.arrays.types.*;",
            "import dev.muskox.core.*;",
            "import dev.muskox.core.backends.*;",
            "import dev.muskox.forecast.*;",
            "import dev.muskox.forecast.models.*;",
            "import dev.muskox.market.*;",
            "import dev.muskox.market.sources.*;",
            "import dev.muskox.pipeline.*;",
            "import dev.muskox.plot.*;",
            "import dev.muskox.torch.*;",
            "import dev.muskox.weather.*;",
            "import java.nio.file.*;",
            "import java.time.*;",
            "import java.util.*;",
            "import java.util.stream.*;",
            "import tech.tablesaw.api.*;",
            "import tech.tablesaw.plotly.api.*;");

    private Imports() {}

    public static List<String> lines() {
        return Stream.concat(
                        ALWAYS.stream(), OptionalModule.present().stream().flatMap(module -> module.imports().stream()))
                .toList();
    }
}
