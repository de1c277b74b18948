package dev.muskox.arrays.internal.layout;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.StringJoiner;

/** How a position in the grid of chunks is spelt as a key: {@code 3.0.1}, or {@code c/3/0/1}. */
public record ChunkKeys(String prefix, String separator) {
    public ChunkKeys {
        if (!separator.equals(".") && !separator.equals("/")) {
            throw new MuskoxException("the key separator " + Text.quote(separator) + " is neither . nor /");
        }
    }

    public String of(long[] position) {
        var key = new StringJoiner(separator).setEmptyValue("0");
        if (!prefix.isEmpty()) {
            key.add(prefix);
        }
        for (long index : position) {
            key.add(Long.toString(index));
        }
        return key.toString();
    }
}
