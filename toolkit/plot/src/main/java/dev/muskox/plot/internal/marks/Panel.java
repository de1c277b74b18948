package dev.muskox.plot.internal.marks;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A pair of axes and what is drawn in them. */
public record Panel(Axis x, Axis y, List<Layer> layers) {
    /** A layer without a name stays out of the legend. */
    public record Layer(String name, String colour, Mark mark) {}

    public Panel adding(Layer layer) {
        return new Panel(x, y, Stream.concat(layers.stream(), Stream.of(layer)).toList());
    }

    public Optional<Mark.Cells> cells() {
        return layers.stream()
                .map(Layer::mark)
                .filter(Mark.Cells.class::isInstance)
                .map(Mark.Cells.class::cast)
                .findFirst();
    }

    public DoubleSummaryStatistics extent(Function<Mark, DoubleStream> values) {
        var extent = new DoubleSummaryStatistics();
        layers.forEach(
                layer -> values.apply(layer.mark()).filter(Double::isFinite).forEach(extent));
        return extent;
    }
}
