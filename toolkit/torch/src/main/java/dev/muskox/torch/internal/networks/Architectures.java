package dev.muskox.torch.internal.networks;

import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.LambdaBlock;
import ai.djl.nn.ParallelBlock;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.convolutional.Conv2d;
import ai.djl.nn.core.Linear;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The built-in architectures. Saved weights fit these, so a change needs a new version of the model format. */
final class Architectures {
    private static final int FILTERS = 16;
    private static final int MOST_CELLS = 16;

    private Architectures() {}

    static Block perceptron(List<Integer> layers, @Nullable Supplier<Block> body, int outputs) {
        var block = new SequentialBlock();
        if (body != null) {
            block.add(body.get());
        } else {
            layers.forEach(
                    width -> block.add(Linear.builder().setUnits(width).build()).add(Activation::relu));
        }
        return block.add(Linear.builder().setUnits(outputs).build());
    }

    /** Takes states and columns. What the encoder makes of a state joins the columns in a perceptron. */
    static Block convolutional(Shape state, List<Integer> layers, @Nullable Supplier<Block> encoder, int outputs) {
        Block ofState = new SequentialBlock()
                .add(inputs -> new NDList(inputs.get(0)))
                .add(encoder != null ? encoder.get() : encoder(state))
                .add(ai.djl.nn.Blocks.batchFlattenBlock());
        Block both = new ParallelBlock(
                parts -> new NDList(parts.get(0).head().concat(parts.get(1).head(), 1)),
                List.of(ofState, new LambdaBlock(inputs -> new NDList(inputs.get(1)))));
        return new SequentialBlock().add(both).add(perceptron(layers, null, outputs));
    }

    /** Mixes the channels of each cell, and then halves the grid until few cells are left. */
    private static Block encoder(Shape state) {
        var block = new SequentialBlock()
                .add(Conv2d.builder()
                        .setKernelShape(new Shape(1, 1))
                        .setFilters(FILTERS)
                        .build())
                .add(Activation::relu);
        long rows = state.get(1);
        long columns = state.get(2);
        do {
            block.add(Conv2d.builder()
                            .setKernelShape(new Shape(3, 3))
                            .optPadding(new Shape(1, 1))
                            .optStride(new Shape(2, 2))
                            .setFilters(FILTERS)
                            .build())
                    .add(Activation::relu);
            rows = Math.ceilDiv(rows, 2);
            columns = Math.ceilDiv(columns, 2);
        } while (rows * columns > MOST_CELLS);
        return block;
    }
}
