package dev.muskox;

import dev.muskox.forecast.Ensemble;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.models.Boosted;
import dev.muskox.forecast.models.Forest;
import dev.muskox.forecast.models.Lasso;
import dev.muskox.forecast.models.Lear;
import dev.muskox.forecast.models.Naive;
import dev.muskox.forecast.models.Regressor;
import dev.muskox.forecast.models.Ridge;
import dev.muskox.forecast.models.SmileBoosted;
import dev.muskox.internal.models.ModelNames;
import dev.muskox.torch.Chronos;
import dev.muskox.torch.Cnn;
import dev.muskox.torch.Dnn;
import dev.muskox.torch.Mlp;
import dev.muskox.torch.internal.best.Best;
import dev.muskox.weather.Latents;
import java.util.List;

/** The one-liners for models. {@link Muskox} has them all. */
public sealed class Models extends Pipelines permits Muskox {
    Models() {}

    /**
     * The value a week earlier.
     *
     * {@snippet :
     * backtest(data, "2023-10", "2023-12", naive());
     * }
     */
    public static Naive naive() {
        return new Naive();
    }

    /**
     * Smile's ridge regression.
     *
     * {@snippet :
     * ridge().penalty(0.1);
     * }
     */
    public static Ridge ridge() {
        return new Ridge();
    }

    /**
     * Smile's lasso.
     *
     * {@snippet :
     * lasso().penalty(0.01);
     * }
     */
    public static Lasso lasso() {
        return new Lasso();
    }

    /**
     * Smile's random forest.
     *
     * {@snippet :
     * forest().trees(200);
     * }
     */
    public static Forest forest() {
        return new Forest();
    }

    /**
     * Smile's gradient boosting.
     *
     * {@snippet :
     * smileBoosted().trees(200).learningRate(0.05);
     * }
     */
    public static SmileBoosted smileBoosted() {
        return new SmileBoosted();
    }

    /**
     * Fast gradient boosting on LightGBM.
     *
     * {@snippet :
     * boosted().trees(800).leaves(15);
     * }
     */
    public static Boosted boosted() {
        return new Boosted();
    }

    /**
     * A neural network on DJL PyTorch.
     *
     * {@snippet :
     * mlp().layers(128, 64).epochs(50);
     * }
     */
    public static Mlp mlp() {
        return new Mlp();
    }

    /**
     * The open benchmark's LEAR: the mean of four windows, refitted daily.
     *
     * {@snippet :
     * backtest(data, "2023-10", "2023-12", lear(), lear(56));
     * }
     */
    public static Ensemble lear() {
        return Lear.ensemble();
    }

    /** LEAR on one window of this many days. */
    public static Lear lear(int days) {
        return new Lear(days);
    }

    /**
     * The open benchmark's network, which forecasts a whole day at once.
     *
     * {@snippet :
     * dnn().layers(256, 128).seed(1);
     * }
     */
    public static Dnn dnn() {
        return new Dnn();
    }

    /**
     * A convolutional network on these latent states and the features.
     *
     * {@snippet :
     * cnn(states.region(GERMANY)).epochs(10);
     * }
     */
    public static Cnn cnn(Latents states) {
        return new Cnn().reading(states);
    }

    /** The same, to {@linkplain Cnn#train train} on a dataset with one target or several. */
    public static Cnn cnn() {
        return new Cnn();
    }

    /**
     * The recommended model: a weighted mean of linear, tree and neural models.
     *
     * {@snippet :
     * forecast(data, "2023-12-01", best().quantiles());
     * }
     */
    public static Ensemble best() {
        return Best.ensemble(0);
    }

    /**
     * Amazon's pretrained Chronos-2, which needs no training and little history. Its first use downloads 478 MB.
     *
     * {@snippet :
     * forecast(data, "2023-12-01", chronos());
     * }
     */
    public static Chronos chronos() {
        return new Chronos();
    }

    /**
     * A mean of the members, weighted by their recent errors.
     *
     * {@snippet :
     * ensemble(lear(364), boosted()).named("mine");
     * }
     */
    public static Ensemble ensemble(Forecaster... members) {
        return Ensemble.of(List.of(members));
    }

    /**
     * Any regressor of Smile's that takes arrays, such as an SVM or a Gaussian process. Inputs are imputed and scaled for it.
     *
     * {@snippet :
     * regressor("svr", (x, y) -> smile.regression.SVM.fit(x, y, new smile.math.kernel.GaussianKernel(12), new smile.regression.SVM.Options(0.1, 3)));
     * }
     */
    public static Regressor regressor(String name, Regressor.OnArrays fit) {
        return new Regressor(name, fit);
    }

    /** For one that takes a formula: {@code regressor("ols", table -> OLS.fit(Formula.lhs("y"), table))}. */
    public static Regressor regressor(String name, Regressor.OnDataFrame fit) {
        return new Regressor(name, fit);
    }

    /**
     * A model by its name on the command line, such as "smile-boosted".
     *
     * {@snippet :
     * model("lear:364");
     * }
     */
    public static Forecaster model(String name) {
        return ModelNames.model(name, 0);
    }
}
