package dev.muskox.torch;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.inputs.WeatherUse;
import dev.muskox.forecast.internal.models.Asinh;
import dev.muskox.forecast.internal.models.Learner;
import dev.muskox.forecast.internal.models.PointerPredictor;
import dev.muskox.forecast.internal.models.States;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.internal.numbers.Scaler;
import dev.muskox.torch.internal.networks.Convolution;
import dev.muskox.torch.internal.networks.Perceptron;
import dev.muskox.torch.internal.training.Training;
import dev.muskox.weather.LatentDataset;
import dev.muskox.weather.Latents;
import dev.muskox.weather.internal.latents.LatentSelection;
import dev.muskox.weather.internal.latents.SelectedStates;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A convolutional network on latent states, joined with tabular features. States stream from their store, a batch ahead
 * of training. In a backtest it is refitted every 91 days; {@link #train} learns several targets at once.
 *
 * {@snippet :
 * Result result = backtest(data, "2023-10-01", "2023-12-25", cnn(latents("latents.zarr").region(GERMANY)));
 * }
 */
public final class Cnn extends Neural<Cnn> {
    private final @Nullable Latents latents;

    private record State(
            Learner<Perceptron> scales, Scaler levelScaler, Convolution network, LatentSelection selection) {}

    /** Without states, for {@link #train} and {@link #load}. */
    public Cnn() {
        this(new Training(List.of(64, 32), 20, 0.002, 0.003, 5, 0, Training.Extras.NONE), null);
    }

    private Cnn(Training training, @Nullable Latents latents) {
        super(training);
        this.latents = latents;
    }

    /** The states for backtests and forecasts. Each period gets the one that pooled weather would come from. */
    public Cnn reading(Latents states) {
        return new Cnn(training, states);
    }

    /** Learns all of the dataset's targets from its states alone. */
    public TrainedCnn train(LatentDataset dataset) {
        return TrainedCnn.train(training, dataset, null);
    }

    /** The same, with the features' values at each sample's time. */
    public TrainedCnn train(LatentDataset dataset, Features tabular) {
        return TrainedCnn.train(training, dataset, tabular);
    }

    /**
     * Opens what {@link TrainedCnn#save} wrote. This model gives the device and any block of your own; the rest is the file's.
     *
     * {@snippet :
     * TimeTable estimates = cnn().load("network.cnn").predict(states);
     * }
     */
    public TrainedCnn load(String file) {
        return TrainedCnn.load(training, UserPaths.of(file));
    }

    @Override
    Cnn with(Training changed) {
        return new Cnn(changed, latents);
    }

    private Latents latents() {
        if (latents == null) {
            throw new MuskoxException(
                    "The model cnn needs latent states. Pass --latents STORE, or use cnn(latents(...)).");
        }
        return latents;
    }

    private SelectedStates states() {
        return SelectedStates.of(latents());
    }

    @Override
    public String name() {
        return "cnn";
    }

    @Override
    public Schedule preferredSchedule() {
        return Schedule.DEFAULT.refitEvery("91d");
    }

    @Override
    public Features adapt(Features given) {
        return FeatureSets.of(given).with(new WeatherUse(states().pointers(), true));
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        if (!inputs.names().contains(SelectedStates.POINTER)) {
            throw new MuskoxException(
                    "The model cnn has no states to learn from before "
                            + inputs.day(inputs.size() - 1).plusDays(1)
                            + ". In strict mode, and after the first delivery day, it takes only those that had arrived by the issue time, so the store needs leads that long.");
        }
        Learner<Perceptron> scales =
                Learner.scales(inputs.without(SelectedStates.POINTER), targets, Learner.Scaling.DAMPED);
        Scaler levelScaler = Scaler.fit(inputs.level());
        Convolution network = Convolution.train(
                training,
                inputs.day(inputs.size() - 1),
                rows(inputs, scales, levelScaler),
                new double[][] {scales.targets(inputs, targets)},
                row -> inputs.day(row).toEpochDay());
        return predictor(new State(scales, levelScaler, network, states().selection()));
    }

    @Override
    public Predictor restore(byte[] bytes) {
        State state = States.read(bytes, State.class);
        state.selection().require(states().selection());
        state.network().parameters().warnIfStopped();
        return predictor(state);
    }

    private Predictor predictor(State state) {
        return new PointerPredictor() {
            @Override
            public double[] predict(Inputs inputs) {
                return state.scales()
                        .unscale(
                                inputs,
                                state.network()
                                        .predict(training, rows(inputs, state.scales(), state.levelScaler()))[0]);
            }

            @Override
            public Optional<byte[]> state() {
                return Optional.of(States.write(state));
            }

            @Override
            public Optional<IssuedTable> pointers() {
                return Optional.of(states().pointers());
            }

            @Override
            public List<Loss> losses() {
                return state.network().parameters().losses;
            }
        };
    }

    /** A state tells of the target itself, while the network learns its distance from the level. So it gets the level too. */
    private Convolution.Rows rows(Inputs inputs, Learner<?> scales, Scaler levelScaler) {
        double[] level = DoubleStream.of(inputs.level())
                .map(value -> Asinh.of(levelScaler.standardise(0, value)))
                .toArray();
        int[] states = DoubleStream.of(inputs.values(SelectedStates.POINTER))
                .mapToInt(pointer -> Double.isNaN(pointer) ? -1 : (int) pointer)
                .toArray();
        return new Convolution.Rows(
                states()::read,
                latents().shape(),
                states,
                Stream.concat(Stream.of(scales.columns(inputs)), Stream.of(new double[][] {level}))
                        .toArray(double[][]::new));
    }

    @Override
    public Optional<String> fingerprint() {
        return super.fingerprint().map(settings -> settings + states().contentKey());
    }
}
