package dev.muskox.forecast;

import dev.muskox.core.internal.Text;

/** One model's errors over the scored periods. */
public final class Score {
    private final String model;
    private final double mae;
    private final double rmse;
    private final double smape;
    private final double rmae;
    private final double seconds;

    private Score(String model, double mae, double rmse, double smape, double rmae, double seconds) {
        this.model = model;
        this.mae = mae;
        this.rmse = rmse;
        this.smape = smape;
        this.rmae = rmae;
        this.seconds = seconds;
    }

    static Score of(String model, double[] actual, double[] forecast, double[] weekEarlier, double seconds) {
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
        return new Score(
                model,
                absolute / count,
                Math.sqrt(squared / count),
                100 * symmetric / count,
                reference == 0 ? Double.NaN : compared / reference,
                seconds);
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

    /** The wall time of all fits and forecasts. */
    public double seconds() {
        return seconds;
    }

    @Override
    public String toString() {
        return Text.format("%s: MAE %.2f, RMSE %.2f, sMAPE %.1f%%, rMAE %.3f", model, mae, rmse, smape, rmae);
    }
}
