package dev.muskox.forecast.models;

import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.models.HourlyModel;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.forecast.internal.models.LinearFit;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.forecast.internal.models.SmileBridge;
import dev.muskox.forecast.internal.plan.NativeModel;
import java.util.Optional;
import smile.regression.LASSO;

/** Smile's lasso on standardised features: a linear fit that drives the weights of weak features to zero. */
public final class Lasso extends NativeModel implements Model, HourlyModel {
    private final double penalty;

    public Lasso() {
        this(0.005);
    }

    private Lasso(double penalty) {
        this.penalty = Settings.positive(penalty, "penalty");
    }

    /** The weight of the absolute coefficients against half the mean squared error. */
    public Lasso penalty(double weight) {
        return new Lasso(weight);
    }

    @Override
    public String name() {
        return "lasso";
    }

    @Override
    protected void loadLibrary() {
        SmileBridge.loadBlas();
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        SmileBridge.loadBlas();
        return SmileBridge.fit(
                this,
                inputs,
                targets,
                (formula, data) ->
                        LASSO.fit(formula, data, new LASSO.Options(2 * penalty * targets.length, 1e-2, 100)));
    }

    @Override
    public Predictor restore(byte[] state) {
        return Learner.restore(state, LinearFit.class);
    }

    @Override
    public Optional<String> fingerprint() {
        return Optional.of(toString());
    }

    @Override
    public String toString() {
        return "lasso, penalty " + penalty;
    }
}
