package dev.muskox.torch;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.process.PyTorchStart;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.internal.explain.Contributions;
import dev.muskox.forecast.internal.explain.Explainable;
import dev.muskox.forecast.internal.inputs.FeatureSet;
import dev.muskox.forecast.internal.inputs.FeatureSets;
import dev.muskox.forecast.internal.inputs.History;
import dev.muskox.forecast.internal.inputs.Rows;
import dev.muskox.forecast.internal.models.States;
import dev.muskox.forecast.internal.plan.NativeModel;
import dev.muskox.torch.internal.chronos.ChronosPasses;
import dev.muskox.torch.internal.chronos.Transformer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Amazon's pretrained Chronos-2 (Ansari and others, arXiv 2510.15821). It is not fitted: it reads the last weeks of the target and
 * of up to eight other columns, and what is known of the days ahead. So it needs little history, but it knows no holidays, and
 * its training data may overlap old test periods. The first use downloads 478 MB.
 *
 * {@snippet :
 * backtest(data, "2023-12-01", "2023-12-07", chronos(), ensemble(boosted(), chronos()));
 * }
 */
public final class Chronos extends NativeModel implements Model {
    private static final int USUAL_CONTEXT = 2048;
    private static final int SHORTEST_CONTEXT = 16;
    private static final double MEDIAN = 0.5;

    /** All that a saved model holds: it names the weights by their checksum. */
    record State(String sha256, int context, int days, double level) {}

    private final String folder;
    private final int context;
    private final double level;

    public Chronos() {
        this("", USUAL_CONTEXT, MEDIAN);
    }

    private Chronos(String folder, int context, double level) {
        this.folder = folder;
        this.context = context;
        this.level = level;
    }

    /** Takes {@code model.safetensors} from this folder, and downloads nothing. */
    public Chronos from(String weightsFolder) {
        return new Chronos(UserPaths.of(weightsFolder).toAbsolutePath().toString(), context, level);
    }

    /** How many periods of the past it reads, up to 8,192; by default 2,048. A forecast's time grows in proportion. */
    public Chronos context(int periods) {
        if (periods < SHORTEST_CONTEXT || periods > Transformer.LONGEST_CONTEXT) {
            throw new MuskoxException("Chronos reads 16 to 8,192 periods, not " + periods + ".");
        }
        return new Chronos(folder, periods, level);
    }

    @Override
    public String name() {
        return "chronos";
    }

    /** Each day is a fit of its own, so that the days are spread over the cores. */
    @Override
    public Schedule preferredSchedule() {
        return Schedule.DEFAULT
                .window(Math.max(90, Math.ceilDiv(context, 24) + 3) + "d")
                .refitEvery("1d");
    }

    @Override
    public Features adapt(Features given) {
        return FeatureSets.of(given).changing(FeatureSet::ofHistories);
    }

    @Override
    protected List<Model> ownQuantiles() {
        return DoubleStream.of(0.1, 0.9)
                .<Model>mapToObj(other -> new Chronos(folder, context, other))
                .toList();
    }

    @Override
    protected void loadLibrary() {
        PyTorchStart.engine(PyTorchStart.AUTO);
    }

    /** A fit cannot show a download's progress, so that comes first. */
    @Override
    public List<String> notes() {
        ChronosPasses.of(folder);
        return List.of("chronos is pretrained, on data that may include older prices. It reads "
                + Text.count(context, "period") + " of the target and of up to eight other columns, on "
                + PyTorchStart.device(PyTorchStart.AUTO).getDeviceType() + ".");
    }

    @Override
    public Optional<String> fingerprint() {
        return Optional.of("chronos " + ChronosPasses.of(folder).checksum + " " + context + " " + level);
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        int window = Math.toIntExact(ChronoUnit.DAYS.between(inputs.day(0), inputs.day(inputs.size() - 1)) + 3)
                * inputs.periodsInDay();
        ChronosPasses passes = ChronosPasses.of(folder);
        return new Reader(
                passes,
                new State(
                        passes.checksum,
                        Math.min(context, Math.max(SHORTEST_CONTEXT, window)),
                        Rows.of(inputs).requiredHistory().days(),
                        level));
    }

    @Override
    public Predictor restore(byte[] bytes) {
        State state = States.read(bytes, State.class);
        if (!Transformer.LEVELS.contains(state.level())
                || state.days() < 1
                || state.days() > 14
                || state.context() < SHORTEST_CONTEXT
                || state.context() > Transformer.LONGEST_CONTEXT) {
            throw new MuskoxException("The saved model is damaged: the settings of chronos are out of range.");
        }
        ChronosPasses passes = ChronosPasses.of(folder);
        if (!passes.checksum.equals(state.sha256())) {
            throw new MuskoxException(
                    "The saved model used other weights of Chronos, with the SHA-256 " + Text.printable(state.sha256())
                            + ". Name their folder in MUSKOX_CHRONOS, or load it with chronos().from(folder).");
        }
        return new Reader(passes, state);
    }

    private record Reader(ChronosPasses passes, State settings) implements Predictor, Explainable {
        @Override
        public double[] predict(Inputs inputs) {
            return predict(inputs, Integer.MAX_VALUE);
        }

        private History.Window window(Inputs inputs, int row) {
            Rows rows = Rows.of(inputs);
            return rows.requiredHistory().at(rows.indices()[row], settings.context(), settings.days());
        }

        /** From the first so many series. */
        private double[] predict(Inputs inputs, int series) {
            List<Instant> times = inputs.timestamps();
            double[] forecasts = new double[inputs.size()];
            for (int row = 0; row < forecasts.length; ) {
                History.Window window = window(inputs, row);
                float[] values = passes.quantiles(
                                Arrays.copyOf(window.values(), Math.min(series, window.values().length)),
                                window.past())[Transformer.LEVELS.indexOf(settings.level())];
                for (LocalDate day = inputs.day(row);
                        row < forecasts.length && inputs.day(row).equals(day);
                        row++) {
                    forecasts[row] = values[
                            Arrays.binarySearch(window.starts(), times.get(row).getEpochSecond()) - window.past()];
                }
            }
            return forecasts;
        }

        @Override
        public Optional<Contributions> explain(Inputs inputs) {
            Map<String, double[]> parts = new LinkedHashMap<>();
            double[] before = inputs.level();
            for (String name : window(inputs, 0).names()) {
                double[] earlier = before;
                double[] after = predict(inputs, parts.size() + 1);
                parts.put(
                        name,
                        IntStream.range(0, after.length)
                                .mapToDouble(row -> after[row] - earlier[row])
                                .toArray());
                before = after;
            }
            return Optional.of(new Contributions(inputs.level(), parts, Contributions.Method.ADDED));
        }

        @Override
        public Optional<byte[]> state() {
            return Optional.of(States.write(settings));
        }
    }

    @Override
    public String toString() {
        return level == MEDIAN ? "Chronos-2, on " + Text.count(context, "period") : "q" + level;
    }
}
