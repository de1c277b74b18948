package dev.muskox.torch;

import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.Loss;
import java.util.List;

/** A trained block's weights in the order of its parameters, and what is needed to build it again. No native memory. */
@SuppressWarnings("ArrayRecordComponent")
record Parameters(List<Integer> layers, boolean ownBlock, int outputs, float[][] values, List<Loss> losses) {
    /** The device and the block with which a model can run these. */
    Training.Extras extrasFrom(Training training) {
        if (ownBlock && training.extras().body() == null) {
            throw new MuskoxException(
                    "The saved network has a block of your own. Pass its model too, as in load(file, mlp().block(...)).");
        }
        return new Training.Extras(
                training.extras().device(), ownBlock ? training.extras().body() : null);
    }
}
