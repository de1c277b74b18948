package dev.muskox.forecast;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.score.Scored;
import java.util.stream.IntStream;

/** One model's errors over the scored periods. */
public final class Score {
    private final String model;
    private final double mae;
    private final double rmse;
    private final double smape;
    private final double rmae;
    private final double mape;
    private final double mase;
    private final double seconds;

    /** For the toolkit's backtests. */
    public Score(Scored.Points scored) {
        double[] actual = scored.actual();
        double[] forecast = scored.forecast();
        double[] weekEarlier = scored.weekEarlier();
        double absolute = 0;
        double squared = 0;
        double symmetric = 0;
        double compared = 0;
        double reference = 0;
        for (int i = 0; i < actual.length; i++) {
            double error = Math.abs(forecast[i] - actual[i]);
            absolute += error;
            squared += error * error;
            symmetric += error == 0 ? 0 : 2 * error / (Math.abs(forecast[i]) + Math.abs(actual[i]));
            if (!Double.isNaN(weekEarlier[i])) {
                compared += error;
                reference += Math.abs(weekEarlier[i] - actual[i]);
            }
        }
        int count = actual.length;
        model = scored.model();
        seconds = scored.seconds();
        mae = absolute / count;
        rmse = Math.sqrt(squared / count);
        smape = 100 * symmetric / count;
        rmae = reference == 0 ? Double.NaN : compared / reference;
        mase = scored.naiveError() == 0 ? Double.NaN : mae / scored.naiveError();
        mape = 100
                * IntStream.range(0, count)
                        .filter(i -> actual[i] != 0)
                        .mapToDouble(i -> Math.abs((forecast[i] - actual[i]) / actual[i]))
                        .average()
                        .orElse(Double.NaN);
    }

    public String model() {
        return model;
    }

    /** The mean absolute error, in the target's unit. */
    public double mae() {
        return mae;
    }

    /** The root mean squared error, in the target's unit. */
    public double rmse() {
        return rmse;
    }

    /** The mean of 2 |error| / (|actual| + |forecast|), in percent: 0 to 200. */
    public double smape() {
        return smape;
    }

    /** The MAE over that of the value a week earlier, or NaN if that is 0 or unknown. Below 1 beats the naive model. */
    public double rmae() {
        return rmae;
    }

    /** The mean of |error / actual| in percent, where the actual is not 0. Prices near 0 rule it. */
    public double mape() {
        return mape;
    }

    /** The MAE over that of the value a week earlier in up to two years before the test, or NaN if that is 0 or unknown. */
    public double mase() {
        return mase;
    }

    /** The wall time of all fits and forecasts. */
    public double seconds() {
        return seconds;
    }

    @Override
    public String toString() {
        return Text.format("%s: MAE %.2f, RMSE %.2f, sMAPE %.1f%%, rMAE %.3f", model, mae, rmse, smape, rmae);
    }
}
