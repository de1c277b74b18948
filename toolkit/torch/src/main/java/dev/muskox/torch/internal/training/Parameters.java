package dev.muskox.torch.internal.training;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.forecast.Loss;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A trained block's weights in the order of its parameters, and what is needed to build it again. No native memory. It is
 * no record, because every component of one must be in the saved file, and 0.1.0 wrote no {@code stop}.
 */
public final class Parameters {
    /** Where a hook ended the fit, and how many epochs were allowed. */
    public record Stop(int epoch, int epochs) {
        @Override
        public String toString() {
            return "stopped by a hook in epoch " + epoch + " of " + epochs;
        }
    }

    @JsonProperty
    public final List<Integer> layers;

    @JsonProperty
    final boolean ownBlock;

    @JsonProperty
    public final int outputs;

    @JsonProperty
    public final float[][] values;

    @JsonProperty
    public final List<Loss> losses;

    @JsonProperty
    @JsonInclude(JsonInclude.Include.NON_NULL)
    private @Nullable Stop stop;

    @JsonCreator
    Parameters(
            @JsonProperty("layers") List<Integer> layers,
            @JsonProperty("ownBlock") boolean ownBlock,
            @JsonProperty("outputs") int outputs,
            @JsonProperty("values") float[][] values,
            @JsonProperty("losses") List<Loss> losses) {
        this.layers = List.copyOf(layers);
        this.ownBlock = ownBlock;
        this.outputs = outputs;
        this.values = values;
        this.losses = List.copyOf(losses);
    }

    Parameters stopped(Stop where) {
        var copy = new Parameters(layers, ownBlock, outputs, values, losses);
        copy.stop = where;
        return copy;
    }

    public Optional<Stop> stop() {
        return Optional.ofNullable(stop);
    }

    /** For a fit that has just been read from a file, which holds no hook to tell of it. */
    public void warnIfStopped() {
        stop().ifPresent(where -> Warnings.warn("The saved network's fit was " + where + "."));
    }

    /** The device and the block with which a model can run these. */
    public Training.Extras extrasFrom(Training training) {
        if (ownBlock && training.extras().body() == null) {
            throw new MuskoxException("The saved network has a block of your own. Pass its model too, as in "
                    + "loadModel(file, mlp().block(...)), or cnn().block(...).load(file).");
        }
        return new Training.Extras(
                training.extras().device(), ownBlock ? training.extras().body() : null, TrainingHooks.NONE);
    }
}
