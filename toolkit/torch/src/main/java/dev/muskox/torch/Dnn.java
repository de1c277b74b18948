package dev.muskox.torch;

import dev.muskox.forecast.Features;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.internal.models.DayLearner;
import dev.muskox.forecast.internal.models.HourlyModel;
import dev.muskox.forecast.models.Lear;
import dev.muskox.torch.internal.networks.Perceptron;
import dev.muskox.torch.internal.training.Training;
import java.util.List;

/**
 * The multi-output network of Lago, Marcjasz, De Schutter and Weron (Applied Energy 293, 2021): two hidden layers take
 * {@link Lear}'s inputs and give a whole day. The benchmark tunes it for each market and refits it daily; this one has
 * one set of defaults, and is refitted every 14 days on up to 1,456.
 */
public final class Dnn extends Neural<Dnn> implements HourlyModel {
    private static final int BATCH = 64;
    private static final Lear SAME_INPUTS = new Lear(1456).orShorter().withHolidays();

    public Dnn() {
        this(new Training(List.of(256, 128), 60, 0.002, 0.003, 20, 0, Training.Extras.NONE));
    }

    private Dnn(Training training) {
        super(training);
    }

    @Override
    Dnn with(Training changed) {
        return new Dnn(changed);
    }

    @Override
    public String name() {
        return "dnn";
    }

    @Override
    public int minimumDays() {
        return SAME_INPUTS.minimumDays();
    }

    @Override
    public Schedule preferredSchedule() {
        return SAME_INPUTS.preferredSchedule().refitEvery("14d");
    }

    @Override
    public Features adapt(Features given) {
        return SAME_INPUTS.adapt(given);
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return DayLearner.fit(
                this,
                inputs,
                targets,
                Integer.MAX_VALUE,
                (columns, periods) ->
                        Perceptron.train(training, inputs.day(inputs.size() - 1), columns, periods, BATCH, row -> row));
    }

    @Override
    public Predictor restore(byte[] state) {
        DayLearner<?> saved = DayLearner.restore(state, Perceptron.class);
        return saved.with(((Perceptron) saved.fitted()).runBy(training));
    }
}
