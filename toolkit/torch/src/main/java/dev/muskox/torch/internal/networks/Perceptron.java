package dev.muskox.torch.internal.networks;

import ai.djl.nn.Block;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.internal.models.DayLearner;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.torch.internal.training.Feed;
import dev.muskox.torch.internal.training.Network;
import dev.muskox.torch.internal.training.Parameters;
import dev.muskox.torch.internal.training.Trainer;
import dev.muskox.torch.internal.training.Training;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;

/** A trained network on columns. Only its weights are saved; the model that loads it gives the device and any block. */
public record Perceptron(@JsonValue Parameters parameters, Training.Extras extras)
        implements Learner.Fitted, DayLearner.Fitted {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Perceptron saved(Parameters parameters) {
        return new Perceptron(parameters, Training.Extras.NONE);
    }

    public static Perceptron train(
            Training training,
            LocalDate lastDay,
            double[][] columns,
            double[][] targets,
            int batch,
            IntToLongFunction dayOfRow) {
        Supplier<Block> body = training.extras().body();
        Block block = Architectures.perceptron(training.layers(), body, targets.length);
        return new Perceptron(
                new Trainer(training, batch, lastDay).train(block, List.of(Feed.of(columns)), targets, dayOfRow),
                training.extras());
    }

    public Perceptron runBy(Training training) {
        parameters.warnIfStopped();
        return new Perceptron(parameters, parameters.extrasFrom(training));
    }

    @Override
    public double[] predict(double[][] columns) {
        return predictAll(columns)[0];
    }

    @Override
    public double[][] predictAll(double[][] columns) {
        Block block = Architectures.perceptron(parameters.layers, extras.body(), parameters.outputs);
        return Network.predict(block, parameters, extras.device(), List.of(Feed.of(columns)), columns[0].length);
    }

    @Override
    public List<Loss> losses() {
        return parameters.losses;
    }
}
