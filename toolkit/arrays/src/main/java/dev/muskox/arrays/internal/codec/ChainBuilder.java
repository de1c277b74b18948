package dev.muskox.arrays.internal.codec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muskox.arrays.internal.values.Element;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.types.DataType;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a chain from codecs' names and settings, which both Zarr formats share with numcodecs. */
public final class ChainBuilder {
    private final List<Codec> beforeText = new ArrayList<>();
    private final List<Codec> codecs = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final int decodedSize;
    private final boolean isText;
    private @Nullable TextCodec text;
    private int[] shape;
    /** The elements as the codecs so far leave them. */
    private Element element;

    public ChainBuilder(Element element, int[] chunkShape) {
        this.element = element.withBigEndian(false);
        this.shape = chunkShape;
        decodedSize = Sizes.bytes(chunkShape, element.type().size());
        isText = element.type() == DataType.STRING;
    }

    public void transpose(int[] order) {
        var transpose = new TransposeCodec(shape, order, element.type().size());
        (isText ? beforeText : codecs).add(transpose);
        shape = transpose.encodedShape();
        names.add("transpose");
    }

    /** Fixes the byte order. Strings of a fixed length become bytes here too. */
    public void bytes(boolean bigEndian) {
        if (isText && !element.fixedText().isEmpty()) {
            text = TextCodec.fixed(element.fixedText(), bigEndian);
        } else if (!isText && bigEndian) {
            codecs.add(new BigEndianCodec(element.type().size()));
            element = element.withBigEndian(true);
        }
    }

    public void add(String name, JsonNode settings) {
        names.add(name);
        switch (name) {
            case "vlen-utf8", "vlen-bytes" -> text = TextCodec.VARIABLE;
            case "json2" -> text = TextCodec.JSON;
            case "delta", "fixedscaleoffset", "quantize", "bitround", "astype" -> {
                ElementFilter filter = ElementFilter.of(name, settings, element);
                codecs.add(filter);
                element = filter.encoded();
            }
            default ->
                codecs.add(byteCodec(name, settings, isText ? 1 : element.type().size()));
        }
    }

    private static Codec byteCodec(String name, JsonNode settings, int elementSize) {
        return switch (name) {
            case "blosc" -> new BloscCodec(settings, elementSize);
            case "zstd" ->
                new ZstdCodec(
                        settings.path("level").asInt(),
                        settings.path("checksum").asBoolean());
            case "gzip", "zlib", "bz2", "lzma" -> StreamCodec.of(name, settings);
            case "lz4" -> new Lz4Codec();
            case "crc32c", "crc32", "adler32", "fletcher32" -> ChecksumCodec.of(name, settings);
            case "shuffle" ->
                new ShuffleCodec(Math.max(1, settings.path("elementsize").asInt(4)));
            case "packbits" -> new PackBitsCodec();
            default -> throw new MuskoxException("the codec " + Text.quote(name) + " is not supported");
        };
    }

    public CodecChain build() {
        if (isText != (text != null)) {
            throw new MuskoxException(
                    isText
                            ? "strings need a codec such as vlen-utf8"
                            : "a codec for strings does not suit " + element.type());
        }
        return new CodecChain(beforeText, text, codecs, names, decodedSize);
    }
}
