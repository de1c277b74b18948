package dev.muskox.torch.internal.best;

import dev.muskox.forecast.Ensemble;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.models.Boosted;
import dev.muskox.forecast.models.Lear;
import dev.muskox.forecast.models.Ridge;
import dev.muskox.torch.Dnn;
import dev.muskox.torch.Mlp;
import java.util.List;

/**
 * The recommended model: two perceptrons, boosted trees, the benchmark's network, a ridge regression and a mean of LEARs, weighted by their
 * recent errors. They err in different ways, and the weights follow whichever suits a market at the time.
 *
 * <p>The settings were chosen on the year before each of the benchmark's test periods, on DE-LU in 2020 and 2022, and on DE-LU and its neighbours in 2023.
 */
public final class Best {
    private static final Schedule THREE_YEARS = Schedule.DEFAULT.window("1092d");

    private Best() {}

    public static Ensemble ensemble(long seed) {
        Ensemble linear = Ensemble.of(List.of(
                        new Lear(56).using(Features::extended),
                        new Lear(84).orShorter().using(Features::extended),
                        new Lear(364).orShorter().withHolidays().using(Features::extended),
                        new Lear(1456)
                                .orShorter()
                                .withHolidays()
                                .using(Features::extended)
                                .stabilised()
                                .scheduled(Schedule.DEFAULT.refitEvery("3d"))))
                .equalWeights();
        return Ensemble.of(List.of(
                        new Mlp()
                                .epochs(8)
                                .seed(seed)
                                .using(Features::extended)
                                .scheduled(Schedule.DEFAULT.window("1456d").refitEvery("7d")),
                        new Mlp()
                                .epochs(10)
                                .weightDecay(0.007)
                                .seed(seed + 1)
                                .using(Features::extended)
                                .stabilised()
                                .scheduled(THREE_YEARS)
                                .named("mlp-stabilised"),
                        new Boosted()
                                .trees(600)
                                .leaves(48)
                                .learningRate(0.04)
                                .seed(seed)
                                .using(Features::extended)
                                .stabilised()
                                .scheduled(THREE_YEARS),
                        new Dnn().earlyStopping(0).seed(seed).using(Features::extended),
                        new Ridge().using(Features::extended).stabilised().scheduled(THREE_YEARS),
                        linear.named("linear")))
                .withOptionalMembers()
                .named("best");
    }
}
