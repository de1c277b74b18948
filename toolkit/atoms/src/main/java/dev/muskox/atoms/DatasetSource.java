package dev.muskox.atoms;

import dev.muskox.pipeline.Source;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A data set in runs of equal length. Its class name is part of the hash by which a run resumes, so it stays here. */
record DatasetSource(Dataset dataset, int perIndex) implements Source<Structure> {
    @Override
    public int size() {
        return Math.ceilDiv(dataset.size(), perIndex);
    }

    @Override
    public String name() {
        return "structures";
    }

    @Override
    public void read(int index, Consumer<Structure> items) {
        dataset.getAll(IntStream.range(index * perIndex, (int) Math.min(dataset.size(), (index + 1L) * perIndex))
                        .toArray())
                .forEach(items);
    }
}
