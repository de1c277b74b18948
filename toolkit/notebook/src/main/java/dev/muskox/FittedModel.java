package dev.muskox;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.RowFormula;
import dev.muskox.forecast.internal.results.FittedForecaster;
import dev.muskox.internal.display.ResultCharts;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A model that has been fitted, with its features. It forecasts later days from newer data without being fitted again.
 *
 * {@snippet :
 * fit(data, best().quantiles()).save("prices.muskox");
 * Forecast tomorrow = loadModel("prices.muskox").forecast(market("newer.csv"), "2024-06-01");
 * }
 */
public final class FittedModel {
    private final FittedForecaster fitted;

    FittedModel(FittedForecaster fitted) {
        this.fitted = fitted;
    }

    /** The table needs every column that the features drew on, joined ones too. Missing inputs are named. */
    public Forecast forecast(TimeTable market, String day, IssuedTable... weather) {
        return new Forecast(List.of(fitted.forecast(market, TimeText.day(day), List.of(weather))));
    }

    /**
     * Passes the lambda of a derived feature again, since a file holds no code. One that gives other values is refused.
     *
     * {@snippet :
     * loadModel("prices.muskox").derive("square", r -> Math.pow(r.get("load_forecast_mw"), 2));
     * }
     */
    public FittedModel derive(String name, RowFormula formula) {
        return new FittedModel(fitted.derive(name, formula));
    }

    /** Writes one file atomically, and returns its path. */
    public Path save(String file) {
        Path path = UserPaths.of(file);
        fitted.save(path);
        return path;
    }

    /** The loss curve of each neural model, by name. */
    public Map<String, List<Loss>> losses() {
        return fitted.losses();
    }

    public Chart plotLosses() {
        if (losses().isEmpty()) {
            throw new MuskoxException(fitted.name() + " does not train in epochs, so it has no loss curve.");
        }
        return ResultCharts.losses(losses(), fitted.labels());
    }

    @Override
    public String toString() {
        return fitted.toString();
    }
}
