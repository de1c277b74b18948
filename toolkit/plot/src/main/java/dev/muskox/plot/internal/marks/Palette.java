package dev.muskox.plot.internal.marks;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Colours that stay distinct under colour blindness, on a light or a dark ground. */
public final class Palette {
    /** The colour of text, whichever the theme. */
    public static final String INK = "currentColor";

    /** Okabe and Ito's. */
    private static final List<String> SERIES =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999", "#c9b800");

    /** Stops of viridis, by Smith and van der Walt, and of Brewer's blue-to-red scheme. */
    private static final List<Integer> RISING =
            List.of(0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725);

    private static final List<Integer> DIVERGING =
            List.of(0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b);

    /** Colours for the values from {@code low} to {@code high}. {@code clipped} says that some lie beyond. */
    public record Ramp(double low, double high, boolean diverging, boolean clipped) {
        /** The outer half percent at each end would otherwise leave one colour for all the rest. */
        public static Ramp of(double[][] values) {
            double[] sorted = Stream.of(values)
                    .flatMapToDouble(DoubleStream::of)
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            if (sorted.length == 0 || sorted[0] == sorted[sorted.length - 1]) {
                return sorted.length == 0
                        ? new Ramp(0, 1, false, false)
                        : new Ramp(
                                sorted[0] - 1 - Math.abs(sorted[0]), sorted[0] + 1 + Math.abs(sorted[0]), false, false);
            }
            int skipped = sorted.length / 200;
            skipped = sorted[skipped] < sorted[sorted.length - 1 - skipped] ? skipped : 0;
            return new Ramp(sorted[skipped], sorted[sorted.length - 1 - skipped], false, skipped > 0);
        }

        public double share(double value) {
            return Math.clamp((value - low) / (high - low), 0, 1);
        }

        public int rgb(double share) {
            List<Integer> stops = diverging ? DIVERGING : RISING;
            double place = share * (stops.size() - 1);
            int stop = Math.min((int) place, stops.size() - 2);
            int rgb = 0;
            for (int shift = 0; shift <= 16; shift += 8) {
                int from = (stops.get(stop) >> shift) & 0xff;
                int to = (stops.get(stop + 1) >> shift) & 0xff;
                rgb |= (int) Math.round(from + (to - from) * (place - stop)) << shift;
            }
            return rgb;
        }
    }

    private Palette() {}

    public static String series(int index) {
        return SERIES.get(index % SERIES.size());
    }

    /** Once the colours run out, lines differ by their dashes. */
    public static boolean repeats(int index) {
        return index >= SERIES.size();
    }
}
