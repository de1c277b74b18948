package dev.muskox.arrays.internal.codec;

import dev.muskox.arrays.internal.store.ByteSource;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.arrays.internal.values.Strings;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A chunk's codecs in the order that encodes: those on elements, then for strings their spelling, then those on bytes. */
public final class CodecChain {
    /** The size of a chunk of text is not known beforehand, so this bounds it. */
    private static final int MOST_TEXT_BYTES = 256 << 20;
    /** One request costs about as much time as this many bytes. */
    private static final int REQUEST_BYTES = 1 << 19;

    private final List<Codec> beforeText;
    private final @Nullable TextCodec text;
    private final List<Codec> codecs;
    private final List<String> names;
    private final int decodedSize;

    /** Without {@code text}, all the codecs are in {@code codecs}. */
    public CodecChain(
            List<Codec> beforeText, @Nullable TextCodec text, List<Codec> codecs, List<String> names, int decodedSize) {
        this.beforeText = List.copyOf(beforeText);
        this.text = text;
        this.codecs = List.copyOf(codecs);
        this.names = List.copyOf(names);
        this.decodedSize = decodedSize;
    }

    public List<String> names() {
        return names.isEmpty() ? List.of("none") : names;
    }

    public int decodedSize() {
        return decodedSize;
    }

    public byte[] encode(byte[] elements, Strings strings) {
        byte[] bytes = elements;
        for (Codec codec : beforeText) {
            bytes = codec.encode(bytes);
        }
        bytes = text == null ? bytes : text.encode(strings.lookUp(bytes));
        if (text != null && bytes.length > MOST_TEXT_BYTES) {
            throw new MuskoxException("A chunk of text is past the limit of 256 MB. Choose smaller chunks.");
        }
        for (Codec codec : codecs) {
            bytes = codec.encode(bytes);
        }
        return bytes;
    }

    public byte[] decode(byte[] stored, Strings strings) {
        byte[] bytes = stored;
        for (int i = codecs.size() - 1; i >= 0; i--) {
            sizeAfter(i + 1).stream().filter(_ -> text == null).forEach(requiring(bytes));
            bytes = codecs.get(i).decode(bytes, limitAfter(i));
        }
        bytes = text == null ? bytes : strings.number(text.decode(bytes, decodedSize / Integer.BYTES));
        requireSize(bytes.length, decodedSize);
        for (Codec codec : beforeText.reversed()) {
            bytes = codec.decode(bytes, decodedSize);
        }
        return bytes;
    }

    private static IntConsumer requiring(byte[] bytes) {
        return expected -> requireSize(bytes.length, expected);
    }

    public boolean decodesInPart() {
        return text == null && (codecs.isEmpty() || (codecs.size() == 1 && codecs.getFirst() instanceof PartialCodec));
    }

    /** Whether a few ranged requests would beat fetching the chunk whole. */
    public boolean readsLittleFor(Pages wanted) {
        return (codecs.isEmpty() || codecs.getFirst() instanceof BloscCodec)
                && 3 * bytesAround(wanted) / REQUEST_BYTES < Math.ceilDiv(decodedSize, REQUEST_BYTES);
    }

    /** Fetches what {@link #decodeInto} will read, where that can be told. */
    public void prefetch(ByteSource source, Pages wanted) {
        if (!codecs.isEmpty() && codecs.getFirst() instanceof BloscCodec) {
            new BloscFrame(source, decodedSize).prefetch(wanted);
        }
    }

    /** The bytes of the windows that the pages touch. */
    public long bytesAround(Pages wanted) {
        return REQUEST_BYTES
                * IntStream.range(0, Math.ceilDiv(decodedSize, REQUEST_BYTES))
                        .filter(i ->
                                wanted.anyIn(i * REQUEST_BYTES, (int) Math.min(decodedSize, (i + 1L) * REQUEST_BYTES)))
                        .count();
    }

    public void decodeInto(ByteSource source, Pages wanted, byte[] target) {
        if (codecs.isEmpty()) {
            requireSize(source.size(), decodedSize);
            wanted.forEachIn(0, decodedSize, (from, to) -> source.read(from, target, from, to - from));
        } else {
            ((PartialCodec) codecs.getFirst()).decodeInto(source, wanted, target, decodedSize);
        }
    }

    /** Only if {@link #decodesInPart()}. */
    public void decodePieces(ByteSource source, PieceSink sink) {
        if (codecs.isEmpty()) {
            requireSize(source.size(), decodedSize);
            Scratch.pass(source, 0, decodedSize, sink);
        } else {
            ((PartialCodec) codecs.getFirst()).decodePieces(source, decodedSize, sink);
        }
    }

    /** The stored size, if it does not depend on the data. */
    public OptionalInt encodedSize() {
        return text == null ? sizeAfter(codecs.size()) : OptionalInt.empty();
    }

    /** More than this cannot be a chunk of this array, and is not worth loading. */
    public int mostStoredBytes() {
        return (int) Math.min(Sizes.LARGEST, limitAfter(codecs.size()) + (1L << 16));
    }

    /** Under a compressor the size is unknown, but compression expands very little. */
    private int limitAfter(int codecCount) {
        int known = codecCount;
        while (sizeAfter(known).isEmpty()) {
            known--;
        }
        int size = sizeAfter(known).orElseThrow();
        return text != null
                ? MOST_TEXT_BYTES
                : known == codecCount ? size : (int) Math.min(Sizes.LARGEST, 2L * size + 1024);
    }

    private OptionalInt sizeAfter(int codecCount) {
        long size = decodedSize;
        for (int i = 0; i < codecCount; i++) {
            size = codecs.get(i).encodedSize(size).orElse(-1);
            if (size < 0 || size > Sizes.LARGEST) {
                return OptionalInt.empty();
            }
        }
        return OptionalInt.of((int) size);
    }

    static void requireSize(long actual, int expected) {
        if (actual != expected) {
            throw new DamagedDataException(Text.format("it holds %,d bytes instead of %,d", actual, expected));
        }
    }
}
