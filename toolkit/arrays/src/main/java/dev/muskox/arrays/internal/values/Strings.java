package dev.muskox.arrays.internal.values;

import dev.muskox.arrays.types.DataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The strings of one read or write. Chunks hold their numbers, so that text moves through the same code as int32. */
public final class Strings {
    private final List<String> all = new ArrayList<>();

    /** Number 0 is the fill value, so a chunk of zeros is a chunk of fill. */
    public Strings(String fill) {
        all.add(fill);
    }

    public synchronized byte[] number(List<String> texts) {
        ByteBuffer numbers = ByteBuffer.allocate(Integer.BYTES * texts.size()).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(all.size(), all.size() + texts.size()).forEach(numbers::putInt);
        all.addAll(texts);
        return numbers.array();
    }

    public synchronized List<String> lookUp(byte[] numbers) {
        var values = new Values(DataType.STRING, numbers, false);
        return IntStream.range(0, values.size())
                .mapToObj(i -> all.get((int) values.getLong(i)))
                .toList();
    }
}
