package dev.muskox.torch;

import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.internal.models.HourlyModel;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.torch.internal.networks.Perceptron;
import dev.muskox.torch.internal.training.Training;
import java.util.List;

/** A multilayer perceptron that forecasts each period from that period's features. */
public final class Mlp extends Neural<Mlp> implements HourlyModel {
    private static final int BATCH = 256;

    public Mlp() {
        this(new Training(List.of(128, 64), 12, 0.003, 0.003, 0, 0, Training.Extras.NONE));
    }

    private Mlp(Training training) {
        super(training);
    }

    @Override
    Mlp with(Training changed) {
        return new Mlp(changed);
    }

    @Override
    public String name() {
        return "mlp";
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return Learner.fit(
                this,
                inputs,
                targets,
                Learner.Scaling.DAMPED,
                (columns, scaled) -> Perceptron.train(
                        training,
                        inputs.day(inputs.size() - 1),
                        columns,
                        new double[][] {scaled},
                        BATCH,
                        row -> inputs.day(row).toEpochDay()));
    }

    @Override
    public Predictor restore(byte[] state) {
        Learner<?> saved = Learner.restore(state, Perceptron.class);
        return saved.fitted() instanceof Perceptron perceptron ? saved.with(perceptron.runBy(training)) : saved;
    }
}
