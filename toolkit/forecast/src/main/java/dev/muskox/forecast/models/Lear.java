package dev.muskox.forecast.models;

import dev.muskox.forecast.Ensemble;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.models.DayLearner;
import dev.muskox.forecast.internal.models.HourlyModel;
import dev.muskox.forecast.internal.models.LearRegression;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.numbers.Linear;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The lasso-estimated autoregressive model of Lago, Marcjasz, De Schutter and Weron (Applied Energy 293, 2021), refitted
 * every day. Each period of the day has its own lasso on the whole of some earlier days and of the forecasts.
 *
 * <p>It takes the columns that the features draw on and chooses its own lags: 1, 2, 3 and 7 days of the target; the
 * delivery day and 1 and 7 days earlier of each forecast; and the last known daily mean of any other column.
 *
 * {@snippet :
 * Result result = backtest(data, "2024-01-01", "2024-12-31", lear(), lear(364));
 * }
 */
public final class Lear implements Model, HourlyModel {
    private static final int WEEK = 7;
    private static final int LEAST_DAYS = 21;
    private static final int SHORTEST_PUBLISHED = 56;

    @SuppressWarnings("ArrayRecordComponent")
    record Periods(Linear[] lassos) implements DayLearner.Fitted {
        @Override
        public boolean additive() {
            return true;
        }

        @Override
        public double[][] predictAll(double[][] columns) {
            return Stream.of(lassos).map(lasso -> lasso.predict(columns)).toArray(double[][]::new);
        }
    }

    private final int days;
    private final int minimumDays;
    private final boolean holidays;

    /** On a window of this many days, whose first week only feeds the lags. */
    public Lear(int days) {
        this(days, days, false);
    }

    private Lear(int days, int minimumDays, boolean holidays) {
        this.days = Settings.atLeast(LEAST_DAYS, days, "window of LEAR, in days,");
        this.minimumDays = minimumDays;
        this.holidays = holidays;
    }

    /** The benchmark's mean of the windows 56, 84, 1092 and 1456. The longer ones shrink to the history that there is. */
    public static Ensemble ensemble() {
        return Ensemble.of(IntStream.of(SHORTEST_PUBLISHED, 84, 1092, 1456)
                        .<Forecaster>mapToObj(window -> new Lear(window).orShorter())
                        .toList())
                .equalWeights()
                .named("lear");
    }

    /** Makes do with a shorter history, down to 56 days, where it would be refused. */
    public Lear orShorter() {
        return new Lear(days, Math.min(days, SHORTEST_PUBLISHED), holidays);
    }

    /** Adds indicators for holidays and the days around them, which the benchmark does without. */
    public Lear withHolidays() {
        return new Lear(days, minimumDays, true);
    }

    @Override
    public String name() {
        return "lear:" + days;
    }

    @Override
    public int minimumDays() {
        return minimumDays;
    }

    @Override
    public Schedule preferredSchedule() {
        return Schedule.DEFAULT.window(days + "d").refitEvery("1d");
    }

    @Override
    public Features adapt(Features given) {
        return FeatureSets.of(given).changing(set -> set.ofWholeDays(holidays));
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return DayLearner.fit(
                this,
                inputs,
                targets,
                days - WEEK,
                (columns, periods) -> new Periods(LearRegression.fit(columns, periods)));
    }

    @Override
    public Predictor restore(byte[] state) {
        return DayLearner.restore(state, Periods.class);
    }

    @Override
    public Optional<String> fingerprint() {
        return Optional.of(name());
    }

    @Override
    public String toString() {
        return "LEAR on " + (minimumDays < days ? "up to " : "") + days + " days" + (holidays ? ", with holidays" : "");
    }
}
