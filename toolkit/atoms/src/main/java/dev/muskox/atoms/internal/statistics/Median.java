package dev.muskox.atoms.internal.statistics;

import com.datadoghq.sketch.ddsketch.DDSketch;
import com.datadoghq.sketch.ddsketch.encoding.ByteArrayInput;
import com.datadoghq.sketch.ddsketch.encoding.GrowingByteArrayOutput;
import com.datadoghq.sketch.ddsketch.mapping.CubicallyInterpolatedMapping;
import com.datadoghq.sketch.ddsketch.store.PaginatedStore;
import com.datadoghq.sketch.ddsketch.store.Store;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A median by DDSketch (Masson, Rim and Lee, 2019). It counts values in fixed bins, so any order of merging gives the same result. */
public final class Median implements Serializable {
    private static final CubicallyInterpolatedMapping BINS = new CubicallyInterpolatedMapping(0.001);
    private static final double LARGEST = 1e300;

    /** Most medians hold one structure's few values, which are cheaper to keep than a sketch. */
    private transient double[] pending;

    private transient @Nullable DDSketch sketch;
    private transient boolean fractional;

    /** Of every so many values. */
    Median(double[] values, int first, int stride) {
        pending = new double[Math.max(0, Math.ceilDiv(values.length - first, stride))];
        for (int i = 0; i < pending.length; i++) {
            pending[i] = values[first + i * stride];
        }
    }

    private DDSketch sketch() {
        if (sketch == null) {
            sketch = new DDSketch(BINS, PaginatedStore::new);
            count(pending, sketch);
            pending = new double[0];
        }
        return sketch;
    }

    private void count(double[] values, DDSketch into) {
        for (double value : values) {
            if (!Double.isNaN(value)) {
                fractional |= value != Math.rint(value);
                into.accept(Math.clamp(value, -LARGEST, LARGEST));
            }
        }
    }

    void add(Median other) {
        count(other.pending, sketch());
        if (other.sketch != null) {
            // Bin by bin, since the library's own merge of two paginated stores can run past the end of its pages.
            Store positive = other.sketch.getPositiveValueStore();
            Store negative = other.sketch.getNegativeValueStore();
            positive.forEach(sketch().getPositiveValueStore()::add);
            negative.forEach(sketch().getNegativeValueStore()::add);
            sketch().accept(0, other.sketch.getCount() - positive.getTotalCount() - negative.getTotalCount());
            fractional |= other.fractional;
        }
    }

    /** NaN unless it has seen all the values that these sums have. */
    public double value(Welford sums) {
        double count = sketch().getCount();
        if (count != sums.count) {
            return Double.NaN;
        }
        return (atRank(Math.floor((count - 1) / 2), sums) + atRank(Math.floor(count / 2), sums)) / 2;
    }

    private double atRank(double rank, Welford sums) {
        double value = Math.clamp(
                sketch().getValueAtQuantile(Math.min(1, (rank + 0.5) / (sums.count - 1))), sums.min, sums.max);
        return fractional ? value : Math.rint(value);
    }

    public void write(DataOutput out) throws IOException {
        var bytes = GrowingByteArrayOutput.withDefaultInitialCapacity();
        sketch().encode(bytes, true);
        out.writeBoolean(fractional);
        out.writeInt(bytes.numWrittenBytes());
        out.write(bytes.backingArray(), 0, bytes.numWrittenBytes());
    }

    public void read(DataInput in) throws IOException {
        fractional |= in.readBoolean();
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        sketch().decodeAndMergeWith(ByteArrayInput.wrap(bytes));
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        write(out);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        pending = new double[0];
        read(in);
    }
}
