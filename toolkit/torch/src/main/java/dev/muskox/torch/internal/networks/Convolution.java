package dev.muskox.torch.internal.networks;

import ai.djl.nn.Block;
import dev.muskox.core.MuskoxException;
import dev.muskox.market.internal.numbers.Scaler;
import dev.muskox.torch.internal.training.Feed;
import dev.muskox.torch.internal.training.Network;
import dev.muskox.torch.internal.training.Parameters;
import dev.muskox.torch.internal.training.Trainer;
import dev.muskox.torch.internal.training.Training;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;

/** A trained network on states and columns. {@code cut} is the shape of the states that it learnt from. */
@SuppressWarnings("ArrayRecordComponent")
public record Convolution(int[] cut, Scaler stateScaler, Parameters parameters) {
    private static final int BATCH = 64;

    /** For each row, a state (or -1) and a value of each column. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Rows(StateFeed.Reader reader, int[] cut, int[] states, double[][] columns) {
        /** PyTorch takes no input of width 0. */
        Feed columnFeed() {
            return Feed.of(columns.length == 0 ? new double[1][states.length] : columns);
        }
    }

    public static Convolution train(
            Training training, LocalDate lastDay, Rows rows, double[][] targets, IntToLongFunction dayOfRow) {
        var states = new StateFeed(rows.reader(), rows.cut(), rows.states(), null);
        Block block = Architectures.convolutional(
                states.shape(), training.layers(), training.extras().body(), targets.length);
        return new Convolution(
                rows.cut(),
                states.scaler,
                new Trainer(training, BATCH, lastDay)
                        .train(block, List.of(states, rows.columnFeed()), targets, dayOfRow));
    }

    public double[][] predict(Training training, Rows rows) {
        if (!Arrays.equals(cut, rows.cut())) {
            throw new MuskoxException(
                    "The network learnt from states of the shape " + Arrays.toString(cut) + ", but these have "
                            + Arrays.toString(rows.cut()) + ". Choose the same region, channels and levels.");
        }
        var states = new StateFeed(rows.reader(), cut, rows.states(), stateScaler);
        Training.Extras extras = parameters.extrasFrom(training);
        Block block = Architectures.convolutional(states.shape(), parameters.layers, extras.body(), parameters.outputs);
        return Network.predict(
                block, parameters, extras.device(), List.of(states, rows.columnFeed()), rows.states().length);
    }
}
