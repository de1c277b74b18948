package dev.muskox.atoms;

import dev.muskox.pipeline.Source;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Structures that are loaded one by one. */
public interface Dataset extends Serializable {
    int size();

    Structure get(int index);

    /** Override it if that can be told without loading the structure. */
    default int atoms(int index) {
        return get(index).size();
    }

    /** About how many pairs of neighbours it has, if that is known. */
    default long pairs(int index) {
        return 0;
    }

    /** These structures, in this order. Override it if several load faster together. */
    default List<Structure> getAll(int... indices) {
        return IntStream.of(indices).mapToObj(this::get).toList();
    }

    /** Batches of so many structures, which load ahead in the background. */
    default Loader batches(int size) {
        return new Loader(this, size, OptionalLong.empty(), 2);
    }

    /** An index for each run of so many structures, for a pipeline. */
    default Source<Structure> asSource(int perIndex) {
        return new DatasetSource(this, Units.atLeastOne(perIndex, "number of structures for each index"));
    }
}
