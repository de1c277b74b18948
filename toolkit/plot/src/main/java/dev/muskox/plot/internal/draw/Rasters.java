package dev.muskox.plot.internal.draw;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.weisj.jsvg.SVGDocument;
import com.github.weisj.jsvg.parser.LoaderContext;
import com.github.weisj.jsvg.parser.SVGLoader;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.plot.internal.marks.Palette;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.swing.JComponent;

/** PNG images: the cells of a heat map, and a whole chart. */
public final class Rasters {
    private static final int SHADES = 128;
    private static final int SAME_COLOUR = 20;

    static {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
    }

    private Rasters() {}

    /** An SVG element that shows one value for each pixel. A missing one is left clear. */
    static String element(int left, int width, int height, double[][] pixels, Palette.Ramp ramp) {
        int[] colours = IntStream.rangeClosed(0, SHADES)
                .map(shade -> shade == SHADES ? 0 : ramp.rgb(shade / (SHADES - 1.0)))
                .toArray();
        BufferedImage image = indexed(pixels[0].length, pixels.length, colours, SHADES);
        for (int y = 0; y < pixels.length; y++) {
            int[] shades = DoubleStream.of(pixels[y])
                    .mapToInt(
                            value -> Double.isNaN(value) ? SHADES : (int) Math.round((SHADES - 1) * ramp.share(value)))
                    .toArray();
            image.getRaster().setSamples(0, y, shades.length, 1, 0, shades);
        }
        return Text.format(
                "<image x=\"%d\" width=\"%d\" height=\"%d\" preserveAspectRatio=\"none\" style=\"image-rendering:pixelated\" href=\"data:image/png;base64,%s\"/>",
                left, width, height, Base64.getEncoder().encodeToString(encode(image)));
    }

    public static byte[] render(String svg, int scale) {
        try {
            SVGDocument document = Objects.requireNonNull(new SVGLoader()
                    .load(new ByteArrayInputStream(svg.getBytes(UTF_8)), null, LoaderContext.createDefault()));
            var image = new BufferedImage(
                    scale * (int) document.size().width,
                    scale * (int) document.size().height,
                    BufferedImage.TYPE_INT_RGB);
            Graphics2D graphics = image.createGraphics();
            graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
            graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
            graphics.scale(scale, scale);
            // Text is left out without a word if there is no font.
            graphics.getFontMetrics().stringWidth("0");
            document.render((JComponent) null, graphics);
            graphics.dispose();
            return encode(scale == 1 ? withFewColours(image) : image);
        } catch (RuntimeException | LinkageError | InternalError e) {
            throw new MuskoxException(
                    "Cannot draw a PNG, which needs a font: run \"apt install fontconfig fonts-dejavu-core\", or save as .svg or .html.",
                    e);
        }
    }

    /** A third of the size, for notebooks. Common colours come first, and one that is close to an earlier one shares it. */
    private static BufferedImage withFewColours(BufferedImage image) {
        int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        Map<Integer, Long> counts =
                IntStream.of(pixels).boxed().collect(Collectors.groupingBy(rgb -> rgb, Collectors.counting()));
        List<Integer> palette = new ArrayList<>();
        Map<Integer, Integer> indices = new HashMap<>();
        for (int rgb : counts.keySet().stream()
                .sorted(Comparator.<Integer, Long>comparing(counts::get).reversed())
                .toList()) {
            int nearest = 0;
            for (int i = 1; i < palette.size(); i++) {
                nearest = distance(rgb, palette.get(i)) < distance(rgb, palette.get(nearest)) ? i : nearest;
            }
            if (palette.isEmpty() || (palette.size() < 256 && distance(rgb, palette.get(nearest)) > SAME_COLOUR)) {
                nearest = palette.size();
                palette.add(rgb);
            }
            indices.put(rgb, nearest);
        }
        BufferedImage indexed = indexed(
                image.getWidth(),
                image.getHeight(),
                palette.stream().mapToInt(Integer::intValue).toArray(),
                -1);
        indexed.getRaster()
                .setSamples(
                        0,
                        0,
                        image.getWidth(),
                        image.getHeight(),
                        0,
                        IntStream.of(pixels)
                                .map(rgb -> indices.getOrDefault(rgb, 0))
                                .toArray());
        return indexed;
    }

    private static int distance(int one, int other) {
        int sum = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            sum += Math.abs(((one >> shift) & 0xff) - ((other >> shift) & 0xff));
        }
        return sum;
    }

    private static BufferedImage indexed(int width, int height, int[] colours, int clear) {
        return new BufferedImage(
                width,
                height,
                BufferedImage.TYPE_BYTE_INDEXED,
                new IndexColorModel(8, colours.length, colours, 0, false, clear, DataBuffer.TYPE_BYTE));
    }

    private static byte[] encode(BufferedImage image) {
        var bytes = new ByteArrayOutputStream();
        try (var stream = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", stream);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
