package dev.muskox.internal;

import dev.muskox.core.internal.Suggestions;
import dev.muskox.forecast.Boosted;
import dev.muskox.forecast.Forest;
import dev.muskox.forecast.Lasso;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Naive;
import dev.muskox.forecast.Ridge;
import dev.muskox.forecast.SmileBoosted;
import dev.muskox.torch.Mlp;
import java.util.List;

/** The models that have a name on the command line. */
public final class ModelNames {
    private ModelNames() {}

    public static Model model(String name, long seed) {
        List<Model> all = List.of(
                new Naive(),
                new Ridge(),
                new Lasso(),
                new Forest().seed(seed),
                new SmileBoosted().seed(seed),
                new Boosted().seed(seed),
                new Mlp().seed(seed));
        return all.stream()
                .filter(model -> model.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown(
                        "model", name, all.stream().map(Model::name).toList()));
    }
}
