package dev.muskox.forecast.internal.models;

import dev.muskox.core.MuskoxException;
import java.lang.reflect.Field;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import smile.model.cart.Node;
import smile.model.cart.OrdinalNode;
import smile.model.cart.RegressionNode;
import smile.regression.DataFrameRegression;
import smile.regression.GradientTreeBoost;
import smile.regression.LinearModel;
import smile.regression.RandomForest;
import smile.regression.RegressionTree;

/** Copies Smile's fits into our own records, since Smile saves them only by Java serialization. */
final class SmileFits {
    private SmileFits() {}

    static Optional<Learner.Fitted> copy(DataFrameRegression fitted) {
        return Optional.ofNullable(
                switch (fitted) {
                    case LinearModel linear ->
                        new LinearFit(
                                linear.intercept(),
                                IntStream.range(0, linear.coefficients().size())
                                        .mapToDouble(linear.coefficients()::get)
                                        .toArray());
                    case RandomForest forest -> trees(forest.trees(), 0, 1.0 / forest.size());
                    case GradientTreeBoost boost ->
                        trees(boost.trees(), hidden(boost, "b"), hidden(boost, "shrinkage"));
                    default -> null;
                });
    }

    private static Trees trees(RegressionTree[] grown, double base, double weight) {
        var trees = new Trees.Builder();
        Stream.of(grown).forEach(tree -> trees.tree(() -> add(trees, tree.root(), weight)));
        return trees.build(base, false);
    }

    private static void add(Trees.Builder trees, Node node, double weight) {
        if (node instanceof OrdinalNode split) {
            trees.split(
                    split.feature(),
                    hidden(split, "value"),
                    false,
                    node.size(),
                    () -> add(trees, split.trueChild(), weight),
                    () -> add(trees, split.falseChild(), weight));
        } else {
            trees.leaf(weight * ((RegressionNode) node).output(), node.size());
        }
    }

    /** Smile has no getter for these. */
    private static double hidden(Object owner, String name) {
        try {
            Field field = owner.getClass().getDeclaredField(name);
            field.setAccessible(true);
            return field.getDouble(owner);
        } catch (ReflectiveOperationException e) {
            throw new MuskoxException(
                    "This version of Smile is not the one that Muskox was built with. Remove the other from the class path.",
                    e);
        }
    }
}
