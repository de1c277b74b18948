package dev.muskox;

import static dev.muskox.Muskox.GERMANY;
import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.cnn;
import static dev.muskox.Muskox.dnn;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.fit;
import static dev.muskox.Muskox.latents;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.mlp;
import static dev.muskox.Muskox.sample;
import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static dev.muskox.torch.TrainingHook.at;
import static dev.muskox.torch.TrainingStage.AFTER_BACKWARD;
import static dev.muskox.torch.TrainingStage.AFTER_EPOCH;
import static dev.muskox.torch.TrainingStage.AFTER_FIT;
import static dev.muskox.torch.TrainingStage.AFTER_STEP;
import static dev.muskox.torch.TrainingStage.BEFORE_STEP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.nn.Activation;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.BatchNorm;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Loss;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Schedule;
import dev.muskox.market.TimeTable;
import dev.muskox.torch.Mlp;
import dev.muskox.torch.Neural;
import dev.muskox.torch.TrainingHook;
import dev.muskox.torch.TrainingStage;
import dev.muskox.torch.TrainingStep;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TrainingHooksTest {
    private static final TimeTable MARKET =
            market(sample().marketFile()).select("price").between("2023-01-01", "2023-03-31");
    private static final Features PRICES = features(MARKET, "price").standard();
    private static final String DAY = "2023-03-15";
    private static final Mlp SMALL = mlp().layers(4).epochs(4);

    private static String forecast(FittedModel fitted) {
        return fitted.forecast(MARKET, DAY).toTimeTable().toCsv();
    }

    private static TrainingHook stopAt(TrainingStage stage, int count) {
        return at(stage, step -> {
            if (step.count() == count) {
                step.stop();
            }
        });
    }

    static List<Neural<?>> models() {
        return List.of(
                SMALL.epochs(2),
                dnn().layers(4).epochs(2),
                cnn(latents(sample().latentStore()).region(GERMANY).channels(0)).epochs(2),
                SMALL.epochs(2)
                        .block(() -> new SequentialBlock()
                                .add(Linear.builder().setUnits(4).build())
                                .add(BatchNorm.builder().build())
                                .add(Activation::tanh)));
    }

    @ParameterizedTest
    @MethodSource("models")
    void hooksSeeEveryStageAndChangeNoNumber(Neural<?> model) {
        List<TrainingStep> seen = new ArrayList<>();
        Neural<?> watched = model;
        for (TrainingStage stage : TrainingStage.values()) {
            watched = watched.hook(at(stage, seen::add));
        }
        FittedModel fitted = fit(PRICES, DAY, watched);
        assertThat(forecast(fitted)).isEqualTo(forecast(fit(PRICES, DAY, model)));
        StringBuilder order = new StringBuilder();
        seen.forEach(step -> order.append(step.stage().ordinal()));
        assertThat(order).matches("((012)+3){2}4");
        assertThat(seen.stream().filter(step -> step.stage() == AFTER_EPOCH).map(TrainingStep::loss))
                .containsExactlyElementsOf(fitted.losses().get(model.name()).stream()
                        .map(Loss::training)
                        .toList());
        assertThat(seen).allSatisfy(step -> {
            assertThat(step.lastDay()).isEqualTo(LocalDate.parse("2023-03-14"));
            assertThat(step.gradientNorm() > 0).isEqualTo(step.stage() != BEFORE_STEP);
            assertThat(step.toString()).contains("epoch " + step.epoch()).doesNotContain("NaN");
        });
        assertThat(seen.stream().filter(step -> step.stage() == AFTER_STEP).map(step -> -step.learningRate()))
                .isSorted();
    }

    @Test
    void theGradientsAreThoseOfTheBatchsLoss() {
        // With one batch and no hidden layer, the bias's gradient is the mean sign of the errors: a whole number of
        // rows.
        Features few = features(MARKET.between("2023-01-01", "2023-02-15").resample("1d"), "price")
                .calendar();
        List<TrainingStep> seen = new ArrayList<>();
        var rows = new AtomicInteger();
        Neural.BlockFactory counting = () -> new SequentialBlock().add(batch -> {
            rows.set((int) batch.head().getShape().head());
            return batch;
        });
        fit(
                few,
                "2023-02-16",
                mlp().block(counting).epochs(30).learningRate(0.1).hook(step -> {
                    float[] bias = List.copyOf(step.gradients().values()).getLast();
                    double balance = bias[0] * rows.get();
                    assertThat(balance).isCloseTo(Math.rint(balance), within(1e-4));
                    assertThat(Math.floorMod(Math.round(balance), 2)).isEqualTo(rows.get() % 2);
                    assertThat(Math.abs(bias[0])).isLessThanOrEqualTo(1.0001f);
                    seen.add(step);
                }));
        assertThat(seen).hasSize(30);
        assertThat(seen.getFirst().gradients().keySet())
                .hasSize(2)
                .last()
                .asString()
                .endsWith("bias");
        assertThat(seen.getFirst().learningRate()).isCloseTo(0.1, within(0.001));
        assertThat(seen.getLast().learningRate()).isCloseTo(0.001, within(1e-12));
    }

    @Test
    void aFrequencyCountsEpochsFromOneAndStepsFromZero() {
        List<Integer> epochs = new ArrayList<>();
        List<Integer> steps = new ArrayList<>();
        TrainingHook byEpoch = step -> epochs.add(step.epoch());
        fit(
                PRICES,
                DAY,
                SMALL.hook(byEpoch.every(2))
                        .hook(at(AFTER_STEP, step -> steps.add(step.count())).every(5))
                        .hook(at(AFTER_FIT, step -> epochs.add(-step.epoch())).every(3))
                        .seed(1)
                        .device("cpu"));
        assertThat(epochs).containsExactly(2, 4, -4);
        assertThat(steps).startsWith(0, 5, 10);
        assertRefused(() -> byEpoch.every(0), "frequency");
    }

    @Test
    void aStopKeepsTheWeightsOfThatMoment() {
        List<TrainingStep> ends = new ArrayList<>();
        List<TrainingStep> last = new ArrayList<>();
        String afterThree =
                forecast(fit(PRICES, DAY, SMALL.hook(stopAt(AFTER_STEP, 2)).hook(at(AFTER_STEP, last::add))));
        assertThat(forecast(fit(PRICES, DAY, SMALL.hook(stopAt(BEFORE_STEP, 3)).hook(at(AFTER_FIT, ends::add)))))
                .isEqualTo(afterThree);
        assertThat(forecast(fit(PRICES, DAY, SMALL.hook(stopAt(AFTER_BACKWARD, 3)))))
                .isEqualTo(afterThree)
                .isNotEqualTo(forecast(fit(PRICES, DAY, SMALL.hook(stopAt(AFTER_STEP, 3)))));
        assertThat(ends).singleElement().satisfies(end -> {
            assertThat(end.count()).isEqualTo(2);
            assertThat(end.gradientNorm()).isEqualTo(last.getLast().gradientNorm());
            assertRefused(end::stop, "is over");
        });
        assertRefused(() -> fit(PRICES, DAY, SMALL.hook(stopAt(BEFORE_STEP, 0))), "nothing was learnt");
    }

    @Test
    void aStoppedFitSaysSoAlsoOnceSaved(@TempDir Path folder) {
        String file = folder.resolve("model").toString();
        assertThat(standardError(
                        () -> fit(PRICES, DAY, SMALL.hook(TrainingStep::stop)).save(file)))
                .contains("stopped by a hook in epoch 1 of 4");
        assertThat(standardError(() -> loadModel(file))).contains("stopped by a hook in epoch 1 of 4");
        TrainingHook tooLate = TrainingStep::stop;
        assertThat(standardError(() -> loadModel(fit(PRICES, DAY, SMALL.hook(tooLate.every(4)))
                        .save(file)
                        .toString())))
                .isEmpty();
    }

    @Test
    void aBacktestRunsTheHooksOfEveryFitOneAtATime() {
        List<LocalDate> days = new ArrayList<>();
        var running = new AtomicInteger();
        Model watched = SMALL.hook(step -> {
                    assertThat(running.incrementAndGet()).isEqualTo(1);
                    LockSupport.parkNanos(20_000_000);
                    days.add(step.lastDay());
                    running.decrementAndGet();
                    step.stop();
                })
                .named("stopped");
        // Models with the same settings share their fits, unless one has hooks.
        Result result = backtest(
                PRICES, DAY, "2023-03-20", Schedule.DEFAULT.refitEvery("1d"), SMALL, watched, watched.named("again"));
        assertThat(days).hasSize(12);
        assertThat(days.stream().distinct()).hasSize(6);
        assertThat(result.score("stopped").mae())
                .isEqualTo(result.score("again").mae())
                .isNotEqualTo(result.score("mlp").mae());
        assertThat(result.notes()).anyMatch(note -> note.contains("hooks"));
        assertThat(watched.fingerprint()).isEmpty();
    }

    @Test
    void hooksTravelToOtherProcessesWithAWarning() {
        List<Model> arrived = new ArrayList<>();
        assertThat(standardError(() -> sent(SMALL))).isEmpty();
        assertThat(standardError(() -> arrived.add(sent(SMALL.hook(TrainingStep::stop)))))
                .contains("copies of your variables");
        assertThat(fit(PRICES, DAY, arrived.getFirst()).losses().get("mlp")).hasSize(1);
    }

    private static Model sent(Model model) {
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(model);
            out.flush();
            return (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void aHooksOwnErrorIsNamedAsSuch() {
        List<TrainingStep> fixed = List.of();
        assertRefused(
                () -> fit(PRICES, DAY, SMALL.hook(fixed::add)),
                "A hook failed at AFTER_EPOCH in epoch 1",
                "UnsupportedOperationException");
    }
}
