package dev.muskox.forecast;

import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** Forecasts a known-ahead column, changed by a function of the day and the value. */
record Oracle(String name, BiFunction<LocalDate, Double, Double> change) implements Model {
    static final String COLUMN = "load_forecast_mw";

    static Oracle biased(String name, double bias) {
        return new Oracle(name, (_, value) -> value + bias);
    }

    /** Prices that are the column plus noise, whose deviation depends on the time. */
    static Features market(ToDoubleFunction<LocalDateTime> deviation) {
        var random = new SplittableRandom(3);
        Series signal = Tables.series("2023-01-01", "2023-12-31", 3600, _ -> random.nextGaussian(50, 30));
        Series price = signal.map(i -> signal.value(i)
                + random.nextGaussian() * deviation.applyAsDouble(Tables.BERLIN.local(signal.start(i))));
        return Features.of(TimeTable.empty().with("price_eur_mwh", price).with(COLUMN, signal), "price")
                .columns(COLUMN);
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return test -> {
            double[] values = test.values(COLUMN);
            Arrays.setAll(values, row -> change.apply(test.day(row), values[row]));
            return values;
        };
    }
}
