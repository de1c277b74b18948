package dev.muskox.internal.models;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Ensemble;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.models.Boosted;
import dev.muskox.forecast.models.Forest;
import dev.muskox.forecast.models.Lasso;
import dev.muskox.forecast.models.Lear;
import dev.muskox.forecast.models.Naive;
import dev.muskox.forecast.models.Ridge;
import dev.muskox.forecast.models.SmileBoosted;
import dev.muskox.torch.Chronos;
import dev.muskox.torch.Cnn;
import dev.muskox.torch.Dnn;
import dev.muskox.torch.Mlp;
import dev.muskox.torch.internal.best.Best;
import java.util.List;
import java.util.stream.Stream;

/** The models that have a name on the command line. */
public final class ModelNames {
    public static final String LIST =
            "naive, ridge, lasso, forest, smile-boosted, boosted, lear, lear:DAYS, mlp, dnn, cnn, chronos and best; + joins any, as in best+chronos";

    private static final String LEAR_WINDOW = "lear:";

    private ModelNames() {}

    public static List<Forecaster> all(long seed) {
        return List.of(
                new Naive(),
                new Ridge(),
                new Lasso(),
                new Forest().seed(seed),
                new SmileBoosted().seed(seed),
                new Boosted().seed(seed),
                Lear.ensemble(),
                new Mlp().seed(seed),
                new Dnn().seed(seed),
                new Cnn().seed(seed),
                new Chronos(),
                Best.ensemble(seed));
    }

    public static Forecaster model(String name, long seed) {
        String wanted = Text.lower(name.strip());
        if (wanted.contains("+")) {
            return Ensemble.of(Stream.of(wanted.split("\\+", -1))
                            .map(member -> model(member, seed))
                            .toList())
                    .named(wanted);
        }
        if (wanted.startsWith(LEAR_WINDOW)) {
            String days = wanted.substring(LEAR_WINDOW.length());
            if (!days.matches("\\d{1,5}")) {
                throw new MuskoxException(
                        "Give LEAR's window as a number of days, such as lear:364, not " + Text.quote(name) + ".");
            }
            return new Lear(Integer.parseInt(days));
        }
        List<Forecaster> all = all(seed);
        return all.stream()
                .filter(model -> model.name().equals(wanted))
                .findFirst()
                .orElseThrow(() -> Suggestions.unknown(
                        "model", name, all.stream().map(Forecaster::name).toList()));
    }
}
