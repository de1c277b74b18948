package dev.muskox.forecast;

/** Whatever a backtest can run: a {@link Model}, an {@link Ensemble}, or either with {@link Quantiles}. */
public sealed interface Forecaster permits Model, Ensemble, Quantiles, Tuned {
    /** The name in a leaderboard. */
    String name();

    /** The same under another name, to compare two settings in one backtest. */
    Forecaster named(String name);

    /** Adds quantiles at these levels between 0 and 1, or at thirteen levels from 0.025 to 0.975. */
    default Quantiles quantiles(double... levels) {
        return Quantiles.of(this, levels);
    }
}
