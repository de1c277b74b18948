package dev.muskox.plot.internal.marks;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thing that is drawn. Times are seconds since 1970, and categories are counted from 0. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface Mark {
    /** {@code stacked} bands are solid layers, and the others are shades. A line has no {@code tops}. */
    record Curve(double[] x, double[] y, double @Nullable [] tops, boolean stacked) implements Mark {}

    /** Dots, as in a scatter plot. */
    record Points(double[] x, double[] y) implements Mark {}

    /** {@code text} is what hovering shows. */
    record Box(double left, double right, double bottom, double top, String text) {}

    /** Rectangles, as in a bar chart. */
    record Boxes(List<Box> boxes) implements Mark {}

    /** Short texts, each centred on its place. */
    record Tags(Points places, List<String> texts) implements Mark {}

    /** {@code values} has a row between each two {@code y} edges. */
    record Cells(double[] x, double[] y, double[][] values, Palette.Ramp ramp) implements Mark {}

    default DoubleStream xs() {
        return switch (this) {
            case Curve curve -> DoubleStream.of(curve.x());
            case Points points -> DoubleStream.of(points.x());
            case Boxes boxes -> boxes.boxes().stream().flatMapToDouble(box -> DoubleStream.of(box.left(), box.right()));
            case Cells cells -> DoubleStream.of(cells.x());
            case Tags tags -> tags.places().xs();
        };
    }

    default DoubleStream ys() {
        return switch (this) {
            case Curve curve ->
                Stream.of(curve.y(), curve.tops()).filter(Objects::nonNull).flatMapToDouble(DoubleStream::of);
            case Points points -> DoubleStream.of(points.y());
            case Boxes boxes -> boxes.boxes().stream().flatMapToDouble(box -> DoubleStream.of(box.bottom(), box.top()));
            case Cells cells -> DoubleStream.of(cells.y());
            case Tags tags -> tags.places().ys();
        };
    }
}
