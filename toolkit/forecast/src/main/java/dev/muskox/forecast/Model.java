package dev.muskox.forecast;

/**
 * A way to learn a forecast. A backtest may fit one model on several threads at once, so keep no state in it. The same
 * inputs must give the same forecasts: take any randomness from a seed.
 */
public interface Model {
    /** The name in a leaderboard. */
    String name();

    /** There is one target for each row, and none is missing. */
    Predictor fit(Inputs inputs, double[] targets);

    /** The fewest days of history that a fit needs. */
    default int minimumDays() {
        return 14;
    }

    /** The same model under another name, to compare two settings in one backtest. */
    default Model named(String name) {
        Model model = this;
        return new Model() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Predictor fit(Inputs inputs, double[] targets) {
                return model.fit(inputs, targets);
            }

            @Override
            public int minimumDays() {
                return model.minimumDays();
            }

            @Override
            public String toString() {
                return name + " (" + model + ")";
            }
        };
    }
}
