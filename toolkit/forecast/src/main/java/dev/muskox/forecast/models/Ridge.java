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
import smile.regression.RidgeRegression;

/** Smile's ridge regression on standardised features: a linear fit whose weights all shrink towards zero. */
public final class Ridge extends NativeModel implements Model, HourlyModel {
    private final double penalty;

    public Ridge() {
        this(0.01);
    }

    private Ridge(double penalty) {
        this.penalty = Settings.positive(penalty, "penalty");
    }

    /** The weight of the squared coefficients against the mean squared error. */
    public Ridge penalty(double weight) {
        return new Ridge(weight);
    }

    @Override
    public String name() {
        return "ridge";
    }

    @Override
    protected void loadLibrary() {
        SmileBridge.loadBlas();
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        SmileBridge.loadBlas();
        return SmileBridge.fit(
                this, inputs, targets, (formula, data) -> RidgeRegression.fit(formula, data, penalty * targets.length));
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
        return "ridge, penalty " + penalty;
    }
}
